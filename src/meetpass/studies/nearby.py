"""In a large timetable most trains have no part in an incident, so only those near it are solved.

Trains that are left out can only make things easier. So a few trains alone give a bound, and show
whom they run into; and those together, among the rest as facts, give a timetable.
"""

from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction

from meetpass.model.errors import NoTimetableError
from meetpass.model.instance import Instance, Solution
from meetpass.model.objectives import value_of
from meetpass.solver.options import Options
from meetpass.solver.verdict import own_conflicts
from meetpass.studies.budget import Budget, count_calls
from meetpass.studies.parts import list_trains, repair
from meetpass.studies.surroundings import Part, Surroundings

WIDE, LARGE = 1000, 5000  # calls at stations
ROUNDS = 8  # of taking in more trains, which share two thirds of the effort
# How much later a train is expected to run at most: if no other gives way, and else.
FIRST_REACH, REACH = 24 * 3600, 3600
MOST_RIVALS = 100  # on one section within the first reach. A full line has no gap to be found.
TRIES, FURTHER = 3, 3  # if it runs later still, the reach grows by this factor
FACTS_FOR_EACH = 5  # calls that are solved for each call of a train that moves, roughly


def is_wide(instance: Instance) -> bool:
    """Whether it pays to begin with the trains nearby. On one line, only time sets them apart."""
    return count_calls(instance) > (min(WIDE, LARGE) if len(instance.network.lines) > 1 else LARGE)


def is_large(instance: Instance) -> bool:
    """Whether it does not pay to look further, unless there is time to spare."""
    return count_calls(instance) > LARGE


def with_usual_time(options: Options, instance: Instance, seconds: float) -> Options:
    """Where no limit is given, these seconds. A large instance gets more, in proportion."""
    if options.time_limit is not None or options.work is not None:
        return options
    return replace(options, time_limit=seconds * max(1, count_calls(instance) / LARGE))


def solve_nearby(plan: Instance, disturbed: Collection[int], options: Options) -> Solution | None:
    """A timetable that moves only trains near the ``disturbed`` ones, if one is found.

    At its times in ``plan``, every other train must keep the rules, and cost the least that it can.

    Raises:
        NoTimetableError: It is proved that there is no timetable at all.
    """
    nearby = Nearby(Surroundings(plan), Budget(options))
    if nearby.begin(disturbed):
        nearby.improve()
    return nearby.best


