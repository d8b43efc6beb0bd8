"""The rule book for a clock-face pattern: the same rules, between all the copies of its trains."""

from collections.abc import Callable, Sequence

from meetpass.checker import alone, tracks
from meetpass.checker.dial import Dial, Jam
from meetpass.checker.findings import Findings, Span
from meetpass.checker.movements import Movements
from meetpass.checker.wording import join
from meetpass.document.scenario import Scenario
from meetpass.model.copies import Copies
from meetpass.model.times import format_duration

Rule = Callable[[Movements, Findings], None]

# Every copy breaks these or none does, so the trains' own times are enough.
_WITHIN_A_COPY = (alone.ready, alone.limit, alone.running, tracks.fit, tracks.turn)


class PatternFindings(Findings):
    """Takes each copy for its train, so that a conflict is listed once, where it first happens."""

    def __init__(self, pattern: Scenario) -> None:
        super().__init__(pattern)
        self._count, self._period = len(pattern.trains), pattern.period or 0
        self._lacks_tracks: set[Span] = set()

    def has(self, trains: Sequence[int], span: Span) -> bool:
        return super().has([train % self._count for train in trains], span)

    def add(
        self,
        rule: str,
        trains: Sequence[int],
        span: Span,
        time: int,
        missed_by: int | None,
        message: str,
    ) -> None:
        own = [train % self._count for train in trains]
        if len(set(own)) < len(own):
            again = self._journeys[max(own, key=own.count)].id
            message += f" {again} runs every {format_duration(self._period)}, into its own way."
        if rule == "track" and not all(self._journeys[train].fixed for train in own):
            self._lacks_tracks.add(span)
        super().add(rule, own, span, time, missed_by, message)

    def lacks_tracks(self, station: int) -> bool:
        return (station, station) in self._lacks_tracks


def apply_rules(rules: Sequence[Rule], timetable: Scenario, findings: PatternFindings) -> None:
    """Apply each rule to as many copies of the pattern as can come near each other."""
    copies = Copies(timetable)
    own, every = Movements(timetable), Movements(copies.lay_out(range(copies.reach + 1)))
    for rule in rules:
        rule(own if rule in _WITHIN_A_COPY else every, findings)
        if rule is tracks.track:
            _same_tracks(own, findings, copies.period)


def _same_tracks(moves: Movements, findings: PatternFindings, period: int) -> None:
    """There may be room at every instant, and yet only if trains change tracks between periods."""
    for position, station in enumerate(moves.line.stations):
        if len(station.tracks) < 2 or findings.lacks_tracks(position):
            continue
        stays = list(tracks.list_stays(moves, position).values())
        if all(len(stay.tracks) == 1 for stay in stays):
            continue
        if isinstance(jam := Dial(stays, period).assign(), Jam):
            trains = list(dict.fromkeys(stay.train for stay in jam.stays))
            names = join([moves.ids[train] for train in trains])
            fault = "no choice of tracks allows that"
            if not jam.proved:
                fault = "the search for such tracks gave up (name them in `times`)"
            elif len(jam.stays) == 1:
                held = format_duration(jam.stays[0].frees - jam.stays[0].comes)
                fault = f"it holds one for {held} of every {format_duration(period)}, with reuse"
            message = (
                f"{names} must keep to one track at {station.name} in every period, but {fault}."
            )
            findings.add("track", trains, (position, position), jam.stays[0].comes, None, message)
