"""A cancelled train does not run, or ends as soon as it can."""

from collections.abc import Collection
from dataclasses import replace

from meetpass.model.instance import Instance, Times
from meetpass.model.journey import Connection, Journey
from meetpass.rules.fit import has_room
from meetpass.rules.running import list_stands


class Cancelling:
    """``day`` keeps every train's position, but nothing in it leads to those that are ``gone``."""

    def __init__(self, timetable: Instance, cancelled: Collection[int], now: int) -> None:
        self._before, self._stations = timetable, timetable.network.stations
        self.gone = {train for train in cancelled if timetable.times[train].clock[0] >= now}
        self.warnings: list[str] = []
        self._journeys, self._times = list(timetable.journeys), list(timetable.times)
        for train in cancelled:
            self._change(train, successor=None)
            if train not in self.gone:
                self._cut_short(train, now)
            elif (before := timetable.journeys[train].after) is not None:
                self._change(before, successor=None)
                self._change(train, after=None)
        for train, journey in enumerate(timetable.journeys):
            if train not in self.gone and journey.after is not None and journey.after in cancelled:
                self._find_vehicle(train, journey.after)
                if self._journeys[train].after is None:
                    self._start_afresh(train)
        self.day = replace(
            timetable,
            journeys=tuple(self._journeys),
            times=tuple(self._times),
            connections=tuple(filter(self._survives, timetable.connections)),
        )

    def _change(self, train: int, **keys: int | None) -> None:
        self._journeys[train] = replace(self._journeys[train], **keys)  # type: ignore[arg-type]

    def _start_afresh(self, train: int) -> None:
        """With no vehicle to come in, a train starts on a track whose ``entry`` is behind it."""
        journey, times = self._journeys[train], self._times[train]
        origin, end = journey.calls[0], self._before.network.comes_by(journey.legs, 0)
        entered = self._stations[origin.station].tracks_from(end)
        tracks = tuple(track for track in origin.stand_tracks if track in entered)
        if tracks and tracks != origin.stand_tracks:
            origin = replace(origin, stand_tracks=tracks)
            self._journeys[train] = replace(journey, calls=(origin, *journey.calls[1:]))
            if times.tracks[0] not in tracks:
                self._times[train] = times.on_track(0, tracks[0])

    def _cut_short(self, train: int, now: int) -> None:
        journey, times = self._journeys[train], self._times[train]
        for k, call in enumerate(journey.calls[:-1]):
            can_stand = call.booked or has_room(self._before.network, journey, call)
            if times.goes(k) >= now and can_stand:
                break
        else:
            return
        end = replace(call, booked=True, dwell=0, not_before=0)
        self._times[train] = ended_at(k, journey, times)
        if not self._before.stands(train, k) and times.tracks[k] not in (None, *call.stand_tracks):
            self._times[train] = self._times[train].on_track(k, call.stand_tracks[0])
        self._journeys[train] = replace(
            journey,
            calls=(*journey.calls[:k], end),
            legs=journey.legs[:k],
            runs=journey.runs[:k],
            not_after=None,
        )

    def _find_vehicle(self, train: int, lost: int) -> None:
        """It takes over from the last train of its vehicle that runs, if that ends in its place."""
        before: int | None = lost
        while before is not None and before in self.gone:
            before = self._before.journeys[before].after
        origin = self._journeys[train].calls[0].station
        # Where tracks are few, a vehicle that waits for hours would block the station.
        can_wait = before == lost or not self._stations[origin].tracks
        if before is not None and self._journeys[before].calls[-1].station == origin and can_wait:
            self._change(before, successor=train)
            self._change(train, after=before)
            return
        self._change(train, after=None)
        self.warnings.append(
            f"{self._journeys[train].id} needs a vehicle at {self._stations[origin].name}, as "
            f"{self._journeys[lost].id} is cancelled. It is planned as if it had one."
        )

    def _survives(self, connection: Connection) -> bool:
        """A warning names one that does not."""
        feeder, onward = self._journeys[connection.feeder], self._journeys[connection.onward]
        if connection.feeder in self.gone or connection.feeder_call > len(feeder.legs):
            lost = feeder
        elif connection.onward in self.gone or connection.onward_call >= len(onward.legs):
            lost = onward
        else:
            return True
        call = self._before.journeys[connection.onward].calls[connection.onward_call]
        self.warnings.append(
            f"The connection from {feeder.id} to {onward.id} at "
            f"{self._stations[call.station].name} is dropped, as {lost.id} is cancelled."
        )
        return False


def ended_at(k: int, journey: Journey, times: Times) -> Times:
    """The times of a train that ends at its call ``k``, with the time that it takes to stop."""
    arrives = times.comes(k) + journey.brake * (not list_stands(journey, times)[k])
    estimated = frozenset(call for call in times.estimated if call <= k)
    return Times((*times.clock[: 2 * k - 1], arrives), times.tracks[: k + 1], estimated)
