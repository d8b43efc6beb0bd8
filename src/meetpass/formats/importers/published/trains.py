"""Workings as a scenario's trains, with booked stops told apart from waits for a meet."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from statistics import median_low

from meetpass.document.entries import Connection, Stop, Timing, Train
from meetpass.formats.importers.published.encounters import list_stays, overlaps
from meetpass.formats.importers.published.portions import Coupling
from meetpass.formats.importers.published.workings import Visit, Working

_LONGEST_TURN = 300  # a longer layover is taken to have time to spare


class Dwells:
    """A train that meets another needs no longer at a stop than the trains that meet none."""

    def __init__(self, workings: Sequence[Working]) -> None:
        together = overlaps(list_stays(workings))
        self._meeting = {(at, stay.working) for at, *stays in together for stay in stays}
        alone = defaultdict(list)
        for working in workings:
            for visit in working.visits[1:-1]:
                is_alone = (visit.station, working) not in self._meeting
                if visit.stops and not visit.estimated and is_alone:
                    for key in self._keys(working, visit):
                        alone[key].append(visit.dep - visit.arr)
        self._usual = {key: median_low(dwells) for key, dwells in alone.items()}

    @staticmethod
    def _keys(working: Working, visit: Visit) -> tuple[tuple[object, ...], ...]:
        """The stops to compare with, the most alike first."""
        class_ = working.train.class_
        return (visit.station, class_), (visit.station,), ("class", class_), ()

    def booked(self, working: Working, visit: Visit) -> int:
        """The part of a stand that is not a wait."""
        stand = visit.dep - visit.arr if visit.stops else 0
        if (visit.station, working) not in self._meeting:
            return stand
        usual = (self._usual[key] for key in self._keys(working, visit) if key in self._usual)
        return min(stand, next(usual, 60))


def build_train(working: Working, names: Sequence[str], dwells: Dwells, free_stops: bool) -> Train:
    first, last = working.visits[0], working.visits[-1]
    stops = tuple(_list_stops(working, names, dwells, free_stops))
    times = tuple(
        Timing(
            names[visit.station],
            None if visit is first else visit.arr,
            None if visit is last else visit.dep,
            estimated=visit.estimated,
        )
        for visit in working.visits
    )
    layover = first.dep - working.after.visits[-1].arr if working.after else 0
    return Train(
        id=working.id,
        class_=working.train.class_ or None,
        from_=names[first.station],
        to=names[last.station],
        ready=first.dep,
        after=working.after.id if working.after else None,
        turn=min(layover, _LONGEST_TURN) if layover > 0 else None,
        run=tuple(b.arr - a.dep for a, b in pairwise(working.visits)),
        stops=stops or None,
        fixed=working.fixed,
        times=times,
    )


def _list_stops(
    working: Working, names: Sequence[str], dwells: Dwells, free_stops: bool
) -> Iterator[Stop]:
    """A stop binds every call at its station, so it asks no more than any of them gives."""
    calls = defaultdict(list)
    for visit in working.visits[1:-1]:
        calls[visit.station].append(visit)
    for station, visits in calls.items():
        if any(visit.stops for visit in visits):
            first, dwell = visits[0], min(dwells.booked(working, visit) for visit in visits)
            is_bound = first.stops and not free_stops and first.published is not None
            not_before = min(first.published or 0, first.dep) if is_bound else None
            yield Stop(at=names[station], dwell=dwell or None, not_before=not_before)


def list_connections(
    couplings: Iterable[Coupling], workings: Sequence[Working], names: Sequence[str]
) -> Iterator[Connection]:
    """A portion waits for the train that brings it, and a train for the portion that joins it."""
    kept = set(workings)
    for station, feeder, onward in couplings:
        comes = [v for v in feeder.visits[1:] if v.station == station]
        goes = [v for v in onward.visits[:-1] if v.station == station]
        is_booked = [v.stops for v in comes] == [v.stops for v in goes] == [True]
        if {feeder, onward} <= kept and is_booked and comes[0].arr <= goes[0].dep:
            yield Connection(at=names[station], from_=feeder.id, to=onward.id)
