"""The rule book for a clock-face pattern: the same rules, between all the copies of its trains."""

from collections.abc import Callable, Sequence

from meetpass.checker.alone import limit, ready, running
from meetpass.checker.connections import connection
from meetpass.checker.dial import Dial, Jam
from meetpass.checker.findings import Findings, Where
from meetpass.checker.movements import Movements
from meetpass.checker.tracks import fit, list_stays, track, turn
from meetpass.checker.wording import join
from meetpass.model.copies import Copies
from meetpass.model.instance import Instance
from meetpass.model.times import format_duration

Rule = Callable[[Movements, Findings], None]

# Every copy breaks these or none does, so the trains' own times are enough.
_WITHIN_A_COPY = (ready, limit, running, fit, turn, connection)


class PatternFindings(Findings):
    """Takes each copy for its train, so that a conflict is listed once, where it first happens."""

    def __init__(self, pattern: Instance) -> None:
        super().__init__(pattern)
        self._count, self._period = len(pattern.journeys), pattern.period or 0
        self._lacks_tracks: set[Where] = set()

    def has(self, trains: Sequence[int], where: Where) -> bool:
        return super().has([train % self._count for train in trains], where)

    def add(
        self,
        rule: str,
        trains: Sequence[int],
        where: Where,
        time: int,
        missed_by: int | None,
        message: str,
    ) -> None:
        own = [train % self._count for train in trains]
        if len(set(own)) < len(own):
            again = self._journeys[max(own, key=own.count)].id
            message += f" {again} runs every {format_duration(self._period)}, into its own way."
        if rule == "track" and not all(self._journeys[train].fixed for train in own):
            self._lacks_tracks.add(where)
        super().add(rule, own, where, time, missed_by, message)

    def lacks_tracks(self, station: int) -> bool:
        return station in self._lacks_tracks


def apply_rules(rules: Sequence[Rule], timetable: Instance, findings: PatternFindings) -> None:
    """Apply each rule to as many copies of the pattern as can come near each other."""
    copies = Copies(timetable)
    own, every = Movements(timetable), Movements(copies.lay_out(range(copies.reach + 1)))
    for rule in rules:
        rule(own if rule in _WITHIN_A_COPY else every, findings)
        if rule is track:
            _same_tracks(own, findings, copies.period)


def _same_tracks(moves: Movements, findings: PatternFindings, period: int) -> None:
    """There may be room at every instant, and yet only if trains change tracks between periods."""
    for position, station in enumerate(moves.network.stations):
        if len(station.tracks) < 2 or findings.lacks_tracks(position):
            continue
        stays = list(list_stays(moves, position).values())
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
            findings.add("track", trains, position, jam.stays[0].comes, None, message)
