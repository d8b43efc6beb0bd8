"""What has changed, as orders that a dispatcher can give."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal, NamedTuple

from meetpass.model.instance import Instance, Times
from meetpass.model.limits import MAX_CLOCK
from meetpass.model.times import format_clock, format_duration
from meetpass.model.traffic import find_waits
from meetpass.rules.claims import Claim, call_of
from meetpass.rules.running import list_slack
from meetpass.solver.causes import explain_waits
from meetpass.studies.replan.situation import Situation
from meetpass.studies.replan.swaps import Pair, Swaps

Stretch = tuple[tuple[int, int], ...]  # the calls of two trains at each station that they share


@dataclass(frozen=True, slots=True)
class Order:
    """One instruction about ``trains``, ``at`` a place. It must be given by ``time`` seconds."""

    kind: Literal["cancel", "meet", "sequence", "hold", "track"]
    trains: tuple[str, ...]
    at: str
    time: int
    message: str

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"trains": list(self.trains), "time": format_clock(self.time)}


def list_orders(situation: Situation, timetable: Instance, swaps: Swaps) -> list[Order]:
    """In time order. ``timetable`` has the situation's live trains."""
    now, orders = situation.request.now, [*_cancellations(situation)]
    for pair, claims in swaps.items():
        for order in _reorderings(timetable, situation.published, pair, claims):
            orders.append(replace(order, time=max(now, order.time)))
    orders += _holds(situation, timetable)
    rows = zip(timetable.journeys, timetable.times, situation.published, strict=True)
    for journey, new, old in (row for row in rows if row[1].tracks != row[2].tracks):
        for k, (track, was) in enumerate(zip(new.tracks, old.tracks, strict=True)):
            if track is None or was is None or track == was or new.comes(k) < now:
                continue
            if k or journey.after is None:
                station = timetable.network.stations[journey.calls[k].station]
                ours, theirs = station.tracks[track].name, station.tracks[was].name
                message = f"{journey.id} takes track {ours} at {station.name}, not {theirs}"
                orders.append(Order("track", (journey.id,), station.name, new.comes(k), message))
    return sorted(orders, key=lambda order: order.time)


def _name(timetable: Instance, train: int, k: int) -> str:
    return timetable.network.stations[timetable.journeys[train].calls[k].station].name


def _cancellations(situation: Situation) -> Iterator[Order]:
    plan, day, now = situation.plan, situation.day, situation.request.now
    for train in sorted(situation.request.cancelled):
        name = plan.journeys[train].id
        if train in situation.gone:
            time = max(now, plan.times[train].clock[0])
            yield Order("cancel", (name,), _name(plan, train, 0), time, f"{name} is cancelled")
            continue
        end, planned = _name(day, train, -1), _name(plan, train, -1)
        fate = f"not {planned}" if end != planned else "the first time that it is there"
        if day.journeys[train].legs == plan.journeys[train].legs:
            fate = "as it can stop nowhere before"
        time = max(now, day.times[train].clock[-1])
        yield Order("cancel", (name,), end, time, f"{name} ends at {end}, {fate}")


def _holds(situation: Situation, timetable: Instance) -> Iterator[Order]:
    """Each wait at which a train falls further behind, at a station or outside one."""
    now, published, behind = situation.request.now, situation.published, []
    pairs = enumerate(zip(timetable.times, published, strict=True))
    retimed = [train for train, (new, old) in pairs if new.clock != old.clock]
    for train, k, wait in find_waits(timetable, retimed):
        new, old = timetable.times[train], published[train]
        brought = max(0, new.comes(k) - old.comes(k)) if k else 0
        if (until := new.goes(k)) > now and until - old.goes(k) > brought:
            behind.append((train, k, wait))
    for wait in explain_waits(timetable, behind):
        until = wait.start + wait.duration
        message = f"{wait.train} waits at {wait.at} until {format_clock(until)} {wait.cause}"
        yield Order("hold", (wait.train,), wait.at, max(now, wait.start), message.rstrip())
    for train in retimed:
        journey = situation.instance.journeys[train]
        times = timetable.times[train]
        for k, lost in enumerate(list_slack(journey, times), 1):
            if lost > 0 and not journey.fixed:
                at = _name(timetable, train, k)
                message = f"{journey.id} is held outside {at} for {format_duration(lost)}"
                yield Order("hold", (journey.id,), at, times.comes(k) - lost, message)


def _reorderings(
    timetable: Instance,
    published: Sequence[Times],
    pair: Pair,
    claims: Sequence[tuple[Claim, Claim]],
) -> Iterator[Order]:
    """One for each stretch on which the two have swapped, or else for what they swapped in."""
    stretches = dict.fromkeys(
        _stretch(timetable, pair, call_of(a.enter), call_of(b.enter))
        for a, b in claims
        if len(a.resource.sections) == 1
    )
    for stretch in stretches:
        yield _Pair(timetable, published, pair, stretch).order()
    if not stretches:
        events = [max(0, claim.enter) for claim in claims[0]]
        (time, first, event), (_, second, _) = sorted(
            (timetable.times[train].clock[event], train, event)
            for train, event in zip(pair, events, strict=True)
        )
        a, b = timetable.journeys[first].id, timetable.journeys[second].id
        message = f"{a} now goes before {b} through {claims[0][0].resource.name}"
        yield Order("sequence", (a, b), _name(timetable, first, call_of(event)), time, message)


