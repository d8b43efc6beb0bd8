"""Collects conflicts and notes, each once."""

from collections import Counter
from collections.abc import Sequence

from meetpass.checker.wording import join
from meetpass.document.scenario import Scenario
from meetpass.model.conflicts import Conflict, Report
from meetpass.model.line import Line

# Ten thousand trains at one instant make fifty million pairs, which nobody could read.
MAX_LISTED = 100_000

Span = tuple[int, int]  # a station, section or block: the positions of its first and last station


def name_place(line: Line, span: Span) -> str:
    """A station's name, or the names of the two ends of a section or block."""
    first, last = (line.stations[position].name for position in span)
    return first if span[0] == span[1] else f"{first} – {last}"


class Findings:
    """What the rules have found so far. Trains are positions in the scenario."""

    def __init__(self, scenario: Scenario) -> None:
        self._line, self._journeys = scenario.line, scenario.journeys
        self._trains = scenario.trains
        self._conflicts: dict[tuple[frozenset[int], Span, str], Conflict] = {}
        self._notes: list[str] = []
        # Counted apart, so that clashes among fixed trains never crowd out the others.
        self._count_by_fixed: Counter[bool] = Counter()

    def is_full(self, all_fixed: bool) -> bool:
        """Whether the list takes no more conflicts among fixed trains, or no more of the rest."""
        return self._count_by_fixed[all_fixed] >= MAX_LISTED

    def has(self, trains: Sequence[int], span: Span) -> bool:
        """Whether a conflict between these trains is listed at this place."""
        return (frozenset(trains), span, "") in self._conflicts

    def add(
        self,
        rule: str,
        trains: Sequence[int],
        span: Span,
        time: int,
        missed_by: int | None,
        message: str,
    ) -> None:
        """List a conflict, unless an earlier rule has listed the same trains at the same place."""
        key = (frozenset(trains), span, rule if len(trains) == 1 else "")
        all_fixed = all(self._journeys[train].fixed for train in trains)
        if key in self._conflicts or self.is_full(all_fixed):
            return
        self._count_by_fixed[all_fixed] += 1
        ids = tuple(self._journeys[train].id for train in trains)
        at = name_place(self._line, span)
        if guessed := [self._journeys[t].id for t in trains if self._is_estimated(t, span)]:
            message += f" This rests on an estimated time of {join(guessed)}."
        self._conflicts[key] = Conflict(rule, ids, at, time, message, missed_by, span)

    def _is_estimated(self, train: int, span: Span) -> bool:
        journey, times = self._journeys[train], self._trains[train].times
        calls = ((end - journey.calls[0].station) * journey.direction for end in span)
        return any(0 <= k < len(times) and times[k].estimated for k in calls)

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
