"""The copies of a clock-face pattern, laid out as an ordinary timetable."""

from dataclasses import replace

from meetpass.document.entries import Timing
from meetpass.document.scenario import Scenario
from meetpass.model.errors import InputError
from meetpass.model.journey import Journey
from meetpass.model.limits import MAX_CALLS, MAX_PERIODS
from meetpass.model.line import Line, merge_intervals


class Copies:
    """Copy 0 of each vehicle starts in the period from ``start``, whatever hour its file gives.

    ``offsets[train]`` leads from a train's own times to those of its copy 0. Copies whose numbers
    differ by more than ``reach`` are never within a margin of each other.
    """

    def __init__(self, pattern: Scenario) -> None:
        assert pattern.period is not None
        self.pattern, self.period = pattern, pattern.period
        spans: dict[int, tuple[int, int]] = {}
        for train, journey in zip(pattern.trains, pattern.journeys, strict=True):
            times = [time for timing in train.times for time in (timing.comes, timing.goes)]
            times = [
                *(times or (journey.ready, journey.unhindered)),
                *spans.get(journey.vehicle, ()),
            ]
            spans[journey.vehicle] = min(times), max(times)
        self.start = min(spans.values(), default=(0, 0))[0] // self.period * self.period
        offsets = {v: -((s[0] - self.start) // self.period) * self.period for v, s in spans.items()}
        self.offsets = [offsets[journey.vehicle] for journey in pattern.journeys]
        end = max((span[1] + offsets[vehicle] for vehicle, span in spans.items()), default=0)
        self.reach = (end + widest_margin(pattern.line) - self.start) // self.period

    def lay_out(self, numbers: range) -> Scenario:
        """These copies, one after another, under their trains' own ids. No file could hold it."""
        pattern, count = self.pattern, len(self.pattern.trains)
        calls = sum(len(journey.calls) for journey in pattern.journeys)
        if self.reach > 4 * MAX_PERIODS or len(numbers) * calls > MAX_CALLS:
            raise InputError(
                f"period: the trains' times and margins stretch over {self.reach:,} periods, "
                "which is too many to check. Give the period in minutes, such as 60."
            )
        trains, journeys = [], []
        for place, number in enumerate(numbers):
            for train, journey, offset in zip(
                pattern.trains, pattern.journeys, self.offsets, strict=True
            ):
                shift = offset + number * self.period
                trains.append(replace(train, times=shifted(train.times, shift)))
                journeys.append(_renumbered(journey, place * count, shift))
        laid_out = replace(pattern, period=None, trains=tuple(trains), result=None)
        start, end = (self.start + n * self.period for n in (numbers[0], numbers.stop + self.reach))
        line = with_closures(pattern.line, self.period, start, end)
        vars(laid_out).update(line=line, journeys=tuple(journeys))
        return laid_out


def widest_margin(line: Line) -> int:
    """Trains that are further apart than this break no rule."""
    margins = [max(station.crossing, station.reuse) for station in line.stations]
    return max(margins + [max(section.headway, section.clearance) for section in line.sections])


def shifted(times: tuple[Timing, ...], shift: int) -> tuple[Timing, ...]:
    def later(time: int | None) -> int | None:
        return None if time is None else time + shift

    return tuple(Timing(t.at, later(t.arr), later(t.dep), t.track, t.estimated) for t in times)


def repeat_closures(
    closed: tuple[tuple[int, int], ...], period: int, start: int, end: int
) -> tuple[tuple[int, int], ...]:
    """Every copy of the closures that touches the time from ``start`` to ``end``."""
    copies = (
        (closes + n * period, opens + n * period)
        for closes, opens in closed
        for n in range(-((opens - start) // period), (end - closes) // period + 1)
    )
    return merge_intervals(list(copies))


def with_closures(line: Line, period: int, start: int, end: int) -> Line:
    """The line with its closures in every period from ``start`` to ``end``."""
    sections = (
        replace(each, closed=repeat_closures(each.closed, period, start, end))
        for each in line.sections
    )
    return replace(line, sections=tuple(sections))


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