def _stretch(timetable: Instance, pair: Pair, ours: int, theirs: int) -> Stretch:
    """As far as two ways run together, or against each other, around these legs on one section."""
    one, other = (timetable.journeys[train].legs for train in pair)
    sign = 1 if one[ours] == other[theirs] else -1

    def is_shared(k: int) -> bool:
        j = theirs + sign * (k - ours)
        is_inside = 0 <= k < len(one) and 0 <= j < len(other)
        return is_inside and one[k] == (other[j] if sign > 0 else other[j].back)

    first = next(k for k in itertools.count(ours, -1) if not is_shared(k - 1))
    last = next(k for k in itertools.count(ours) if not is_shared(k))
    return tuple((k, theirs + (sign < 0) + sign * (k - ours)) for k in range(first, last + 1))


class _Visit(NamedTuple):
    at: str
    comes: int
    goes: int


class _Pair:
    """Two trains that have swapped, over a stretch that they share, in the first one's order."""

    def __init__(
        self, timetable: Instance, published: Sequence[Times], pair: Pair, stretch: Stretch
    ) -> None:
        def visits(times: Sequence[Times]) -> list[tuple[_Visit, _Visit]]:
            def visit(train: int, k: int) -> _Visit:
                return _Visit(
                    _name(timetable, train, k), times[train].comes(k), times[train].goes(k)
                )

            return [(visit(pair[0], ours), visit(pair[1], theirs)) for ours, theirs in stretch]

        self.ids = (timetable.journeys[pair[0]].id, timetable.journeys[pair[1]].id)
        self.opposed = stretch[0][1] > stretch[1][1]
        self.new, self.old = visits(timetable.times), visits(published)

    def order(self) -> Order:
        return self._meet() if self.opposed else self._sequence()

    def _meet(self) -> Order:
        (new, time), (old, planned) = self._meeting(self.new), self._meeting(self.old)
        a, b = self.ids
        if new:
            instead = f", not {old.removeprefix('at ') if new.startswith('at ') else old}"
            message = f"{a} now meets {b} {new}{instead if old and old != new else ''}"
            return Order("meet", self.ids, new.partition(" ")[2], min(time, planned), message)
        ends = [self.new[0][0].at, self.new[-1][0].at]
        time, leads = self.new[0][0].goes, self.new[0][0].goes < self.new[0][1].comes
        if not leads:
            a, b, ends, time = b, a, ends[::-1], self.new[-1][1].goes
        instead = f", instead of meeting it {old}" if old else ""
        message = f"{a} now goes before {b} from {ends[0]} to {ends[1]}{instead}"
        return Order("meet", (a, b), ends[0], time, message)

    @staticmethod
    def _meeting(shared: Sequence[tuple[_Visit, _Visit]]) -> tuple[str, int]:
        """Where opposing trains pass each other, if they do, and when the first is there."""
        for k, (ours, theirs) in enumerate(shared):
            if ours.comes <= theirs.goes and theirs.comes <= ours.goes:
                return f"at {ours.at}", min(ours.comes, theirs.comes)
            if ours.comes > theirs.goes:
                if k == 0:
                    break
                before = shared[k - 1][0]
                return f"between {before.at} and {ours.at}", min(before.goes, theirs.goes)
        return "", MAX_CLOCK

    def _sequence(self) -> Order:
        new, old = self._leaders(self.new), self._leaders(self.old)
        k = next(k for k, pair in enumerate(zip(new, old, strict=True)) if pair[0] != pair[1])
        leader, other = self.ids[new[k]], self.ids[1 - new[k]]
        at, time = self.new[k][0].at, self.new[k][new[k]].goes
        then = range(k + 1, len(new))
        if k and new[k] == new[k - 1]:  # the other was to overtake here
            later = next((self.new[n][0].at for n in then if new[n] != new[k]), None)
            message = f"{other} no longer overtakes {leader} at {at}"
            if later:
                message = f"{other} now overtakes {leader} at {later}, not {at}"
        elif k:
            planned = next((self.new[n][0].at for n in then if old[n] != old[k]), None)
            message = f"{leader} now overtakes {other} at {at}" + f", not {planned}" * bool(planned)
        else:
            later = next((self.new[n][0].at for n in then if new[n] != new[k]), None)
            message = f"{leader} now leaves {at} before {other}"
            message += f", which overtakes it at {later}" * bool(later)
        return Order("sequence", (leader, other), at, time, message)

    @staticmethod
    def _leaders(shared: Sequence[tuple[_Visit, _Visit]]) -> list[int]:
        """On each section, 0 where the first train is ahead, else 1."""
        return [
            int((start[1].goes, end[1].comes) < (start[0].goes, end[0].comes))
            for start, end in itertools.pairwise(shared)
        ]
