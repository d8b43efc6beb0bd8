"""A train stands only on a track that allows it and is long enough. It may pass on the main."""

from collections.abc import Iterator

from meetpass.model.instance import Instance
from meetpass.model.journey import Call, Journey
from meetpass.model.network import Network
from meetpass.rules.claims import Link, Rule, arrival, departure


def has_room(network: Network, journey: Journey, call: Call) -> bool:
    """Whether the train may stand at this call."""
    if call.stand_tracks:
        return True
    station = network.stations[call.station]
    return not station.tracks and (station.length is None or journey.length <= station.length)


def list_tracks(instance: Instance, train: int, k: int) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The tracks that a train may take at a call, and those that are left if it stands there.

    A fixed train, or one that is there already, keeps the track that its times name.
    """
    journey, times = instance.journeys[train], instance.times[train]
    call = journey.calls[k]
    if not journey.fixed and (instance.now is None or times.comes(k) >= instance.now):
        tracks = call.stand_tracks if call.booked else call.pass_tracks
    elif (named := times.tracks[k]) is not None:
        tracks = (named,)
    else:
        tracks = call.stand_tracks if instance.stands(train, k) else call.pass_tracks
        tracks = tracks or tuple(range(len(instance.network.stations[call.station].tracks)))
    return tracks, tracks if journey.fixed or call.booked else call.stand_tracks or tracks


class Fit(Rule):
    name = "fit"
    is_within_train = True

    def links(self, instance: Instance, train: int) -> Iterator[Link]:
        journey = instance.journeys[train]
        for k, call in enumerate(journey.calls[1:-1], 1):
            if not (call.booked or call.stand_tracks or has_room(self.network, journey, call)):
                yield Link(arrival(k), departure(k), 0, 0, self)
