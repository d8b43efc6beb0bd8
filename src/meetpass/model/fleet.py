"""The fewest vehicles that work a clock-face timetable for ever."""

from collections import defaultdict, deque
from dataclasses import dataclass
from itertools import accumulate

from meetpass.model.errors import plural
from meetpass.model.instance import Instance


@dataclass(frozen=True, slots=True)
class Circulation:
    """Each of so many ``vehicles`` works these ``trains`` in turn, and then begins again."""

    trains: tuple[str, ...]
    vehicles: int


@dataclass(frozen=True, slots=True)
class Fleet:
    """``one_way`` are the trains that no circulation takes in: no vehicle comes back for them."""

    circulations: tuple[Circulation, ...]
    one_way: tuple[str, ...]

    @property
    def vehicles(self) -> int:
        """The vehicles of all the circulations."""
        return sum(each.vehicles for each in self.circulations)

    def __str__(self) -> str:
        others = f"{plural(len(self.one_way), 'train')} with no return working"
        if not self.one_way:
            return plural(self.vehicles, "vehicle")
        return f"{plural(self.vehicles, 'vehicle')}, and {others}" if self.vehicles else others


def count_fleet(timetable: Instance) -> Fleet:
    """A vehicle works on by ``after``, or else as a train of its class from where it ends."""
    period, trains, times = timetable.period, timetable.journeys, timetable.times
    assert period is not None
    workings = timetable.vehicles()
    needed = [times[w[0]].clock[0] - trains[w[0]].turn for w in workings]
    ends = [times[working[-1]].clock[-1] for working in workings]
    # At each station, for each class: the minute, whether a vehicle is taken, and the working.
    events: dict[tuple[int, str | None], list[tuple[int, bool, int]]] = defaultdict(list)
    for number, working in enumerate(workings):
        first, last = trains[working[0]], trains[working[-1]]
        events[first.calls[0].station, first.class_].append((needed[number] % period, True, number))
        events[last.calls[-1].station, last.class_].append((ends[number] % period, False, number))
    following = {a: b for here in events.values() for a, b in _pair_off(sorted(here)).items()}
    circulations, one_way, placed = [], list[str](), set[int]()
    for first_working in range(len(workings)):
        if first_working in placed:
            continue
        cycle = [first_working]
        while (onward := following.get(cycle[-1])) not in (None, first_working):
            cycle.append(following[cycle[-1]])
        if onward is None:
            one_way += [trains[train].id for train in workings[first_working]]
            continue
        placed.update(cycle)
        length = sum(ends[n] - needed[n] + (needed[following[n]] - ends[n]) % period for n in cycle)
        ids = tuple(trains[train].id for number in cycle for train in workings[number])
        circulations.append(Circulation(ids, length // period))
    return Fleet(tuple(circulations), tuple(one_way))


def _pair_off(events: list[tuple[int, bool, int]]) -> dict[int, int]:
    """First in, first out, from the minute at which fewest wait, so that none is idle in vain."""
    stock = list(accumulate(-1 if is_taken else 1 for _, is_taken, _ in events))
    start = stock.index(min(stock)) + 1
    waiting: deque[int] = deque()
    following = {}
    for _, is_taken, working in events[start:] + events[:start]:
        if not is_taken:
            waiting.append(working)
        elif waiting:
            following[waiting.popleft()] = working
    return following
