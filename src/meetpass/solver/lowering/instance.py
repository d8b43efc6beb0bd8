"""An instance as the engine's blueprint: a chain for each vehicle, and one for each closure."""

from collections.abc import Sequence
from statistics import median_low

from meetpass.engine.blueprint import NEVER, Blueprint, Doors, Use
from meetpass.model.collecting import seldom_collecting
from meetpass.model.instance import Instance, Times
from meetpass.rules.book import RuleBook
from meetpass.rules.claims import LAYOVER, Claim, Resource, Sharing, call_of
from meetpass.rules.closure import is_bound_for
from meetpass.rules.fit import list_tracks
from meetpass.solver.lowering.events import Events, find_horizon
from meetpass.solver.lowering.lanes import Lanes, Passage
from meetpass.solver.lowering.pricing import Pricing
from meetpass.solver.lowering.stays import REST, Stay, Yard, as_use
from meetpass.solver.lowering.works import add_closure, add_works


class LoweredInstance:
    """It knows no rule by name: only links, and how each resource is shared."""

    @seldom_collecting
    def __init__(self, instance: Instance) -> None:
        self.instance, self.journeys = instance, instance.journeys
        self.book, horizon = RuleBook(instance), find_horizon(instance)
        first_ready = min((journey.ready for journey in self.journeys), default=0)
        self.pricing = Pricing(instance, horizon - first_ready)
        self.blueprint = blueprint = Blueprint(
            grid=instance.network.resolution,
            pace=median_low([j.unhindered - j.ready for j in self.journeys] or [1]),
            rate=self.pricing.rate,
            emphasis=self.pricing.emphasis,
            floor=self.pricing.floor,
            is_spread=len(instance.network.lines) > 1,
        )
        resources = self._list_resources()
        self.events = Events(self.book, blueprint, horizon)
        self.lanes = Lanes(self.book, blueprint, resources)
        self.yards = {
            resource: Yard(instance.network.stations[resource.station], blueprint)
            for resource in resources
            if resource.sharing is Sharing.TRACKS and resource.station is not None
        }
        self._closes_stations = any(r.closed and r.station is not None for r in resources)
        self._stays: list[dict[int, tuple[Yard, Stay]]] = [{} for _ in self.journeys]  # by call
        for vehicle in instance.vehicles():
            for train in vehicle:
                self._add_train(train)
            blueprint.end_chain()
        self.events.finish()
        self.trains_end = len(blueprint.earliest)
        for resource, lane in self.lanes.of.items():
            for interval in resource.closed:
                add_closure(blueprint, lane, interval, resource.station is not None)
        for resource, lane in self.lanes.of.items():
            if resource.during:
                section = instance.network.sections[resource.sections[0]]
                add_works(blueprint, lane, section, resource.during)
        if instance.now is not None:
            self._excuse_past(instance.now)
        for yard in self.yards.values():
            yard.close_tracks(instance.period, instance.now)
            yard.finish()

    def lift(self, times: Sequence[int], tracks: Sequence[int]) -> list[Times]:
        """Each train's times, from the time of each event and the track of each use."""
        lifted = []
        for train, (origin, stays) in enumerate(zip(self.events.origin, self._stays, strict=True)):
            taken: list[int | None] = [None] * len(self.journeys[train].calls)
            for k, (yard, stay) in stays.items():
                taken[k] = yard.track_of(stay, tracks)
            clock = tuple(times[origin : self.events.last(train) + 1])
            lifted.append(Times(clock, tuple(taken), self.instance.times[train].estimated))
        return lifted

    def lower_times(self) -> list[int]:
        """The time of each event in the instance's own times."""
        return self.events.times_of([times.clock for times in self.instance.times])

    def _list_resources(self) -> list[Resource]:
        """A few trains on a large network need only those that they claim."""
        book, resources = self.book, [each for rule in self.book.rules for each in rule.resources]
        if len(self.instance.network.lines) == 1:
            return resources
        groups = [*map(book.along, {j.legs for j in self.journeys})]
        groups += map(book.layover, range(len(self.journeys)))
        claimed = {claim.resource for claims in groups for claim in claims}
        return [each for each in resources if each in claimed]

    def _add_train(self, train: int) -> None:
        journey, uses = self.journeys[train], self.blueprint.uses
        self.events.add(train)
        origin, always = self.events.origin[train], NEVER * journey.fixed
        if not journey.fixed:
            self.blueprint.terms.append(self.pricing.term(journey, self.events.last(train)))
        excused = self._bound_for(train)
        for lane, enter, leave, gap, side, is_timed, claim in self.lanes.along(journey.legs):
            since, until = 0, always
            if excused and (lane, enter) in excused:
                until = NEVER
            elif always and is_timed:
                since, until = self._fact(origin + enter, origin + leave, claim.least_gap)
            if claim.doors:
                self._add_doors(self.book.held_on(train, claim))
            uses.append(
                as_use((lane, origin + enter, origin + leave, gap, side, since, until, *REST))
            )
        if journey.after is not None:
            for passage in self.lanes.merged(self.book.layover(train)):
                self._add_layover(journey.after, train, passage, passage[:2] in excused)
        for resource, enter, leave, gap, _, _ in self.book.claims(train):
            if (yard := self.yards.get(resource)) is None:
                continue
            if enter == LAYOVER and journey.after is not None:
                self._add_turn(yard, journey.after, train, gap)
                continue
            events, k = (origin + enter, origin + leave), call_of(enter)
            fact_times = self._fact(*events, 0) if journey.fixed else None
            tracks = list_tracks(self.instance, train, k)
            self._stays[train][k] = yard, yard.add(events, gap, journey.vehicle, tracks, fact_times)

    def _bound_for(self, train: int) -> set[tuple[int, int]]:
        """The lane and first event of each stay that a station's closures no longer bind."""
        is_possible = self._closes_stations and self.instance.now is not None
        return {
            (self.lanes.of[claim.resource], claim.enter)
            for claim in (self.book.claims(train) if is_possible else ())
            if claim.resource.closed and is_bound_for(self.instance, train, claim)
        }

    def _fact(self, enter: int, leave: int, gap: int) -> tuple[int, int]:
        return self.blueprint.earliest[enter], self.blueprint.earliest[leave] + gap

    def _add_layover(self, before: int, train: int, passage: Passage, is_excused: bool) -> None:
        leaves, time = self.events.origin[train], self.blueprint.earliest
        fixed_in, fixed_out = self.journeys[before].fixed, self.journeys[train].fixed
        if fixed_in and fixed_out and time[leaves] < time[leaves - 1]:
            return
        fact = (0, NEVER * is_excused)
        if (fixed_in or fixed_out) and not is_excused:
            fact = self._fact(leaves - fixed_in, leaves - 1 + fixed_out, passage.claim.least_gap)
        use = Use(passage.lane, leaves - 1, leaves, passage.gap, passage.side, *fact)
        if passage.claim.doors:
            self._add_doors(passage.claim)
        self.blueprint.uses.append(use)

    def _add_doors(self, claim: Claim) -> None:
        """Those of the use that is added next."""
        assert claim.doors is not None
        self.blueprint.doors[len(self.blueprint.uses)] = Doors(*claim.doors)

    def _add_turn(self, yard: Yard, before: int, train: int, gap: int) -> None:
        """One stay covers the arrival and the departure, unless fixed trains say otherwise."""
        leaves, time = self.events.origin[train], self.blueprint.earliest
        vehicle, end = self.journeys[train].vehicle, len(self.journeys[before].legs)
        fixed_in, fixed_out = self.journeys[before].fixed, self.journeys[train].fixed
        tracks_in = list_tracks(self.instance, before, end)[0]
        tracks_out = list_tracks(self.instance, train, 0)[0]
        shared = tuple(track for track in tracks_in if track in tracks_out)

        def add(ends: tuple[int, int], on: tuple[int, ...], known: tuple[int, int] | None) -> Stay:
            return yard.add(ends, gap, vehicle, (on, on), known and self._fact(*known, 0))

        if fixed_in and fixed_out and (not shared or time[leaves] < time[leaves - 1]):
            ends = (leaves - 1, leaves - (time[leaves] < time[leaves - 1]))
            self._stays[before][end] = yard, add(ends, tracks_in, ends)
            self._stays[train][0] = yard, add((leaves, leaves), tracks_out, (leaves, leaves))
            return
        if not shared:  # the fixed train is on a track that the other may not use
            self.events.forbid(leaves - fixed_out)
        known = (leaves - fixed_in, leaves - 1 + fixed_out) if fixed_in or fixed_out else None
        stay = add((leaves - 1, leaves), shared or tracks_in, known)
        self._stays[before][end] = self._stays[train][0] = yard, stay

    def _excuse_past(self, now: int) -> None:
        """What is over is a fact, and a train that is on a section when it closes finishes it."""
        lanes = self.lanes.of.items()
        closing = {lane for each, lane in lanes if each.sections and (each.closed or each.during)}
        uses, earliest = self.blueprint.uses, self.blueprint.earliest
        for position, use in enumerate(uses):
            settled = use.enter if use.resource in closing else use.leave
            if earliest[settled] < now and settled < self.trains_end:
                uses[position] = use._replace(fact_from=0, fact_to=max(now, use.fact_to))
