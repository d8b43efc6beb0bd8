"""Says why no timetable exists: a smallest set of trains and limits that cannot all be kept."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from math import comb
from typing import Any

from meetpass.document.entries import Train
from meetpass.document.scenario import Scenario
from meetpass.engine.blueprint import NEVER
from meetpass.engine.search import Limits, Search
from meetpass.model.errors import plural
from meetpass.model.times import format_clock, format_duration
from meetpass.solver.clock import Clock
from meetpass.solver.lowering.scenario import LoweredScenario

WORK_FOR_EACH_TRIAL = 50_000
LEAST_SECONDS = 2.0  # the reason is worth a short overrun
MAX_SMALLER_SETS = 600
MAX_NAMED = 12


@dataclass(frozen=True, slots=True)
class Part:
    """Something that can be left out: a train, one of its limits, or a closure of a section."""

    key: str
    position: int
    closure: int = 0


# Whether a scenario has a timetable, or None where the limits end the search first.
Decide = Callable[[Scenario, Limits], bool | None]


def _has_timetable(scenario: Scenario, limits: Limits) -> bool | None:
    search = Search(LoweredScenario(scenario).blueprint, limits)
    search.run(lambda: None)
    return True if search.best is not None else False if search.proved_bound == NEVER else None


def explain_impossible(scenario: Scenario, clock: Clock, decide: Decide = _has_timetable) -> str:
    """The message for a scenario that is proved to have no timetable."""
    trials = _Trials(scenario, clock, decide)
    limits = list(_list_limits(scenario))
    trains = [Part("train", position) for position in range(len(scenario.trains))]
    core = trials.shrink(trains, limits)
    core = trials.fewer(trains, len(core), limits) or core
    involved = {part.position for part in core}
    limits = [part for part in limits if part.key == "closed" or part.position in involved]
    return _describe(scenario, core, trials.shrink(limits, core), trials.all_decided)


class _Trials:
    """Solves parts of a scenario. Only a proof that a part is impossible lets anything go."""

    def __init__(self, scenario: Scenario, clock: Clock, decide: Decide) -> None:
        self.scenario, self.decide, self.all_decided = scenario, decide, True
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
        is_possible = self.decide(_only(self.scenario, parts), self.limits)
        self.all_decided &= is_possible is not None
        return is_possible is False


def _list_limits(scenario: Scenario) -> Iterator[Part]:
    for position, journey in enumerate(scenario.journeys):
        for key in ("not_after", "max_wait"):
            if getattr(journey, key) is not None and not journey.fixed:
                yield Part(key, position)
    for position, section in enumerate(scenario.sections):
        for closure in range(len(section.closed)):
            yield Part("closed", position, closure)


def _only(scenario: Scenario, parts: Sequence[Part]) -> Scenario:
    """The scenario without the other trains and limits."""
    kept, trains = set(parts), list[Train]()
    for position, journey in enumerate(scenario.journeys):
        if Part("train", position) in kept:
            train = scenario.trains[position]
            turns = journey.after is not None and Part("train", journey.after) in kept
            limits: dict[str, Any] = {
                key: getattr(journey, key) if Part(key, position) in kept else None
                for key in ("not_after", "max_wait")
            }
            after = train.after if turns else None
            trains.append(replace(train, ready=journey.ready, after=after, **limits))
    sections = tuple(
        replace(s, closed=tuple(c for k, c in enumerate(s.closed) if Part("closed", i, k) in kept))
        for i, s in enumerate(scenario.sections)
    )
    classes = {name: replace(each, max_wait=None) for name, each in scenario.classes.items()}
    return replace(scenario, trains=tuple(trains), sections=sections, classes=classes)


def _describe(
    scenario: Scenario, trains: Sequence[Part], limits: Sequence[Part], is_least: bool
) -> str:
    lines = [_describe_train(scenario, train.position, limits) for train in trains[:MAX_NAMED]]
    if len(trains) > MAX_NAMED:
        lines.append(f"and {plural(len(trains) - MAX_NAMED, 'more train')}")
    for part in [part for part in limits if part.key == "closed"][:MAX_NAMED]:
        section = scenario.sections[part.position]
        closes, opens = map(format_clock, section.closed[part.closure])
        lines.append(f"{section.from_} – {section.to} is closed from {closes} to {opens}")
    advice = "Easing any one of them can remove this clash." if is_least else "Ease some of them."
    listed = "".join(f"  - {line}\n" for line in lines)
    return f"no timetable exists. It is proved that these cannot all be kept:\n{listed}{advice}"


def _describe_train(scenario: Scenario, position: int, limits: Sequence[Part]) -> str:
    train, journey = scenario.trains[position], scenario.journeys[position]
    text = f"{train.id} runs from {train.from_} to {train.to}"
    if journey.fixed:
        start, end = train.times[0].goes, train.times[-1].comes
        text += f", fixed at {format_clock(start)} to {format_clock(end)}"
    elif not journey.free or journey.not_after is not None:
        text += f", ready at {format_clock(journey.ready)}"
    if train.after is not None:
        text += f", after {train.after}"
    if journey.not_after is not None and Part("not_after", position) in limits:
        text += f", and must arrive by {format_clock(journey.not_after)} (not_after)"
    if journey.max_wait is not None and Part("max_wait", position) in limits:
        text += f", and may wait at most {format_duration(journey.max_wait)} on its way (max_wait)"
    return text
