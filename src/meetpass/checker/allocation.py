"""Finds tracks for the trains at one station, or the few trains for which there are none.

Trains are admitted in time order, each to a free track. Where there is none, either a count
proves the station crowded, or trains displace each other until all fit, or an exhaustive search
decides, reaching back as far as it must.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

# Choosing among unequal tracks is NP-hard, so the search at one busy period has a budget.
SEARCH_STEPS = 2_000_000
STEPS_PER_STAY = 500
# A track this deep in trains that do not fit says nothing more, and each one slows the sweep.
MAX_SURPLUS = 20


@dataclass(eq=False, slots=True)
class Stay:
    """A vehicle takes one of ``tracks`` when it ``comes``, and ``frees`` it for the next.

    ``fixed_part`` is the stay itself for a fixed train. For a turn between a fixed train and
    another, it is the fixed train's instant.
    """

    comes: int
    frees: int
    train: int
    vehicle: int
    tracks: tuple[int, ...]
    fixed_part: "Stay | None" = None

    def overlaps(self, other: "Stay") -> bool:
        return self.comes < other.frees and other.comes < self.frees


@dataclass(frozen=True, slots=True)
class Crowd:
    """Stays that cannot all have a track, the last to come at the end."""

    stays: Sequence[Stay]
    proved: bool = True


Choices = Mapping[Stay, tuple[int, ...]]


class _OutOfStepsError(Exception):
    """The search has used its budget."""


class Allocation:
    """The tracks of the stays admitted so far. ``excused`` stays may share one."""

    def __init__(self, excused: dict[Stay, set[Stay]]) -> None:
        self.excused = excused
        self._track: dict[Stay, int] = {}
        self._admitted: list[Stay] = []
        self._present: list[Stay] = []
        self._beside: dict[Stay, list[Stay]] = {}
        self._steps = SEARCH_STEPS

    def admit(self, stay: Stay) -> Crowd | None:
        """Give a track to the next stay. If it must share one, return the crowd that forces it."""
        self._steps += STEPS_PER_STAY
        self._present = [other for other in self._present if other.frees > stay.comes]
        rivals = [other for other in self._present if self._are_rivals(stay, other)]
        holders = {self._track[other]: other for other in sorted(rivals, key=lambda s: s.frees)}
        self._beside[stay] = list(rivals)
        for other in rivals:
            self._beside[other].append(stay)
        crowd = None
        if (free := next((t for t in stay.tracks if t not in holders), None)) is not None:
            self._track[stay] = free
        elif crowd := self._outnumbered(stay, holders) or self._rearrange(stay, rivals):
            track = min(stay.tracks, key=lambda t: holders[t].frees)
            sharing = {other for other in rivals if self._track[other] == track}
            if len(sharing) > MAX_SURPLUS and (
                stay.fixed_part is None or stay.frees <= holders[track].frees
            ):
                for other in self._beside.pop(stay):
                    self._beside[other].pop()
                return crowd
            self._track[stay] = track
            self.excused.setdefault(stay, set()).update(sharing)
            for other in sharing:
                self.excused.setdefault(other, set()).add(stay)
        self._admitted.append(stay)
        self._present.append(stay)
        return crowd

    def _are_rivals(self, a: Stay, b: Stay) -> bool:
        return a.vehicle != b.vehicle and b not in self.excused.get(a, ())

    def _outnumbered(self, stay: Stay, holders: Mapping[int, Stay]) -> Crowd | None:
        """Stays, all present now, that are one more than the tracks that they may use."""
        crowd, reached = [stay], set[int]()
        for member in crowd:
            for track in set(member.tracks) - reached:
                if track not in holders:
                    return None
                reached.add(track)
                crowd.append(holders[track])
        members = set(crowd)
        if len({member.vehicle for member in crowd}) < len(crowd) or any(
            members & self.excused.get(member, set()) for member in crowd
        ):
            return None  # some of them may share a track, so the count proves nothing
        return Crowd([*sorted(crowd[1:], key=lambda member: member.comes), stay])

    def _rearrange(self, stay: Stay, rivals: Sequence[Stay]) -> Crowd | None:
        """Move the latest stays to make room, and twice as many each time that decides nothing."""
        if self._displace(stay, len(rivals)):
            return None
        reach = 2 * len(rivals)
        try:
            while True:
                recent = [*self._admitted[-reach:], stay]
                older = [s for s in self._admitted[:-reach] if s.frees > recent[0].comes]
                movable = {each: each.tracks for each in recent}
                if tracks := self._search({s: (self._track[s],) for s in older} | movable):
                    self._track.update(tracks)
                    return None
                if not self._can_part([*older, *recent]):
                    return Crowd(self._fewest([*older, *recent]))
                reach *= 2
        except _OutOfStepsError:
            return Crowd([*rivals, stay], proved=False)

    def _displace(self, newcomer: Stay, present: int) -> bool:
        """Let each stay without a track take that of those displaced least so far.

        This proves nothing when it fails, but it is quick at large stations, where search is not.
        """
        moved: dict[Stay, int] = {}
        displaced: Counter[Stay] = Counter()
        waiting = [newcomer]
        for _ in range(min(20 * present**2, self._steps // present)):
            stay = waiting.pop(0)
            holders: dict[int, list[Stay]] = {track: [] for track in stay.tracks}
            self._steps -= len(self._beside[stay])
            for other in self._beside[stay]:
                if other not in waiting and self._are_rivals(stay, other):
                    track = moved[other] if other in moved else self._track[other]
                    holders.get(track, []).append(other)
            moved[stay] = min(holders, key=lambda t: sum(1 + displaced[s] for s in holders[t]))
            displaced.update(holders[moved[stay]])
            waiting += holders[moved[stay]]
            if not waiting:
                self._track.update(moved)
                return True
        return False

    def _can_part(self, stays: Sequence[Stay]) -> bool:
        return self._search({stay: stay.tracks for stay in stays}) is not None

    def _fewest(self, stays: list[Stay]) -> list[Stay]:
        """Leave out every stay without which the rest still cannot be parted."""
        size = len(stays)
        while size := size // 2:
            for start in reversed(range(0, len(stays), size)):
                if not self._can_part(rest := stays[:start] + stays[start + size :]):
                    stays = rest
        return stays

    def _search(self, choices: Choices) -> dict[Stay, int] | None:
        """Backtrack over stays in time order, and visit no state of the station twice."""
        stays, present = list(choices), self._present_before(list(choices))
        options = self._without_taken(choices, present)
        # Tracks that the same stays may use are interchangeable, and so are states that swap them.
        users: dict[int, list[int]] = {}
        for index, stay in enumerate(stays):
            for track in options[stay]:
                users.setdefault(track, []).append(index)
        kinds: dict[tuple[int, ...], int] = {}
        kind = {track: kinds.setdefault(tuple(each), track) for track, each in users.items()}
        demand = Counter({track: len(each) for track, each in users.items()})
        chosen: dict[Stay, int] = {}
        seen: set[object] = set()

        def candidates(stay: Stay) -> Iterator[int]:
            on_track: dict[int, list[Stay]] = {}
            for other in present[stay]:
                on_track.setdefault(chosen[other], []).append(other)
            state = (stay, frozenset((kind[track], *on) for track, on in on_track.items()))
            if state in seen:
                return iter(())
            seen.add(state)
            taken = {chosen[other] for other in present[stay] if self._are_rivals(stay, other)}
            return iter(sorted(set(options[stay]) - taken, key=demand.__getitem__))

        trail: list[Iterator[int]] = []
        while len(trail) < len(stays):
            trail.append(candidates(stays[len(trail)]))
            while (choice := next(trail[-1], None)) is None:
                trail.pop()
                if not trail:
                    return None
            stay = stays[len(trail) - 1]
            chosen[stay] = choice
            if self._steps <= 0:
                raise _OutOfStepsError
            self._steps -= 1 + len(present[stay])
        return chosen

    @staticmethod
    def _present_before(stays: Sequence[Stay]) -> dict[Stay, list[Stay]]:
        present: dict[Stay, list[Stay]] = {}
        here: list[Stay] = []
        for stay in stays:
            present[stay] = [other for other in here if other.frees > stay.comes]
            here = [*present[stay], stay]
        return present

    def _without_taken(
        self, choices: Choices, present: Mapping[Stay, Sequence[Stay]]
    ) -> dict[Stay, set[int]]:
        """Deny each stay the tracks that a later rival has no choice but to take."""
        options = {stay: set(tracks) for stay, tracks in choices.items()}
        for stay in reversed(options):
            if len(options[stay]) == 1:
                for other in present[stay]:
                    if self._are_rivals(stay, other):
                        options[other] -= options[stay]
        return options
