"""A station's tracks as the engine's pool, and the stays of vehicles there as its uses."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial

from meetpass.engine.blueprint import MAX_MASK_BITS, Blueprint, Resource, Use
from meetpass.model.closures import closures_during
from meetpass.model.network import Station
from meetpass.solver.lowering.works import close_track

MAX_FITTING_STEPS = 100_000

# There is a use for each train at each place, and this builds one at twice the speed of `Use`.
as_use = partial(tuple.__new__, Use)
REST = Use(0, 0, 0, 0)[Use._fields.index("mask") :]  # the defaults that follow a use's fact


@dataclass(slots=True)
class Stay:
    """A vehicle on one track. ``fact`` is the part of that time which a fixed train settles."""

    use: int
    vehicle: int
    tracks: tuple[int, ...]
    stand_tracks: tuple[int, ...]
    fact: tuple[int, int] | None


class Yard:
    """Collects the stays at one station, and then ``finish`` says which tracks each may use."""

    def __init__(self, station: Station, blueprint: Blueprint) -> None:
        self.station, self.blueprint = station, blueprint
        self.tracks = list(range(len(station.tracks)))  # those in the pool
        capacity = 0 if station.is_halt else len(self.tracks)
        self.pool = blueprint.add_resource(Resource(capacity, exclusive=True))
        self.stays: list[Stay] = []

    def add(
        self,
        events: tuple[int, int],
        gap: int,
        vehicle: int,
        tracks: tuple[tuple[int, ...], tuple[int, ...]],
        fact: tuple[int, int] | None,
    ) -> Stay:
        """``tracks`` are those that it may take, and those that are left if it stands."""
        uses = self.blueprint.uses
        fact = fact and (fact[0], fact[1] + gap)
        stay = Stay(len(uses), vehicle, *tracks, fact)
        self.stays.append(stay)
        excuse = fact if fact and self.station.is_halt else (0, 0)
        uses.append(as_use((self.pool, *events, gap, 0, *excuse, *REST)))
        return stay

    def close_tracks(self, period: int | None, now: int | None) -> None:
        """Each closure is a stay on its own track. Call it once every train has its stays."""
        tracks = self.station.tracks
        if self.station.is_halt or not any(track.closed for track in tracks):
            return
        for stay in self.stays:
            if stay.fact:
                self._keep_open(stay, stay.fact, period)
            use = self.blueprint.uses[stay.use]
            is_there = now is not None and self.blueprint.latest[use.enter] < now
            if is_there and (ends := [end for n in stay.tracks for _, end in tracks[n].closed]):
                excused = use._replace(fact_from=0, fact_to=max(use.fact_to, *ends))
                self.blueprint.uses[stay.use] = excused
        for number, track in enumerate(tracks):
            for interval in track.closed:
                self.stays.append(Stay(len(self.blueprint.uses), -1, (number,), (number,), None))
                close_track(self.blueprint, self.pool, interval, self.station.reuse)

    def finish(self) -> None:
        if self.station.is_halt:
            return
        uses = self.blueprint.uses
        for group in _overlapping([stay for stay in self.stays if stay.fact]):
            if len(group) > 1 and not _can_fit(group, len(self.tracks)):
                self._settle_clash(group)
        everywhere = len(self.tracks)
        if all(len(s.tracks) == len(s.stand_tracks) == everywhere for s in self.stays):
            return
        if everywhere > MAX_MASK_BITS:
            self._narrow()
        bit = {track: 1 << position for position, track in enumerate(self.tracks)}
        mask = cache(lambda tracks: sum(bit.get(track, 0) for track in tracks))
        for stay in self.stays:
            use = uses[stay.use]
            if mask(stay.tracks):
                masks = mask(stay.tracks), mask(stay.stand_tracks)
                use = as_use(use[: -len(REST)] + masks + REST[2:])
            else:  # on a track outside the pool, where it is in nobody's way
                use = use._replace(resource=self.blueprint.add_resource(Resource()))
            uses[stay.use] = use

    def track_of(self, stay: Stay, choices: Sequence[int]) -> int:
        in_pool = self.blueprint.uses[stay.use].resource == self.pool
        return self.tracks[choices[stay.use]] if in_pool else stay.tracks[0]

    def _keep_open(self, stay: Stay, fact: tuple[int, int], period: int | None) -> None:
        """A fixed train takes a track that is open, and is excused where there is none."""
        blueprint, (comes, frees) = self.blueprint, fact

        def open_until(end: int) -> tuple[int, ...]:
            tracks = self.station.tracks
            return tuple(
                n for n in stay.tracks if not closures_during(tracks[n].closed, comes, end, period)
            )

        use = blueprint.uses[stay.use]
        if is_open := open_until(frees - self.station.reuse):
            stay.tracks = stay.stand_tracks = is_open
        # A closure that is shorter than `reuse` starts early, and must not bar a whole fixed stay.
        is_whole = all(blueprint.earliest[e] == blueprint.latest[e] for e in (use.enter, use.leave))
        if not is_open or (is_whole and open_until(frees) != is_open):
            blueprint.uses[stay.use] = use._replace(fact_from=comes, fact_to=frees)

    def _settle_clash(self, group: Sequence[Stay]) -> None:
        """Fixed trains that crowd each other get the tracks that clash least, and are excused."""
        if any(len(stay.tracks) > 1 for stay in group):
            self.blueprint.exact = False  # another choice might suit the other trains better
        placed: dict[int, list[Stay]] = {}
        for stay in sorted(group, key=lambda stay: len(stay.tracks) > 1):
            clashes = {
                t: sum(_overlap(stay, s) for s in placed.get(t, [])[-64:]) for t in stay.tracks
            }
            track = min(clashes, key=clashes.__getitem__)
            placed.setdefault(track, []).append(stay)
            stay.tracks = stay.stand_tracks = (track,)
            start, end = stay.fact or (0, 0)
            use = self.blueprint.uses[stay.use]
            self.blueprint.uses[stay.use] = use._replace(fact_from=start, fact_to=end)

    def _narrow(self) -> None:
        """Keep as many tracks as a mask has bits: first those that some stay cannot do without."""
        needed = sorted(self.stays, key=lambda stay: (bool(stay.fact), len(stay.tracks)))
        tracks = dict.fromkeys(
            t for s in needed if len(s.tracks) < len(self.tracks) for t in s.tracks
        )
        self.tracks = list(dict.fromkeys([*tracks, *self.tracks]))[:MAX_MASK_BITS]
        self.blueprint.resources[self.pool] = Resource(MAX_MASK_BITS, exclusive=True)
        self.blueprint.exact = False


def _overlap(one: Stay, other: Stay) -> int:
    if not one.fact or not other.fact or one.vehicle == other.vehicle:
        return 0
    return max(0, min(one.fact[1] - other.fact[0], other.fact[1] - one.fact[0]))


def _overlapping(facts: list[Stay]) -> Iterator[list[Stay]]:
    """Each run of fixed stays between moments when none is there."""
    group: list[Stay] = []
    empty = 0
    for stay in sorted(facts, key=lambda stay: stay.fact or ()):
        start, end = stay.fact or (0, 0)
        if group and start >= empty:
            yield group
            group = []
        group.append(stay)
        empty = max(empty, end)
    if group:
        yield group


def _can_fit(group: Sequence[Stay], track_count: int) -> bool:
    """Whether some choice of tracks parts all the stays, which are in time order."""
    present: list[list[int]] = []  # for each stay, the earlier ones that it overlaps
    live: list[int] = []
    for position, stay in enumerate(group):
        start = (stay.fact or (0, 0))[0]
        live = [each for each in live if (group[each].fact or (0, 0))[1] > start]
        present.append([each for each in live if _overlap(group[each], stay)])
        if len({group[each].vehicle for each in present[-1]}) >= track_count:
            return False
        live.append(position)
    chosen: list[int] = []
    untried = [list(group[0].tracks)]
    for _ in range(len(group) + MAX_FITTING_STEPS):
        del chosen[len(untried) - 1 :]
        if not untried[-1]:
            untried.pop()
            if not untried:
                break
            continue
        chosen.append(untried[-1].pop())
        if len(chosen) == len(group):
            return True
        taken = {chosen[each] for each in present[len(chosen)]}
        untried.append([track for track in group[len(chosen)].tracks if track not in taken])
    return False