class Nearby:
    """The trains that are ``moving`` grow outward from an incident, and the ``bound`` with them.

    ``trial`` has their latest times, which keep every rule if the ``newcomers`` are taken out.
    """

    def __init__(self, around: Surroundings, budget: Budget) -> None:
        self.plan = self.trial = around.timetable
        self.around, self.budget, self.bound = around, budget, Fraction(0)
        self.moving, self.newcomers = set[int](), set[int]()
        self._disturbed, self._best = set[int](), list[Instance]()

    @property
    def best(self) -> Solution | None:
        best = min(self._best, key=value_of, default=None)
        return None if best is None else Solution(best, value_of(best), self.bound, "nearby trains")

    def begin(self, disturbed: Collection[int]) -> bool:
        """Fit these trains in among the rest. False if they are too many to be solved apart."""
        self.moving = self.newcomers = self._disturbed = self.around.with_vehicles(disturbed)
        # A few are tried however late it is: an answer that moves few is soon written.
        is_few = self._calls(self.moving) * FACTS_FOR_EACH <= WIDE
        is_in_time = is_few or self._affords(self.moving)
        if 4 * len(disturbed) > len(self.plan.journeys) or not is_in_time:
            return False
        reach = self.around.time_for(MOST_RIVALS, self.moving, FIRST_REACH)
        self._among_the_rest(reach, self._at_once())
        self.trial, self.newcomers = self.plan, self._disturbed
        return True

    def improve(self, to_beat: Fraction | None = None) -> None:
        """Let others give way, until the best is proved, or a timetable of that value is."""
        known = [*map(value_of, self._best), *([] if to_beat is None else [to_beat])]
        try:
            self._spread(min(known, default=None))
        except NoTimetableError as error:
            if error.proved:
                raise
            self.trial, self.newcomers = self.plan, self._disturbed
        if self.bound in known:
            return
        if not self.newcomers and value_of(self.trial) == self.bound:
            self._among_the_rest(0, self._at_once())  # only to choose tracks
        elif not self.newcomers or self._affords(self.moving):
            options = replace(self.budget.share(), work=self.budget.share(3).work)
            self._among_the_rest(REACH if self.newcomers else 0, options)

    def _at_once(self) -> Options:
        """The limits of a solve that ends with its first timetable."""
        return replace(self.budget.share(), work=1, workers=1)

    def _spread(self, known: Fraction | None) -> None:
        """Solve the moving trains alone, and take in those that they run into, round by round."""
        budget = self.budget.part(1.5)
        for _ in range(ROUNDS):
            if not budget.affords(self._calls(self.moving)):
                return
            options = budget.share(ROUNDS if budget.options.work else 2)
            found = self._repair(Part(self.trial, self.moving, {}), options)
            self.bound = max(self.bound, found.bound)
            if known is not None and self.bound >= known:
                return
            self.trial = self._with_free_tracks(found.timetable)
            clashing = self.around.with_vehicles(self._clashing(self.trial))
            self.newcomers, self.moving = clashing - self.moving, self.moving | clashing
            if any(self.plan.journeys[train].fixed for train in self.newcomers):
                self.newcomers = clashing  # it is for the others to give way
            if not self.newcomers or budget.left < found.seconds / 2:
                return

    def _among_the_rest(self, reach: int, options: Options) -> None:
        """A train that is held beyond the ``reach`` may run into one that was left out."""
        for _ in range(TRIES):
            part = self.around.within_reach(self.trial, self.moving, reach)
            try:
                found = self._repair(part, options)
            except NoTimetableError:
                return
            self.trial = found.timetable
            if self._best and value_of(self.trial) >= min(map(value_of, self._best)):
                return
            if not (clashing := self._clashing(self.trial)):
                self._best.append(self.trial)
                return
            if self.budget.left < FURTHER**2 * found.seconds:
                return
            self.newcomers = self.around.with_vehicles(clashing & self.moving)
            reach, options = FURTHER * max(reach, REACH), self._at_once()

    def _repair(self, part: Part, options: Options) -> Solution:
        """Its value and bound are the part's, and its timetable is the whole."""
        journeys = part.instance.journeys
        anew = [
            n for n, t in enumerate(part.trains) if t in self.newcomers and not journeys[n].fixed
        ]
        found = repair(part.instance, anew, options)
        return replace(found, timetable=part.put_back(found.timetable.times))

    def _with_free_tracks(self, timetable: Instance) -> Instance:
        """Tracks that were chosen with no others about would clash to no purpose."""
        times, now = list(timetable.times), self.plan.now or 0
        for train in (each for each in self.moving if not self.plan.journeys[each].fixed):
            own = times[train]
            tracks = (track if own.comes(k) < now else None for k, track in enumerate(own.tracks))
            times[train] = replace(own, tracks=tuple(tracks))
        return timetable.with_times(times)

    def _clashing(self, timetable: Instance) -> set[int]:
        part = self.around.touching(timetable, self.moving)
        return {part.trains[n] for n in list_trains(part.instance, own_conflicts(part.instance))}

    def _affords(self, trains: Collection[int]) -> bool:
        """Whether there is time to solve these trains among the rest."""
        calls = min(self._calls(trains) * FACTS_FOR_EACH, count_calls(self.plan))
        return self.budget.affords(calls)

    def _calls(self, trains: Collection[int]) -> int:
        return sum(len(self.plan.journeys[train].calls) for train in trains)
