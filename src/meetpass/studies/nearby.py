"""On a large network most trains have no part in an incident, so only those near it are solved.

Trains that are left out can only make things easier. So a few trains alone give a bound, and show
whom they run into; and those together, among the rest as facts, give a timetable.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from fractions import Fraction

from meetpass.model.errors import NoTimetableError
from meetpass.model.instance import Instance, Solution, Times
from meetpass.model.objectives import value_of
from meetpass.rules.book import RuleBook
from meetpass.rules.claims import Resource
from meetpass.solver.options import Options
from meetpass.solver.verdict import own_conflicts
from meetpass.studies.parts import attempt, list_spans

WIDE, LARGE = 1000, 5000  # calls at stations
ROUNDS = 6  # of taking in more trains, which share half of the effort
REACH = 3 * 3600  # how much later a train is expected to run, at most


def _size(instance: Instance) -> int:
    """On a single line every train is near every other, so it counts for nothing."""
    return sum(len(j.calls) for j in instance.journeys) * (len(instance.network.lines) > 1)


def is_wide(instance: Instance) -> bool:
    """Whether it pays to begin with the trains nearby."""
    return _size(instance) > min(WIDE, LARGE)


def is_large(instance: Instance) -> bool:
    """Whether it does not pay to look further."""
    return _size(instance) > LARGE


def with_usual_time(options: Options, instance: Instance, seconds: float) -> Options:
    """Where no limit is given, these seconds. A large instance gets more, in proportion."""
    if options.time_limit is not None or options.work is not None:
        return options
    return replace(options, time_limit=seconds * max(1, _size(instance) / LARGE))


class Part:
    """Some ``trains`` of a timetable as an ``instance``, in which only those given can move."""

    def __init__(
        self, timetable: Instance, moving: Collection[int], facts: Collection[int]
    ) -> None:
        self._whole, self.trains = timetable, sorted({*moving, *facts})
        some = timetable.only(self.trains)
        pairs = zip(self.trains, some.journeys, strict=True)
        journeys = (j if train in moving else replace(j, fixed=True) for train, j in pairs)
        self.instance = replace(some, journeys=tuple(journeys))

    def put_back(self, times: Sequence[Times]) -> Instance:
        """The whole timetable, with these times for the part."""
        new = dict(zip(self.trains, times, strict=True))
        return self._whole.with_times(new.get(*each) for each in enumerate(self._whole.times))


class Surroundings:
    """Which trains of an instance claim the same resources, or are linked."""

    def __init__(self, instance: Instance) -> None:
        book = RuleBook(instance)
        self._claimed = [
            {claim.resource for claim in book.along(j.legs)} for j in instance.journeys
        ]
        self._users: dict[Resource, list[int]] = defaultdict(list)
        self._linked: dict[int, set[int]] = defaultdict(set)
        for train, resources in enumerate(self._claimed):
            for resource in resources:
                self._users[resource].append(train)
            for other in (link.other for link in book.links(train) if link.other is not None):
                self._linked[train].add(other)
                self._linked[other].add(train)
        self._vehicles = {train: trains for trains in instance.vehicles() for train in trains}

    def with_vehicles(self, trains: Collection[int]) -> set[int]:
        return {each for train in trains for each in self._vehicles[train]}

    def part(self, timetable: Instance, moving: Collection[int]) -> Part:
        """These trains, among those that they can run into within ``REACH`` of their times."""
        spans, facts = list_spans(timetable), set[int]()
        for train in moving:
            start, end = spans[train][0] - REACH, spans[train][1] + REACH
            rivals = {other for resource in self._claimed[train] for other in self._users[resource]}
            facts.update(n for n in rivals if spans[n][0] <= end and start <= spans[n][1])
            facts.update(self._linked[train])
        return Part(timetable, moving, facts)


def solve_nearby(plan: Instance, disturbed: Collection[int], options: Options) -> Solution | None:
    """A timetable that moves only trains near the ``disturbed`` ones, if one is found.

    At its times in ``plan``, every other train must keep the rules, and cost the least that it can.

    Raises:
        NoTimetableError: It is proved that there is no timetable at all.
    """
    if 4 * len(disturbed) > len(plan.journeys):
        return None
    around = Surroundings(plan)
    moving, bound = around.with_vehicles(disturbed), Fraction(0)
    try:
        for _ in range(ROUNDS):
            alone = Part(plan, moving, ())
            found = attempt(alone.instance, share(options, 2 * ROUNDS))
            bound = max(bound, found.bound)
            trial = alone.put_back([Times.at(times.clock) for times in found.timetable.times])
            if not (met := _run_into(around.part(trial, moving)) - moving):
                break
            moving |= around.with_vehicles(met)
    except NoTimetableError as error:
        if error.proved:
            raise
    part = around.part(plan, moving)
    try:
        timetable = part.put_back(attempt(part.instance, share(options, 2)).timetable.times)
    except NoTimetableError:
        return None
    if own_conflicts(timetable):
        return None
    return Solution(timetable, value_of(timetable), bound, "nearby trains")


def _run_into(part: Part) -> set[int]:
    trains = {j.id: train for j, train in zip(part.instance.journeys, part.trains, strict=True)}
    return {trains[name] for conflict in own_conflicts(part.instance) for name in conflict.trains}


def share(options: Options, parts: int) -> Options:
    """The limits of one of several equal parts of a search."""
    seconds, work = options.time_limit, options.work
    return replace(
        options, time_limit=seconds and seconds / parts, work=work and max(1, work // parts)
    )
