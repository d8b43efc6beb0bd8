"""The routes that review a scenario, and that move and pin its trains."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Annotated

from fastapi import APIRouter
from pydantic import BaseModel, ConfigDict, Field

from meetpass.document.entries import Train
from meetpass.document.scenario import Scenario
from meetpass.document.timings import to_timings
from meetpass.model.errors import InputError, quote, suggest
from meetpass.model.journey import Journey
from meetpass.model.limits import MAX_DURATION
from meetpass.model.unhindered import unhindered_times
from meetpass.web.faults import Document, Fault, list_faults
from meetpass.web.views import Event, View, Viewer

router = APIRouter(prefix="/api", tags=["editing"])


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Question(Strict):
    scenario: Document = Field(description="A scenario, with the keys of its JSON file.")

    def load(self) -> Scenario:
        return Scenario.from_dict(self.scenario)


class Drawn(Question):
    corridor: str | None = Field(None, description="A line's name, or stations as A..B.")


class Comparison(Drawn):
    earlier: Document | None = Field(None, description="The timetable that this one replaces.")

    def load_earlier(self) -> Scenario | None:
        """It is only drawn underneath, so one that is wrong is left out."""
        with suppress(InputError):
            return Scenario.from_dict(self.earlier) if self.earlier else None
        return None


class Move(Drawn):
    train: str
    seconds: Annotated[int, Field(ge=-MAX_DURATION, le=MAX_DURATION)]


class Pin(Question):
    train: str
    pinned: bool = True


@dataclass(frozen=True)
class Review:
    view: View | None = None
    faults: list[Fault] = field(default_factory=list)


@dataclass(frozen=True)
class Edited:
    scenario: Document


@router.post("/review")
def review(question: Comparison) -> Review:
    """The scenario's graph and conflicts, or else what is wrong with it and where."""
    try:
        viewer = _viewer(json.dumps([question.scenario, question.earlier]))
    except InputError as error:
        return Review(faults=list_faults(question.scenario, error))
    return Review(viewer.view(question.corridor))


@lru_cache(maxsize=1)
def _viewer(documents: str) -> Viewer:
    """The last is kept, so that turning to another line does not check a whole country again."""
    scenario, earlier = json.loads(documents)
    question = Comparison(scenario=scenario, earlier=earlier, corridor=None)
    return Viewer(question.load(), question.load_earlier())


@router.post("/repeat")
def repeat(question: Question) -> Edited:
    """The scenario with each service that repeats replaced by its trains."""
    return Edited(question.load().to_dict())


@router.post("/move")
def move(question: Move) -> Edited:
    """Move a train, which is then ready when it leaves. Its hard limit stays."""
    return Edited(_moved(question).to_dict())


@router.post("/try-move")
def try_move(question: Move) -> list[Event]:
    """The conflicts that there would be after that move."""
    return Viewer(_moved(question)).conflicts(question.corridor)


@router.post("/pin")
def pin(question: Pin) -> Edited:
    """Fix a train at the times at which it is drawn, or free it."""
    scenario = question.load()

    def change(train: Train, journey: Journey) -> Train:
        times = train.times or to_timings(
            scenario.instance.network, journey, unhindered_times(journey)
        )
        return replace(train, fixed=question.pinned, times=times)

    return Edited(_change_train(scenario, question.train, change).to_dict())


def _moved(question: Move) -> Scenario:
    scenario = question.load()

    def change(train: Train, journey: Journey) -> Train:
        leaves = train.times[0].goes if train.times else journey.ready
        shift = max(question.seconds, -leaves)

        def later(time: int | None) -> int | None:
            return None if time is None else max(0, time + shift)

        stops = train.stops
        if stops is None and train.class_ is not None:
            way = {scenario.stations[call.station].name for call in journey.calls[1:-1]}
            inherited = [s for s in scenario.classes[train.class_].stops or () if s.at in way]
            stops = tuple(inherited) if any(s.not_before for s in inherited) else None
        # The tracks suited the old times. Without them, the checker looks for others.
        times = (replace(t, arr=later(t.arr), dep=later(t.dep), track=None) for t in train.times)
        return replace(
            train,
            ready=later(leaves),
            due=later(train.due),
            stops=stops and tuple(replace(s, not_before=later(s.not_before)) for s in stops),
            times=tuple(times),
        )

    return _change_train(scenario, question.train, change)


def _change_train(
    scenario: Scenario, train_id: str, change: Callable[[Train, Journey], Train]
) -> Scenario:
    ids, trains = [train.id for train in scenario.trains], list(scenario.trains)
    if train_id not in ids:
        raise InputError(f"there is no train {quote(train_id)}. {suggest(train_id, ids)}")
    position = ids.index(train_id)
    trains[position] = change(trains[position], scenario.instance.journeys[position])
    return replace(scenario, trains=tuple(trains), result=None)
