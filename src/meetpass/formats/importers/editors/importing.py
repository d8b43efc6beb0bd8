"""From an editor's document to a scenario."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple, cast

from meetpass.document.entries import Timing
from meetpass.document.scenario import Scenario
from meetpass.formats.importers.editors.daily import close_sections, fix_trains, lay_out_day
from meetpass.formats.importers.editors.document import Document, Key, Run
from meetpass.formats.importers.published import (
    PublishedCall,
    PublishedTimetable,
    PublishedTrain,
    choose_line,
    times_by_key,
    to_scenario,
)
from meetpass.formats.importers.published.wording import make_unique
from meetpass.formats.source import Source
from meetpass.model.errors import InputError, Option, phrase

_MINUTE = 60  # the step, unless the file's own times are finer


class Imported(NamedTuple):
    published: PublishedTimetable
    scenario: Scenario

    def find_times(self, timetable: Scenario) -> dict[Key, Timing]:
        """The times that ``timetable`` has for the document's entries on the line."""
        return cast(dict[Key, Timing], times_by_key(self.published, timetable))


def import_document(document: Document[Any], source: Source) -> Imported:
    published = PublishedTimetable(
        stations=tuple(document.stations),
        trains=tuple(_list_trains(document.runs)),
        name=document.name,
        source=document.source,
        resolution=_MINUTE,
    )
    if not published.trains:
        raise InputError(
            phrase(
                "no train has times on the line. Enter some, or choose another ", Option("day"), "."
            )
        )
    if document.links is not None or source.options.ends is not None:
        links = document.links or pairwise(range(len(document.stations)))
        published = choose_line(published, source, links)
    ids = make_unique(train.id for train in published.trains)
    trains = [replace(train, id=id_) for train, id_ in zip(published.trains, ids, strict=True)]
    trains, overnight = lay_out_day(trains, source)
    published = replace(published, trains=tuple(trains))
    scenario = fix_trains(to_scenario(published, source), overnight)
    return Imported(published, close_sections(scenario, document.closures, source))


def _list_trains(runs: Sequence[Run[Any]]) -> Iterator[PublishedTrain]:
    """A train for each stretch that a run makes without going another way."""
    names = make_unique(run.name for run in runs)
    for number, run in enumerate(runs):
        parts: list[list[PublishedCall]] = []
        for k, entry in enumerate(run.entries):
            if entry.station is not None:
                if entry.rejoins or not parts:
                    parts.append([])
                call = PublishedCall(entry.station, entry.arr, entry.dep, entry.stops, (number, k))
                parts[-1].append(call)
        after = None if run.after is None else names[run.after]
        for calls in parts:
            yield PublishedTrain(names[number], tuple(calls), run.class_, after)
            after = None
