"""Solves the line as it is and with each choice of works, and tells savings from search noise."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import Any

from meetpass import solver
from meetpass.document.scenario import Scenario, with_times
from meetpass.draw.corridor import Wanted, find_corridor
from meetpass.model.errors import (
    NOWHERE,
    AnyOf,
    InputError,
    Key,
    NoTimetableError,
    Option,
    Place,
    phrase,
    plural,
)
from meetpass.solver.verdict import own_conflicts
from meetpass.studies.batch import Batch, Effort, Venue, pack, unpack
from meetpass.studies.loops.answer import LoopOption, LoopRanking, Verdict
from meetpass.studies.loops.sites import KINDS, Sites, likeliest
from meetpass.studies.loops.works import Kind, Work, build

SOLVE_WORK = 50_000
RUNS = 3
DEPTH = 8  # how many times longer the long runs are
FINALISTS = 5  # the options that are solved with every seed
MAX_OPTIONS = 10_000
MOST_SITES = 12  # of each kind, on a network where none is named
_ROUNDING = 1e-9

_NO_SITES = {
    "loop": "no halt is on single track",
    "lengthen": "every loop holds the longest train already",
    "double": "all of it is double track already",
}
_SITES = {"loop": "halts", "lengthen": "short loops", "double": "single sections"}

Choice = tuple[Work, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Request:
    """``add`` works together, of the ``kinds`` given, at these ``places`` or else at any site."""

    add: int
    places: tuple[str | float, ...]
    kinds: tuple[Kind, ...]
    corridor: Wanted | None
    length: float | None
    runs: int


@dataclass(frozen=True, slots=True)
class _Job:
    works: Choice
    effort: Effort
    run: int
    wants_timetable: bool = False


@dataclass
class _Tally:
    """The runs of one line. The bound is infinite where it is proved to have no timetable."""

    values: list[float] = field(default_factory=list)
    bound: float = -math.inf

    def add(self, outcome: dict[str, Any]) -> None:
        self.bound = max(self.bound, outcome["bound"])
        if outcome["value"] is not None:
            self.values.append(outcome["value"])

    @property
    def value(self) -> float:
        return min(self.values, default=math.inf)

    @property
    def is_settled(self) -> bool:
        return self.value <= self.bound + _ROUNDING


def solve_with_works(packed: str, job: _Job) -> dict[str, Any]:
    """One solve. ``unused`` says that its timetable would do on the line as it is."""
    scenario = unpack(packed)
    try:
        timetable = solver.solve_scenario(build(scenario, job.works), job.effort.options(job.run))
    except NoTimetableError as error:
        bound = math.inf if error.proved else -math.inf
        return {"value": None, "bound": bound, "unused": False, "reason": str(error)}
    assert timetable.result is not None
    return {
        "value": timetable.result.value,
        "bound": timetable.result.bound,
        "unused": bool(job.works) and _needs_no_works(scenario, timetable),
        "timetable": pack(replace(timetable, result=None)) if job.wants_timetable else None,
    }


def _needs_no_works(scenario: Scenario, timetable: Scenario) -> bool:
    index, times = scenario.instance.network.index, []
    for old, new in zip(scenario.trains, timetable.trains, strict=True):
        if any(t.at not in index and t.goes > t.comes for t in new.times):
            return False
        kept = tuple(replace(t, track=None) for t in new.times if t.at in index)
        times.append(old.times if old.fixed else kept)
    return not own_conflicts(with_times(scenario, times).instance)


def run(scenario: Scenario, request: Request, effort: Effort, venue: Venue) -> LoopRanking:
    """Every choice of works, best first. A time limit is that of the long runs."""
    if all(train.fixed for train in scenario.trains):
        raise InputError(
            "there is none whose times may change, so no works can save anything.",
            place=NOWHERE.at("trains"),
            fix=("Add trains, or remove ", Key("fixed"), "."),
        )
    (works, notes), add, runs = _list_works(scenario, request), request.add, request.runs
    choices = _list_choices(scenario, works, add)
    tallies = {choice: _Tally() for choice in [(), *choices]}
    longer = replace(effort, work=effort.work and effort.work * DEPTH)
    effort = replace(effort, time_limit=effort.time_limit and effort.time_limit / DEPTH)
    present, packed = tallies[()], pack(replace(scenario, result=None))
    with Batch(("loops", packed, works, add, runs, effort), venue) as batch:

        def solve(start: str, jobs: Sequence[_Job]) -> list[dict[str, Any]]:
            outcomes = batch.run(solve_with_works, start, jobs)
            for job, outcome in zip(jobs, outcomes, strict=True):
                tallies[job.works].add(outcome)
                if outcome["unused"] and outcome["value"] < present.value:
                    present.values.append(outcome["value"])
            return outcomes

        first = solve(packed, [_Job((), effort, n, True) for n in range(runs)])
        # Short runs can all stall at one value. Every saving is measured from this line, so it
        # also gets far longer ones, which show how much a short run can miss.
        if not present.is_settled:
            first += solve(packed, [_Job((), longer, runs + n, True) for n in range(runs)])
        best = next((each for each in first if each["value"] == present.value), None)
        # Each option starts from the best timetable of the line as it is. So that line is solved
        # on from there too, or the longer search would pass for a saving.
        start = best["timetable"] if best else packed
        controls = [] if present.is_settled else [_Job((), effort, n) for n in range(runs)]
        solve(start, [*controls, *(_Job(choice, effort, 0) for choice in choices)])
        finalists = sorted(choices, key=lambda choice: tallies[choice].value)[:FINALISTS]
        unsettled = [choice for choice in finalists if not tallies[choice].is_settled]
        solve(start, [_Job(choice, effort, n) for choice in unsettled for n in range(1, runs)])
    if not any(tally.values for tally in tallies.values()):
        proved = all(tally.is_settled for tally in tallies.values())
        reason = f"no option gives a timetable. On the line as it is, {first[0]['reason']}"
        raise NoTimetableError(reason, proved)
    options = [_judge(scenario, choice, tallies[choice], present) for choice in choices]
    options.sort(key=lambda option: math.inf if option.value is None else option.value)
    as_it_is = _judge(scenario, (), present, present)
    return LoopRanking(scenario.name, scenario.objective, as_it_is, tuple(options), notes)


def _list_works(scenario: Scenario, request: Request) -> tuple[list[Work], tuple[str, ...]]:
    """The works to compare, and a note for each kind of which only some are."""
    instance, network = scenario.instance, scenario.instance.network
    legs = tuple(leg for line in network.lines for leg in line.legs)
    if request.corridor is not None:
        legs = find_corridor(network, request.corridor).legs
    sites = Sites(instance, legs, request.length)
    if request.places:
        named = (work for place in request.places for work in sites.named(place, request.kinds))
        return list(dict.fromkeys(named)), ()
    works, notes = [], []
    kinds = [kind for kind in KINDS if kind in (request.kinds or ["loop"])]
    for kind in kinds:
        found = list(sites.everywhere(kind))
        if len(found) > MOST_SITES and len(network.lines) > 1 and request.corridor is None:
            notes.append(
                phrase(
                    f"Of {len(found):,} {_SITES[kind]}, only the {MOST_SITES} on the busiest "
                    "single track were compared. Choose others with ",
                    AnyOf(map(Option, ("corridor", "at"))),
                    ".",
                )
            )
            found = likeliest(instance, found, MOST_SITES)
        works += found
    if not works:
        reasons = "; ".join(_NO_SITES[kind] for kind in kinds)
        name = network.lines[network.sections[legs[0].section].line].name
        example = Option("at", f"{name} km 12.5" if name else 12.5)
        fix = ("Name places for new loops, as in ", example, ", or try ", Option("build", "double"))
        raise InputError(
            f"there is nothing to compare: {reasons}.", fix=(fix, ".") if kinds == ["loop"] else ""
        )
    return works, tuple(notes)


def _list_choices(scenario: Scenario, works: Sequence[Work], add: int) -> list[Choice]:
    if add > len(works):
        raise InputError(
            f"{add:,} is more than the {plural(len(works), 'place')} to choose from.",
            place=Place(Option("add")),
            fix="Add fewer, or name more places.",
        )
    if (count := math.comb(len(works), add)) > MAX_OPTIONS:
        raise InputError(
            f"choosing {add:,} of {len(works):,} places makes "
            f"{f'{count:,}' if count < 10**12 else 'too many'} options, past the limit of "
            f"{MAX_OPTIONS:,}.",
            place=Place(Option("add")),
            fix=("Add fewer, or name the likely places with ", Option("at"), "."),
        )
    # Whatever cannot be built is refused before the first solve.
    for work in (work for work in works if work.km is not None):
        build(scenario, [work])
    return list(combinations(works, add))


def _judge(scenario: Scenario, works: Choice, tally: _Tally, present: _Tally) -> LoopOption:
    value = tally.value
    # A new station brings margins of its own. Any other work only takes rules away.
    if all(work.km is None for work in works):
        value = min(value, present.value)
    if value == math.inf:
        return LoopOption(works, None, None, (), None, None, "none", scenario)
    saving, sure = present.value - value, max(0, present.bound - value)
    noise = max(present.values, default=0) - min(present.values, default=0)
    verdict: Verdict
    if saving <= _ROUNDING:
        verdict = "none"
    elif sure > _ROUNDING:
        verdict = "proved"
    elif len(present.values) > 1 and present.value - max(tally.values) > noise:
        verdict = "likely"
    else:
        verdict = "noise"
    return LoopOption(
        works,
        value,
        tally.bound if math.isfinite(tally.bound) else None,
        tuple(sorted(tally.values)),
        saving if present.values else None,
        sure if present.values else None,
        verdict,
        scenario,
    )
