"""Works out the periods, then what the timetable uses of the track and what it leaves."""

from contextlib import suppress
from dataclasses import dataclass, replace

from meetpass import solver
from meetpass.document.period import refuse_period
from meetpass.document.scenario import Scenario
from meetpass.draw.corridor import Corridor, Wanted, find_corridor, list_lines
from meetpass.model.collecting import seldom_collecting
from meetpass.model.errors import (
    InputError,
    NoTimetableError,
    Option,
    Place,
    phrase,
    quote,
    suggest,
)
from meetpass.model.instance import Instance
from meetpass.model.times import DAY
from meetpass.rules.book import RuleBook
from meetpass.solver.clock import Clock
from meetpass.solver.options import Options
from meetpass.solver.verdict import SolverFault, own_conflicts
from meetpass.studies.capacity.answer import Capacity, LineCapacity
from meetpass.studies.capacity.further import as_a_train, fit_pairs
from meetpass.studies.capacity.occupancy import Compression
from meetpass.studies.capacity.paths import Paths, from_loop_to_loop
from meetpass.studies.capacity.periods import Periods
from meetpass.studies.capacity.specimens import Pair, Specimens

SOLVE_WORK = 100_000
TIME_LIMIT = 30.0
_MOST_NAMED = 3


@dataclass(frozen=True, slots=True, kw_only=True)
class Request:
    """Without a ``corridor``, every line is measured, and further trains run along the busiest."""

    class_: str | None
    corridor: Wanted | None
    maintenance: int
    reliability: float
    group: int
    window: tuple[int, int] | None
    further: bool


@seldom_collecting
def run(scenario: Scenario, request: Request, options: Options) -> Capacity:
    """A scenario without times is solved first. Half of a time limit is kept for what follows."""
    clock = Clock(replace(options, time_limit=options.time_limit or TIME_LIMIT))
    network, paths = scenario.instance.network, Paths(RuleBook(scenario.instance))
    wanted = request.corridor
    corridors = list_lines(network) if wanted is None else [find_corridor(network, wanted)]
    answer, pair = _measure(scenario, request, corridors, paths)
    try:
        refuse_period(scenario.period, "the study of the timetable")
    except InputError as error:  # the periods hold for the line, whatever runs on it
        return _noted(answer, phrase(error.words))
    timetable = scenario
    if not all(scenario.instance.times):
        first = replace(clock.share(2), work=options.work or SOLVE_WORK)
        try:
            timetable = solver.solve_scenario(scenario, first)
        except NoTimetableError as error:
            return _noted(answer, phrase("The trains have no timetable to study: ", error.args[0]))
    window, lines = request.window or _first_day(timetable.instance), answer.lines
    if timetable.trains:
        compression = Compression(timetable.instance, paths, window)
        lines = tuple(
            replace(line, occupancy=tuple(compression.along(from_loop_to_loop(network, way.legs))))
            for line, way in zip(lines, corridors, strict=True)
        )
    # Two lines that end at one halt may run on over the same stretch.
    unique = {(frozenset(e.between), e.occupied): e for line in lines for e in line.occupancy}
    occupancy = tuple(unique.values())
    answer = replace(answer, window=window, lines=lines, occupancy=occupancy, timetable=timetable)
    return _fill(answer, timetable, pair, clock) if request.further else answer


def _measure(
    scenario: Scenario, request: Request, corridors: list[Corridor], paths: Paths
) -> tuple[Capacity, Pair]:
    """The periods of each corridor, and the pair that stands for the class on the busiest."""
    network, specimens, name = scenario.instance.network, Specimens(scenario), request.class_
    if name is not None and name not in scenario.classes:
        problem, fix = f"there is no class {quote(name)}.", suggest(name, scenario.classes)
        raise InputError(problem, place=Place(Option("class_")), fix=fix)
    lines, measured, errors = [], [], []
    for corridor in corridors:
        try:
            pair = longer = specimens.choose(corridor.legs, name)
        except InputError as error:
            errors.append(error)
            lines.append(LineCapacity(corridor.name))
            continue
        class_ = pair[0].journey.class_
        if (way := from_loop_to_loop(network, corridor.legs)) != corridor.legs:
            with suppress(InputError):  # the class runs no further than the corridor
                longer = specimens.of_class(way, class_)
        periods = Periods(network, paths, longer[0].journey, longer[1].journey)
        lines.append(LineCapacity(corridor.name, class_, periods.stretches(request.group)))
        measured.append((lines[-1], pair))
    if not measured:
        raise errors[0]
    busiest, pair = max(measured, key=lambda each: specimens.traffic(each[1][0].journey.legs))
    answer = Capacity(
        name=scenario.name,
        class_=busiest.class_,
        maintenance=request.maintenance,
        reliability=request.reliability,
        group=request.group,
        stretches=busiest.stretches,
        window=request.window or (0, DAY),
        corridor=None if len(pair[0].journey.legs) == len(network.sections) else busiest.name,
        lines=tuple(lines),
    )
    if missing := [quote(line.name) for line in lines if not line.stretches]:
        who = "no class or train has" if name is None else f"class {quote(name)} lacks"
        more = f" and {len(missing) - _MOST_NAMED:,} more" * (len(missing) > _MOST_NAMED)
        named = ", ".join(missing[:_MOST_NAMED]) + more
        answer = _noted(answer, f"There is no period for {named}: {who} running times there.")
    return answer, pair


def _noted(answer: Capacity, note: str) -> Capacity:
    return replace(answer, notes=(*answer.notes, note))


def _first_day(timetable: Instance) -> tuple[int, int]:
    """The day of the first departure, or 24 hours from that hour if trains run past midnight."""
    first = min((times.clock[0] for times in timetable.times), default=0)
    last = max((times.clock[-1] for times in timetable.times), default=0)
    midnight = first - first % DAY
    opens = midnight if last <= midnight + DAY else first - first % 3600
    return opens, opens + DAY


def _fill(answer: Capacity, timetable: Scenario, pair: Pair, clock: Clock) -> Capacity:
    try:
        out, back = (as_a_train(timetable.instance.network, each) for each in pair)
    except InputError as error:
        return _noted(answer, f"No further trains were tried: {error}")
    seed = clock.options.seed
    full, finished = fit_pairs(timetable, (out, back), answer.window, seed, clock.is_up)
    own, journeys = len(timetable.trains), full.instance.journeys
    facts = (*(replace(journey, fixed=True) for journey in journeys[:own]), *journeys[own:])
    if conflicts := own_conflicts(replace(full.instance, journeys=facts)):
        raise SolverFault(conflicts[0].message)
    answer = replace(answer, further_pairs=(len(journeys) - own) // 2, timetable=full)
    cut_short = "The search for further trains was cut short: more may fit."
    return answer if finished else _noted(answer, cut_short)
