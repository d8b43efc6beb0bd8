"""A scenario as the engine's blueprint: a chain for each vehicle, and one for each closure."""

from collections.abc import Sequence
from statistics import median_low

from meetpass.document.entries import Timing
from meetpass.document.scenario import Scenario
from meetpass.engine.blueprint import NEVER, Blueprint, Gate, Use
from meetpass.model.journey import Call, Journey
from meetpass.model.times import round_up
from meetpass.model.underway import Underway, Windowed
from meetpass.solver.lowering.lanes import Lanes
from meetpass.solver.lowering.pricing import Pricing
from meetpass.solver.lowering.stays import Stay, Yard
from meetpass.solver.lowering.works import add_works


class LoweredScenario:
    """A train's events are its departure, an arrival and a departure at each call, and its arrival.

    So it arrives at call ``k`` at event ``origin + 2k - 1``, and leaves at ``origin + 2k``.
    """

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.line, self.journeys = scenario, scenario.line, scenario.journeys
        self.horizon = _horizon(scenario)
        first_ready = min((journey.ready for journey in self.journeys), default=0)
        self.pricing = Pricing(scenario, self.horizon - first_ready)
        self.blueprint = Blueprint(
            grid=self.line.resolution,
            pace=median_low([j.unhindered - j.ready for j in self.journeys] or [1]),
            rate=self.pricing.rate,
            emphasis=self.pricing.emphasis,
            floor=self.pricing.floor,
        )
        self.lanes = Lanes(self.line, self.blueprint)
        self.yards = [Yard(s, self.blueprint) if s.tracks else None for s in self.line.stations]
        self.origin = [0] * len(self.journeys)
        self.stays: list[list[Stay | None]] = [[None] * len(j.calls) for j in self.journeys]
        for train, journey in enumerate(self.journeys):
            if journey.after is None:
                self._add_vehicle(train)
        self._add_closures()
        for position, pool in self.lanes.one_track.items():
            add_works(self.blueprint, pool, self.line.sections[position])
        if isinstance(scenario, Underway):
            self._hold_past(scenario.now)
        if isinstance(scenario, Windowed):
            self._keep_window(scenario)
        for yard in filter(None, self.yards):
            yard.finish()

    def lift(self, times: Sequence[int], tracks: Sequence[int]) -> list[tuple[Timing, ...]]:
        """Each train's ``times``, from the time of each event and the track of each use."""
        lifted = []
        for journey, origin, stays in zip(self.journeys, self.origin, self.stays, strict=True):
            clock = [None, *times[origin : origin + 2 * len(journey.runs)], None]
            timings = []
            for k, (call, stay) in enumerate(zip(journey.calls, stays, strict=True)):
                yard = self.yards[call.station]
                track = yard.track_of(stay, tracks) if yard and stay else None
                name = self.line.stations[call.station].name
                timings.append(Timing(name, clock[2 * k], clock[2 * k + 1], track))
            lifted.append(tuple(timings))
        return lifted

    def lower_times(self) -> list[int]:
        """The time of each event in the scenario's own ``times``."""
        times = list(self.blueprint.earliest)
        for train, origin in zip(self.scenario.trains, self.origin, strict=True):
            clock = _clock(train.times)
            times[origin : origin + len(clock)] = clock
        return times

    def _add_vehicle(self, first: int) -> None:
        train: int | None = first
        while train is not None:
            journey = self.journeys[train]
            self.origin[train] = len(self.blueprint.earliest)
            if journey.fixed:
                self._add_fixed_events(train)
            else:
                self._add_events(journey)
            self._add_lanes(train)
            self._add_stays(train)
            train = journey.successor
        self.blueprint.end_chain()

    def _add_fixed_events(self, train: int) -> None:
        journey, clock = self.journeys[train], _clock(self.scenario.trains[train].times)
        least = -NEVER
        if journey.after is not None:
            was_fixed = self.journeys[journey.after].fixed
            least = min(0, clock[0] - self.blueprint.earliest[-1]) if was_fixed else journey.turn
        for time in clock:
            self.blueprint.add_event(time, time, least)
            least = 0

    def _add_events(self, journey: Journey) -> None:
        blueprint, grid, horizon = self.blueprint, self.line.resolution, self.horizon
        if journey.after is None:
            blueprint.add_event(journey.ready, horizon)
        else:  # a fixed arrival may be off the grid
            turned = round_up(blueprint.earliest[-1] + journey.turn, grid)
            blueprint.add_event(max(journey.ready, turned), horizon, journey.turn)
        calls, accelerate, brake = journey.calls, journey.accelerate, journey.brake
        may_stand = [call.booked or self._may_wait(journey, call) for call in calls]
        for k, run in enumerate(journey.runs, 1):
            call = calls[k]
            least = run + accelerate * calls[k - 1].booked + brake * call.booked
            most = run + accelerate * may_stand[k - 1] + brake * may_stand[k]
            arrival = blueprint.add_event(0, horizon, least, most)
            if k == len(journey.runs):
                break
            wait = NEVER if journey.max_wait is None else call.dwell + journey.max_wait
            blueprint.add_event(call.not_before, horizon, call.dwell, wait * may_stand[k])
            if may_stand[k] and not call.booked:
                matters = bool(accelerate or brake) or call.stand_tracks != call.pass_tracks
                blueprint.gates.append(Gate(arrival, brake, accelerate, matters))
        if journey.not_after is not None:
            blueprint.latest[arrival] = min(horizon, journey.not_after)
        blueprint.terms.append(self.pricing.term(journey, arrival))

    def _may_wait(self, journey: Journey, call: Call) -> bool:
        return journey.max_wait != 0 and bool(call.stand_tracks)

    def _add_lanes(self, train: int) -> None:
        journey, origin, uses = self.journeys[train], self.origin[train], self.blueprint.uses
        calls, always = journey.calls, NEVER * journey.fixed
        for each in self.lanes.passages(calls[0].station, calls[-1].station):
            enter, leave = origin + 2 * each.start, origin + 2 * each.end - 1
            fact = self._fact(enter, leave, each.gap) if always and each.is_timed else (0, always)
            uses.append(Use(each.lane, enter, leave, each.gap, each.side, *fact))
        side = int(journey.direction < 0)
        for k, call in enumerate(calls[1:], 1):
            if call.station in self.lanes.crossings:
                arrival, gap = origin + 2 * k - 1, self.line.stations[call.station].crossing
                lane = self.lanes.crossings[call.station]
                uses.append(Use(lane, arrival, arrival, gap, side, 0, always))
        if journey.after is not None and (block := self.lanes.block_around(calls[0].station)):
            self._add_layover(journey, origin, *block)

    def _add_layover(self, journey: Journey, origin: int, lane: int, clearance: int) -> None:
        """A vehicle that turns at a halt holds the block meanwhile."""
        assert journey.after is not None
        before, time = self.journeys[journey.after], self.blueprint.earliest
        if before.fixed and journey.fixed and time[origin] < time[origin - 1]:
            return
        fact = (0, 0)
        if before.fixed or journey.fixed:
            fact = self._fact(origin - before.fixed, origin - 1 + journey.fixed, clearance)
        self.blueprint.uses.append(Use(lane, origin - 1, origin, clearance, 0, *fact))

    def _fact(self, enter: int, leave: int, gap: int) -> tuple[int, int]:
        return self.blueprint.earliest[enter], self.blueprint.earliest[leave] + gap

    def _add_stays(self, train: int) -> None:
        journey, origin = self.journeys[train], self.origin[train]
        last = len(journey.runs)
        for k, call in enumerate(journey.calls):
            yard = self.yards[call.station]
            if yard is None or (k == last and journey.successor is not None):
                continue
            if k == 0 and journey.after is not None:
                self._add_turn(yard, journey.after, train)
                continue
            events = (origin + max(2 * k - 1, 0), origin + min(2 * k, 2 * last - 1))
            tracks = self._tracks(train, k)
            stand_tracks = tracks if journey.fixed or call.booked else call.stand_tracks or tracks
            fact = self._fact(*events, 0) if journey.fixed else None
            self.stays[train][k] = yard.add(events, journey.vehicle, tracks, stand_tracks, fact)

    def _add_turn(self, yard: Yard, before: int, train: int) -> None:
        """One stay covers the arrival and the departure, unless fixed trains say otherwise."""
        leaves, time = self.origin[train], self.blueprint.earliest
        vehicle = self.journeys[train].vehicle
        fixed_in, fixed_out = self.journeys[before].fixed, self.journeys[train].fixed
        tracks_in, tracks_out = self._tracks(before, -1), self._tracks(train, 0)
        shared = tuple(track for track in tracks_in if track in tracks_out)
        if fixed_in and fixed_out and (not shared or time[leaves] < time[leaves - 1]):
            ends = (leaves - 1, leaves - (time[leaves] < time[leaves - 1]))
            stay = yard.add(ends, vehicle, tracks_in, tracks_in, self._fact(*ends, 0))
            self.stays[before][-1] = stay
            fact = self._fact(leaves, leaves, 0)
            self.stays[train][0] = yard.add((leaves, leaves), vehicle, tracks_out, tracks_out, fact)
            return
        if not shared:  # the fixed train is on a track that the other may not use
            self.blueprint.latest[leaves - fixed_out] = -1
            shared = tracks_in
        known = None
        if fixed_in or fixed_out:
            known = self._fact(leaves - fixed_in, leaves - 1 + fixed_out, 0)
        stay = yard.add((leaves - 1, leaves), vehicle, shared, shared, known)
        self.stays[before][-1] = self.stays[train][0] = stay

    def _tracks(self, train: int, k: int) -> tuple[int, ...]:
        journey = self.journeys[train]
        call = journey.calls[k]
        if not journey.fixed and not self._has_reached(train, k):
            return call.stand_tracks if call.booked else call.pass_tracks
        timing = self.scenario.trains[train].times[k]
        names = [track.name for track in self.line.stations[call.station].tracks]
        if timing.track is not None:
            return (names.index(timing.track),)
        stands = call.booked or timing.goes > timing.comes
        return (call.stand_tracks if stands else call.pass_tracks) or tuple(range(len(names)))

    def _has_reached(self, train: int, k: int) -> bool:
        scenario = self.scenario
        return (
            isinstance(scenario, Underway) and scenario.trains[train].times[k].comes < scenario.now
        )

    def _hold_past(self, now: int) -> None:
        earliest, latest = self.blueprint.earliest, self.blueprint.latest
        resumes = round_up(now, self.line.resolution)
        for train, origin in zip(self.scenario.trains, self.origin, strict=True):
            for event, time in enumerate(() if train.fixed else _clock(train.times), origin):
                if time < now:
                    earliest[event] = latest[event] = time
                else:
                    earliest[event] = max(earliest[event], resumes)
        # What is over is a fact, and a train that is on a section when it closes finishes it.
        closures = {*self.lanes.closures.values(), *self.lanes.one_track.values()}
        uses, trains_end = self.blueprint.uses, sum(2 * len(j.runs) for j in self.journeys)
        for position, use in enumerate(uses):
            settled = use.enter if use.resource in closures else use.leave
            if settled <= trains_end and earliest[settled] < now:
                uses[position] = use._replace(fact_from=0, fact_to=max(now, use.fact_to))

    def _keep_window(self, scenario: Windowed) -> None:
        earliest, latest = self.blueprint.earliest, self.blueprint.latest
        leaves, arrives = self.origin[-1], self.origin[-1] + 2 * len(self.journeys[-1].runs) - 1
        latest[leaves] = min(latest[leaves], scenario.leaves_by)
        earliest[arrives] = round_up(scenario.arrives_from, self.line.resolution)

    def _add_closures(self) -> None:
        for position, lane in self.lanes.closures.items():
            for closes, opens in self.line.sections[position].closed:
                start = self.blueprint.add_event(closes, closes)
                end = self.blueprint.add_event(opens, opens, 0)
                self.blueprint.uses.append(Use(lane, start, end, 0, 1, 0, NEVER))
                self.blueprint.end_chain()


def _clock(times: Sequence[Timing]) -> list[int]:
    return [time for timing in times for time in (timing.arr, timing.dep) if time is not None]


def _horizon(scenario: Scenario) -> int:
    """Later than any event that is as early as its order allows: no path is longer than this."""
    line, journeys = scenario.line, scenario.journeys
    set_times = [0, *(section.closed[-1][1] for section in line.sections if section.closed)]
    set_times += [section.one_track[-1][1] for section in line.sections if section.one_track]
    set_times += [train.times[-1].comes for train in scenario.trains if train.fixed]
    set_times += [scenario.now] if isinstance(scenario, Underway) else []
    set_times += [scenario.arrives_from] if isinstance(scenario, Windowed) else []
    set_times += [journey.unhindered for journey in journeys]
    margins = [max(station.crossing, station.reuse) for station in line.stations]
    margins += [max(section.headway, section.clearance) for section in line.sections]
    margin = 2 * (max(margins) + line.resolution)
    return max(set_times) + sum(
        j.turn + j.unhindered - j.ready + len(j.calls) * (j.accelerate + j.brake + margin)
        for j in journeys
    )
