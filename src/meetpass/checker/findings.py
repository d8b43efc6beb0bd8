"""Collects conflicts and notes, each once."""

from collections import Counter
from collections.abc import Sequence

from meetpass.checker.wording import join
from meetpass.model.conflicts import Conflict, Report
from meetpass.model.instance import Instance

# Ten thousand trains at one instant make fifty million pairs, which nobody could read.
MAX_LISTED = 100_000

Where = int | tuple[int, ...]  # a station, or the sections of a section or a block

# These can still be mended, or are judged by their own rule, when they began before now.
_LASTING = ("limit", "running", "ready", "closure")


class Findings:
    """What the rules have found so far. Trains are positions in the instance."""

    def __init__(self, instance: Instance) -> None:
        self._network, self._journeys = instance.network, instance.journeys
        self._times, self._now = instance.times, instance.now
        self._conflicts: dict[tuple[frozenset[int], Where, str], Conflict] = {}
        self._notes: list[str] = []
        # Counted apart, so that clashes among fixed trains never crowd out the others.
        self._count_by_fixed: Counter[bool] = Counter()

    def is_full(self, all_fixed: bool) -> bool:
        """Whether the list takes no more conflicts among fixed trains, or no more of the rest."""
        return self._count_by_fixed[all_fixed] >= MAX_LISTED

    def is_past(self, time: int) -> bool:
        """In a day that has begun, what is over stands."""
        return self._now is not None and time < self._now

    def has(self, trains: Sequence[int], where: Where) -> bool:
        """Whether a conflict between these trains is listed at this place."""
        return (frozenset(trains), where, "") in self._conflicts

    def add(
        self,
        rule: str,
        trains: Sequence[int],
        where: Where,
        time: int,
        missed_by: int | None,
        message: str,
    ) -> None:
        """List a conflict, unless an earlier rule has listed the same trains at the same place."""
        key = (frozenset(trains), where, rule if len(trains) == 1 else "")
        all_fixed = all(self._journeys[train].fixed for train in trains)
        is_over = self.is_past(time) and rule not in _LASTING
        if key in self._conflicts or self.is_full(all_fixed) or is_over:
            return
        self._count_by_fixed[all_fixed] += 1
        ids = tuple(self._journeys[train].id for train in trains)
        sections = () if isinstance(where, int) else where
        ends = [where] if isinstance(where, int) else self._network.bounds_of(where)
        at = " – ".join(self._network.stations[each].name for each in ends)
        if guessed := [self._journeys[t].id for t in trains if self._is_estimated(t, ends)]:
            message += f" This rests on an estimated time of {join(guessed)}."
        span = (ends[0], ends[-1])
        self._conflicts[key] = Conflict(rule, ids, at, time, message, missed_by, span, sections)

    def _is_estimated(self, train: int, stations: Sequence[int]) -> bool:
        calls = self._journeys[train].calls
        return any(calls[k].station in stations for k in self._times[train].estimated)

    def note(self, text: str) -> None:
        if len(self._notes) < MAX_LISTED:
            self._notes.append(text)

    def report(self) -> Report:
        notes = self._notes
        if len(notes) == MAX_LISTED:
            notes = [*notes, f"The notes stop at {MAX_LISTED:,}; there may be more."]
        if self.is_full(True) or self.is_full(False):
            notes = [f"The list stops at {MAX_LISTED:,} conflicts; there may be more.", *notes]
        return Report(tuple(sorted(self._conflicts.values(), key=lambda c: c.time)), tuple(notes))
