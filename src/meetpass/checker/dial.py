"""Tracks round the clock: in a clock-face pattern, a train has the same one in every period."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from meetpass.checker.allocation import Stay

SEARCH_STEPS = 200_000


@dataclass(frozen=True, slots=True)
class Jam:
    """Stays for which there are no tracks, or for which the search gave up."""

    stays: Sequence[Stay]
    proved: bool


class Dial:
    """The stays at one station, each in every period."""

    def __init__(self, stays: Sequence[Stay], period: int) -> None:
        self.period = period
        self.stays = sorted(stays, key=lambda stay: stay.comes % period)
        self._rivals: dict[Stay, set[Stay]] = {stay: set() for stay in stays}
        present = dict.fromkeys(self.stays, 0)
        for position, stay in enumerate(self.stays):
            if self._are_rivals(stay, stay):
                self._rivals[stay].add(stay)
            for step in range(1, len(stays)):
                other = self.stays[(position + step) % len(stays)]
                if (other.comes - stay.comes) % period >= stay.frees - stay.comes:
                    break
                present[other] += 1
                if self._are_rivals(stay, other):
                    self._rivals[stay].add(other)
                    self._rivals[other].add(stay)
        # From a minute at which the station is empty, the dial is a line, and needs no search.
        quietest = min(range(len(stays)), key=lambda n: present[self.stays[n]], default=0)
        self.stays = self.stays[quietest:] + self.stays[:quietest]

    def assign(self) -> dict[Stay, int] | Jam:
        """A track for each stay, as early in its list as the others allow."""
        tracks: dict[Stay, int] = {}
        for group in self._groups():
            if isinstance(found := self._search(group), Jam):
                return found
            tracks.update(found)
        return tracks

    def share(self) -> dict[Stay, int]:
        """Where there is a jam: for each stay, the track on which it has the fewest rivals."""
        tracks: dict[Stay, int] = {}
        for stay in sorted(self.stays, key=lambda stay: len(stay.tracks) > 1):
            taken = [tracks.get(other) for other in self._rivals[stay]]
            tracks[stay] = min(stay.tracks, key=taken.count)
        return tracks

    def _laps(self, a: Stay, b: Stay) -> range:
        """By how many periods ``b`` can be moved, so that it overlaps ``a``."""
        return range((a.comes - b.frees) // self.period + 1, -((b.comes - a.frees) // self.period))

    def _are_rivals(self, a: Stay, b: Stay) -> bool:
        """A vehicle is not its own rival, and fixed trains that name one track are facts."""
        facts = range(0)
        if a.fixed_part and b.fixed_part and len(a.tracks) == len(b.tracks) == 1:
            facts = self._laps(a.fixed_part, b.fixed_part)
        laps = (lap for lap in self._laps(a, b) if lap or a.vehicle != b.vehicle)
        return any(lap not in facts for lap in laps)

    def _groups(self) -> Iterator[list[Stay]]:
        """The sets of stays whose tracks depend on each other."""
        order = {stay: position for position, stay in enumerate(self.stays)}
        seen: set[Stay] = set()
        for first in self.stays:
            if first not in seen:
                group = [first]
                seen.add(first)
                for stay in group:
                    group += self._rivals[stay] - seen
                    seen |= self._rivals[stay]
                yield sorted(group, key=order.__getitem__)

    def _search(self, group: list[Stay]) -> dict[Stay, int] | Jam:
        """Backtrack round the dial, and visit no state twice, nor one with like tracks swapped."""
        if too_long := [stay for stay in group if stay in self._rivals[stay]]:
            return Jam(too_long[:1], True)
        order = {stay: position for position, stay in enumerate(group)}
        last_rival = {s: max(map(order.__getitem__, self._rivals[s]), default=0) for s in group}
        users: dict[int, list[int]] = {}
        for stay in group:
            for track in stay.tracks:
                users.setdefault(track, []).append(order[stay])
        kinds: dict[tuple[int, ...], int] = {}
        kind = {track: kinds.setdefault(tuple(each), track) for track, each in users.items()}
        chosen: dict[Stay, int] = {}
        seen: set[object] = set()

        def candidates(position: int) -> Iterator[int]:
            stay, on_track = group[position], dict[int, list[Stay]]()
            for other in group[:position]:
                if last_rival[other] >= position:
                    on_track.setdefault(chosen[other], []).append(other)
            state = (position, frozenset((kind[track], *on) for track, on in on_track.items()))
            if state in seen:
                return iter(())
            seen.add(state)
            taken = {chosen[other] for other in self._rivals[stay] if order[other] < position}
            return (track for track in stay.tracks if track not in taken)

        trail: list[Iterator[int]] = []
        for _ in range(len(group) + SEARCH_STEPS):
            trail.append(candidates(len(trail)))
            while (choice := next(trail[-1], None)) is None:
                trail.pop()
                if not trail:
                    return Jam(group, True)
            chosen[group[len(trail) - 1]] = choice
            if len(trail) == len(group):
                return chosen
        return Jam(group, False)
