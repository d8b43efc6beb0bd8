"""The copies of a clock-face pattern, laid out as an ordinary timetable."""

from dataclasses import replace

from meetpass.model.closures import StationClosure, list_station_closures, with_station_closures
from meetpass.model.errors import InputError, Place
from meetpass.model.instance import Instance
from meetpass.model.journey import Journey
from meetpass.model.limits import MAX_CALLS, MAX_PERIODS
from meetpass.model.network import Intervals, Network, merge_intervals


class Copies:
    """Copy 0 of each vehicle starts in the period from ``start``, whatever hour its file gives.

    ``offsets[train]`` leads from a train's own times to those of its copy 0. Copies whose numbers
    differ by more than ``reach`` are never within a margin of each other.
    """

    def __init__(self, pattern: Instance) -> None:
        assert pattern.period is not None
        self.pattern, self.period = pattern, pattern.period
        spans: dict[int, tuple[int, int]] = {}
        for times, journey in zip(pattern.times, pattern.journeys, strict=True):
            own = times.clock or (journey.ready, journey.unhindered)
            clock = [*own, *spans.get(journey.vehicle, ())]
            spans[journey.vehicle] = min(clock), max(clock)
        self.start = min(spans.values(), default=(0, 0))[0] // self.period * self.period
        offsets = {v: -((s[0] - self.start) // self.period) * self.period for v, s in spans.items()}
        self.offsets = [offsets[journey.vehicle] for journey in pattern.journeys]
        end = max((span[1] + offsets[vehicle] for vehicle, span in spans.items()), default=0)
        self.reach = (end + pattern.network.widest_margin - self.start) // self.period

    def lay_out(self, numbers: range) -> Instance:
        """These copies, one after another, under their trains' own ids."""
        pattern, count = self.pattern, len(self.pattern.journeys)
        calls = sum(len(journey.calls) for journey in pattern.journeys)
        if self.reach > 4 * MAX_PERIODS or len(numbers) * calls > MAX_CALLS:
            raise InputError(
                f"the trains' times and margins stretch over {self.reach:,} periods, "
                "which is too many to check.",
                place=Place().at("period"),
                fix="Give the period in minutes, such as 60.",
            )
        times, journeys = [], []
        for place, number in enumerate(numbers):
            for train, journey in enumerate(pattern.journeys):
                shift = self.offsets[train] + number * self.period
                times.append(pattern.times[train].shifted(shift))
                journeys.append(_renumbered(journey, place * count, shift))
        # A connection joins the trains' own times, and so perhaps copies of different numbers.
        connections = tuple(
            replace(each, feeder=each.feeder + place * count, onward=each.onward + later * count)
            for each in pattern.connections
            for laps in [(self.offsets[each.feeder] - self.offsets[each.onward]) // self.period]
            for place in range(len(numbers))
            if 0 <= (later := place + laps) < len(numbers)
        )
        start, end = (self.start + n * self.period for n in (numbers[0], numbers.stop + self.reach))
        return Instance(
            network=with_closures(pattern.network, self.period, start, end),
            journeys=tuple(journeys),
            times=tuple(times),
            connections=connections,
            objective=pattern.objective,
        )


def repeat_closures(closed: Intervals, period: int, start: int, end: int) -> Intervals:
    """Every copy of the closures that touches the time from ``start`` to ``end``."""
    return merge_intervals(
        (closes + n * period, opens + n * period)
        for closes, opens in closed
        for n in range(-((opens - start) // period), (end - closes) // period + 1)
    )


def with_closures(network: Network, period: int, start: int, end: int) -> Network:
    """The network with its closures in every period from ``start`` to ``end``."""
    sections = (
        replace(each, closed=repeat_closures(each.closed, period, start, end))
        for each in network.sections
    )
    at_stations = (
        StationClosure(station, track, *interval)
        for station, track, closes, opens in list_station_closures(network)
        for interval in repeat_closures(((closes, opens),), period, start, end)
    )
    return with_station_closures(replace(network, sections=tuple(sections)), at_stations)


def _renumbered(journey: Journey, by: int, shift: int) -> Journey:
    calls = journey.calls
    if any(call.not_before for call in calls):
        calls = tuple(replace(c, not_before=c.not_before and c.not_before + shift) for c in calls)
    return replace(
        journey,
        calls=calls,
        after=None if journey.after is None else journey.after + by,
        successor=None if journey.successor is None else journey.successor + by,
        vehicle=journey.vehicle + by,
    )
