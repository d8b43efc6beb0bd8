"""Works out the periods, then what the timetable uses of the line and what it leaves."""

import time
from dataclasses import dataclass, replace

from meetpass import solver
from meetpass.document.period import refuse_period
from meetpass.document.scenario import Scenario
from meetpass.model.errors import InputError, NoTimetableError, phrase, quote
from meetpass.model.times import DAY
from meetpass.solver.options import Options
from meetpass.solver.verdict import SolverFault, own_conflicts
from meetpass.studies.capacity.answer import Capacity
from meetpass.studies.capacity.further import fit_pairs
from meetpass.studies.capacity.occupancy import list_occupancies
from meetpass.studies.capacity.periods import list_stretches
from meetpass.studies.capacity.specimens import Pair, choose_pair

SOLVE_WORK = 100_000
TIME_LIMIT = 30.0


@dataclass(frozen=True, slots=True)
class Day:
    """The part of a day that trains can use, and the ``window`` in which to study the timetable."""

    maintenance: int
    reliability: float
    window: tuple[int, int] | None


def measure_capacity(
    scenario: Scenario, class_: str | None, day: Day, group: int, further: bool, options: Options
) -> Capacity:
    """A scenario without times is solved first. Half of a time limit is kept for what follows."""
    limit = TIME_LIMIT if options.time_limit is None else options.time_limit
    deadline = time.monotonic() + limit
    class_, pair = choose_pair(scenario, class_)
    answer = Capacity(
        name=scenario.name,
        class_=class_,
        maintenance=day.maintenance,
        reliability=day.reliability,
        group=group,
        stretches=tuple(list_stretches(scenario.line, pair, group)),
        window=day.window or (0, DAY),
    )
    try:
        refuse_period(scenario.period, "the study of the timetable")
    except InputError as error:  # the periods hold for the line, whatever runs on it
        return replace(answer, notes=(phrase(error.words),))
    timetable = scenario
    if not all(train.times for train in scenario.trains):
        first = replace(options, work=options.work or SOLVE_WORK, time_limit=limit / 2)
        try:
            timetable = solver.solve_scenario(scenario, first)
        except NoTimetableError as error:
            return replace(answer, notes=(f"The trains have no timetable to study: {error}",))
    window = day.window or _first_day(timetable)
    occupancy = tuple(list_occupancies(timetable, window)) if timetable.trains else ()
    answer = replace(answer, window=window, occupancy=occupancy, timetable=timetable)
    return _fill(answer, timetable, pair, options, deadline) if further else answer


def _first_day(timetable: Scenario) -> tuple[int, int]:
    """The day of the first departure, or 24 hours from that hour if trains run past midnight."""
    first = min((train.times[0].goes for train in timetable.trains), default=0)
    last = max((train.times[-1].comes for train in timetable.trains), default=0)
    midnight = first - first % DAY
    opens = midnight if last <= midnight + DAY else first - first % 3600
    return opens, opens + DAY


def _fill(
    answer: Capacity, timetable: Scenario, pair: Pair, options: Options, deadline: float
) -> Capacity:
    if place := _cannot_stand(timetable, pair):
        note = f"No further trains were tried: this class cannot stand at {quote(place)}."
        return replace(answer, notes=(note,))

    def give_up() -> bool:
        stopped = options.stop is not None and options.stop.is_set()
        return stopped or time.monotonic() >= deadline

    full, finished = fit_pairs(timetable, pair, answer.window, options.seed, give_up)
    own = len(timetable.trains)
    facts = (*(replace(train, fixed=True) for train in timetable.trains), *full.trains[own:])
    if conflicts := own_conflicts(replace(full, trains=facts).instance):
        raise SolverFault(conflicts[0].message)
    notes = () if finished else ("The search for further trains was cut short: more may fit.",)
    return replace(answer, further_pairs=(len(full.trains) - own) // 2, timetable=full, notes=notes)


def _cannot_stand(scenario: Scenario, pair: Pair) -> str | None:
    """An end or a stop that has no room for the trains."""
    for each in pair:
        for call in (call for call in each.calls if call.booked and not call.stand_tracks):
            station = scenario.line.stations[call.station]
            too_long = station.length is not None and (each.train.length or 0) > station.length
            if station.tracks or too_long:
                return station.name
    return None
