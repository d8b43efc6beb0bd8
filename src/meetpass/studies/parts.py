"""What the studies of a finished timetable do with its instance."""

import time
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any

from meetpass.engine.search import Limits
from meetpass.model.conflicts import Conflict
from meetpass.model.instance import Instance, Solution
from meetpass.model.journey import Journey
from meetpass.model.unhindered import unhindered_clock
from meetpass.solver.clock import Clock
from meetpass.solver.instance import search_instance
from meetpass.solver.options import Options

_TO_CHOOSE_TRACKS = Options(work=20_000, workers=1)
_TO_INSERT = 0.2  # seconds, however short the limit
_UNHINDERED_BY = ("ready", "calls", "runs", "accelerate", "brake")


def attempt(instance: Instance, options: Options) -> Solution:
    """The best timetable found, or a ``NoTimetableError`` that says only whether it is proved."""
    return search_instance(instance, Clock(options), explain=False)


def improve(instance: Instance, options: Options) -> Solution:
    """The same where the caller has a timetable already, so that it may give up on time."""
    return search_instance(instance, _OptionalClock(options), explain=False)


def repair(instance: Instance, anew: Collection[int] | None, options: Options) -> Solution:
    """Likewise for a few trains, in a moment. It starts by inserting some ``anew``."""
    return search_instance(instance, _MomentClock(options), explain=False, anew=anew)


class _OptionalClock(Clock):
    """On a full line, the search for one train's path can take many seconds, and find none."""

    def limits(self, *args: Any, **keys: Any) -> Limits:
        limits, at_least = self._limits(*args, **keys), time.monotonic() + _TO_INSERT
        return replace(
            limits, gives_up=lambda: time.monotonic() > at_least and limits.is_out_of_time()
        )

    def _limits(self, *args: Any, **keys: Any) -> Limits:
        return super().limits(*args, **keys)


class _MomentClock(_OptionalClock):
    """The usual margin for finishing would leave a search of a tenth of a second no time at all."""

    def _limits(self, *args: Any, **keys: Any) -> Limits:
        limits = super()._limits(*args, **keys)
        return replace(limits, deadline=self.end and self.end - self.elapsed)


def revised(journey: Journey, **changes: Any) -> Journey:
    """The journey with other keys, and the unhindered arrival that follows from them."""
    keys = [changes.get(key, getattr(journey, key)) for key in _UNHINDERED_BY]
    changes["unhindered"] = unhindered_clock(*keys)[-1]
    return replace(journey, **changes)


def list_trains(instance: Instance, conflicts: Iterable[Conflict]) -> list[int]:
    """The trains that are in some conflict."""
    names = {name for conflict in conflicts for name in conflict.trains}
    return [train for train, journey in enumerate(instance.journeys) if journey.id in names]


def as_facts(timetable: Instance, fixed: bool = True) -> Instance:
    """The timetable with every train fixed, or else with none."""
    journeys = (j if j.fixed == fixed else replace(j, fixed=fixed) for j in timetable.journeys)
    return replace(timetable, journeys=tuple(journeys))


def lacks_tracks(timetable: Instance) -> bool:
    """Whether some train names no track at a station that has them."""
    stations = timetable.network.stations
    return any(
        track is None and stations[call.station].tracks
        for journey, times in zip(timetable.journeys, timetable.times, strict=True)
        if None in times.tracks
        for call, track in zip(journey.calls, times.tracks, strict=True)
    )


def with_tracks(timetable: Instance) -> Instance:
    """The timetable with a track named wherever a station has tracks."""
    if not lacks_tracks(timetable):
        return timetable
    return timetable.with_times(repair(as_facts(timetable), (), _TO_CHOOSE_TRACKS).timetable.times)


def list_spans(timetable: Instance) -> list[tuple[int, int]]:
    """When each train can be in the way, with its vehicle's layovers and the widest margin."""
    margin, times, spans = timetable.network.widest_margin, timetable.times, []
    for own, journey in zip(times, timetable.journeys, strict=True):
        ends = [own.clock[0], own.clock[-1]]
        ends += [] if journey.after is None else [times[journey.after].clock[-1]]
        ends += [] if journey.successor is None else [times[journey.successor].clock[0]]
        spans.append((min(ends) - margin, max(ends) + margin))
    return spans


def during(spans: Sequence[tuple[int, int]], start: int, end: int) -> list[int]:
    """The trains whose spans reach into these times."""
    return [train for train, (first, last) in enumerate(spans) if first <= end and start <= last]
