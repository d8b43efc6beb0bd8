"""Says why no timetable exists: a smallest set of trains and limits that cannot all be kept."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from math import comb

from meetpass.engine.blueprint import NEVER
from meetpass.engine.search import Limits, Search
from meetpass.model.closures import list_station_closures, with_station_closures
from meetpass.model.errors import plural
from meetpass.model.instance import Instance
from meetpass.model.journey import Journey
from meetpass.model.times import format_clock, format_duration
from meetpass.solver.clock import Clock
from meetpass.solver.lowering.instance import LoweredInstance

WORK_FOR_EACH_TRIAL = 50_000
LEAST_SECONDS = 0.3  # the reason is worth a short overrun
MAX_SMALLER_SETS = 600
MAX_NAMED = 12
_OF_A_TRAIN = ("not_after", "max_wait")


@dataclass(frozen=True, slots=True)
class Part:
    """Something that can be left out: a train, one of its limits, a closure or a connection."""

    key: str
    position: int
    closure: int = 0


# Whether an instance has a timetable, or None where the limits end the search first.
Decide = Callable[[Instance, Limits], bool | None]


def _has_timetable(instance: Instance, limits: Limits) -> bool | None:
    search = Search(LoweredInstance(instance).blueprint, limits)
    search.run(lambda: None)
    return True if search.best is not None else False if search.proved_bound == NEVER else None


def explain_impossible(instance: Instance, clock: Clock, decide: Decide = _has_timetable) -> str:
    """The message for an instance that is proved to have no timetable."""
    trials = _Trials(instance, clock, decide)
    limits = list(_list_limits(instance))
    trains = [Part("train", position) for position in range(len(instance.journeys))]
    core = trials.shrink(trains, limits)
    core = trials.fewer(trains, len(core), limits) or core
    involved = {part.position for part in core}
    limits = [part for part in limits if part.key not in _OF_A_TRAIN or part.position in involved]
    return _describe(instance, core, trials.shrink(limits, core), trials.all_decided)


class _Trials:
    """Solves parts of an instance. Only a proof that a part is impossible lets anything go."""

    def __init__(self, instance: Instance, clock: Clock, decide: Decide) -> None:
        self.instance, self.decide, self.all_decided = instance, decide, True
        deadline = clock.end and max(clock.end, time.monotonic() + LEAST_SECONDS)
        self.limits = Limits(
            deadline=deadline,
            work=WORK_FOR_EACH_TRIAL,
            workers=clock.options.workers,
            should_stop=clock.is_stopped,
            any_will_do=True,
        )

    def shrink(self, parts: Sequence[Part], others: Sequence[Part]) -> list[Part]:
        """Drop parts, many at a time and then fewer, until every one that is left is needed."""
        kept, size = list(parts), len(parts)
        while size and not self._is_out_of_time():
            size = (size + 1) // 2
            for start in reversed(range(0, len(kept), size)):
                without = kept[:start] + kept[start + size :]
                if self._is_impossible([*without, *others]):
                    kept = without
            size = 0 if size == 1 else size
        return kept

    def fewer(self, trains: Sequence[Part], than: int, limits: Sequence[Part]) -> list[Part]:
        """A smaller set that is impossible too, where there are few enough to try them all."""
        sets = 0
        for size in range(1, than):
            if (sets := sets + comb(len(trains), size)) > MAX_SMALLER_SETS:
                break
            for chosen in combinations(trains, size):
                if self._is_impossible([*chosen, *limits]):
                    return list(chosen)
        return []

    def _is_out_of_time(self) -> bool:
        late = self.limits.is_out_of_time()
        self.all_decided &= not late
        return late

    def _is_impossible(self, parts: Sequence[Part]) -> bool:
        if self._is_out_of_time():
            return False
        is_possible = self.decide(_only(self.instance, parts), self.limits)
        self.all_decided &= is_possible is not None
        return is_possible is False


def _list_limits(instance: Instance) -> Iterator[Part]:
    for position, journey in enumerate(instance.journeys):
        for key in _OF_A_TRAIN:
            if getattr(journey, key) is not None and not journey.fixed:
                yield Part(key, position)
    for position, station in enumerate(instance.network.stations):
        if station.max_wait is not None:
            yield Part("station_wait", position)
    for position, section in enumerate(instance.network.sections):
        for closure in range(len(section.closed)):
            yield Part("closed", position, closure)
    for position in range(len(list_station_closures(instance.network))):
        yield Part("station_closed", position)
    for position in range(len(instance.connections)):
        yield Part("connection", position)


def _only(instance: Instance, parts: Sequence[Part]) -> Instance:
    """The instance without the other trains and limits."""
    kept = set(parts)
    limited = {part.position for part in parts if part.key == "station_wait"}

    def eased(position: int, journey: Journey) -> Journey:
        if journey.not_after is not None and Part("not_after", position) not in kept:
            journey = replace(journey, not_after=None)
        if journey.max_wait is not None and Part("max_wait", position) not in kept:
            journey = replace(journey, max_wait=None)
        return journey.with_wait_limits(limited)

    sections = tuple(
        replace(s, closed=tuple(c for k, c in enumerate(s.closed) if Part("closed", i, k) in kept))
        if s.closed
        else s
        for i, s in enumerate(instance.network.sections)
    )
    closures = enumerate(list_station_closures(instance.network))
    at_stations = [each for n, each in closures if Part("station_closed", n) in kept]
    return replace(
        instance,
        network=with_station_closures(replace(instance.network, sections=sections), at_stations),
        journeys=tuple(eased(*each) for each in enumerate(instance.journeys)),
        connections=tuple(
            each for n, each in enumerate(instance.connections) if Part("connection", n) in kept
        ),
    ).only(sorted(part.position for part in parts if part.key == "train"))


def _describe(
    instance: Instance, trains: Sequence[Part], limits: Sequence[Part], is_least: bool
) -> str:
    lines = [_describe_train(instance, train.position, limits) for train in trains[:MAX_NAMED]]
    if len(trains) > MAX_NAMED:
        lines.append(f"and {plural(len(trains) - MAX_NAMED, 'more train')}")
    for part in [part for part in limits if part.key == "closed"][:MAX_NAMED]:
        section = instance.network.sections[part.position]
        closes, opens = map(format_clock, section.closed[part.closure])
        lines.append(f"{section.name} is closed from {closes} to {opens}")
    closures = list_station_closures(instance.network)
    for each in [closures[p.position] for p in limits if p.key == "station_closed"][:MAX_NAMED]:
        closes, opens = format_clock(each.closes), format_clock(each.opens)
        lines.append(f"{each.name_in(instance.network)} is closed from {closes} to {opens}")
    for part in [part for part in limits if part.key == "station_wait"][:MAX_NAMED]:
        station = instance.network.stations[part.position]
        longest = format_duration(station.max_wait or 0)
        lines.append(f"a train may wait at most {longest} at {station.name} (max_wait)")
    for part in [part for part in limits if part.key == "connection"][:MAX_NAMED]:
        lines.append(_describe_connection(instance, part.position))
    advice = "Easing any one of them can remove this clash." if is_least else "Ease some of them."
    listed = "".join(f"  - {line}\n" for line in lines)
    return f"no timetable exists. It is proved that these cannot all be kept:\n{listed}{advice}"


def _describe_connection(instance: Instance, position: int) -> str:
    each = instance.connections[position]
    feeder, onward = instance.journeys[each.feeder], instance.journeys[each.onward]
    station = instance.network.stations[onward.calls[each.onward_call].station]
    least = format_duration(each.least)
    within = (
        f"at least {least}" if each.most is None else f"{least} to {format_duration(each.most)}"
    )
    return f"{onward.id} leaves {station.name} {within} after {feeder.id} arrives (connection)"


def _describe_train(instance: Instance, position: int, limits: Sequence[Part]) -> str:
    journey, clock = instance.journeys[position], instance.times[position].clock
    start, end = (instance.network.stations[journey.calls[k].station].name for k in (0, -1))
    text = f"{journey.id} runs from {start} to {end}"
    if journey.fixed:
        text += f", fixed at {format_clock(clock[0])} to {format_clock(clock[-1])}"
    elif not journey.free or journey.not_after is not None:
        text += f", ready at {format_clock(journey.ready)}"
    if journey.after is not None:
        text += f", after {instance.journeys[journey.after].id}"
    if journey.not_after is not None and Part("not_after", position) in limits:
        text += f", and must arrive by {format_clock(journey.not_after)} (not_after)"
    if journey.max_wait is not None and Part("max_wait", position) in limits:
        text += f", and may wait at most {format_duration(journey.max_wait)} on its way (max_wait)"
    return text
