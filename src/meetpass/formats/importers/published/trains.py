"""Legs as a scenario's trains, with booked stops told apart from waits for a meet."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from statistics import median_low

from meetpass.document.entries import Stop, Timing, Train
from meetpass.formats.importers.published.encounters import at_stations
from meetpass.formats.importers.published.legs import Leg, Visit

_LONGEST_TURN = 300  # a longer layover is taken to have time to spare


class Dwells:
    """A train that meets another needs no longer at a stop than the trains that meet none."""

    def __init__(self, legs: Sequence[Leg]) -> None:
        self._meeting = {(e.place, leg) for e in at_stations(legs) for leg in (e.first, e.second)}
        alone = defaultdict(list)
        for leg in legs:
            for visit in leg.visits[1:-1]:
                if (
                    visit.stops
                    and not visit.estimated
                    and (visit.station, leg) not in self._meeting
                ):
                    for key in self._keys(leg, visit):
                        alone[key].append(visit.dep - visit.arr)
        self._usual = {key: median_low(dwells) for key, dwells in alone.items()}

    @staticmethod
    def _keys(leg: Leg, visit: Visit) -> tuple[tuple[object, ...], ...]:
        """The stops to compare with, the most alike first."""
        return (visit.station, leg.class_), (visit.station,), ("class", leg.class_), ()

    def booked(self, leg: Leg, visit: Visit) -> int:
        """The part of a stand that is not a wait."""
        stand = visit.dep - visit.arr if visit.stops else 0
        if (visit.station, leg) not in self._meeting:
            return stand
        usual = (self._usual[key] for key in self._keys(leg, visit) if key in self._usual)
        return min(stand, next(usual, 60))


def build_train(leg: Leg, names: Sequence[str], dwells: Dwells, free_stops: bool) -> Train:
    first, last = leg.visits[0], leg.visits[-1]
    stops = tuple(
        Stop(
            at=names[visit.station],
            dwell=dwells.booked(leg, visit) or None,
            not_before=None
            if free_stops or visit.published is None
            else min(visit.published, visit.dep),
        )
        for visit in leg.visits[1:-1]
        if visit.stops
    )
    times = tuple(
        Timing(
            names[visit.station],
            None if visit is first else visit.arr,
            None if visit is last else visit.dep,
            estimated=visit.estimated,
        )
        for visit in leg.visits
    )
    layover = first.dep - leg.after.visits[-1].arr if leg.after else 0
    return Train(
        id=leg.id,
        class_=leg.class_ or None,
        from_=names[first.station],
        to=names[last.station],
        ready=first.dep,
        after=leg.after.id if leg.after else None,
        turn=min(layover, _LONGEST_TURN) if layover > 0 else None,
        run=tuple(b.arr - a.dep for a, b in pairwise(leg.visits)),
        stops=stops or None,
        fixed=leg.fixed,
        times=times,
    )
