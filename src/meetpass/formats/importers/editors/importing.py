"""From an editor's document to a scenario."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from meetpass.formats.importers.editors.daily import close_sections, fix_trains, lay_out_day
from meetpass.formats.importers.editors.document import Days, Document, Run
from meetpass.formats.importers.published import (
    Imported,
    PublishedCall,
    PublishedTimetable,
    PublishedTrain,
    import_timetable,
)
from meetpass.formats.importers.published.wording import Remark, make_unique
from meetpass.formats.source import Source
from meetpass.model.errors import InputError, Option

_MINUTE = 60  # the step, unless the file's own times are finer


def import_document(document: Document[Any], source: Source) -> Imported:
    parts = list(_list_trains(document.runs))
    if not any(days.today for _, days in parts):
        raise InputError(
            "no train has times on the line.",
            fix=("Enter some, or choose another ", Option("day"), "."),
        )
    ids = make_unique(train.id for train, _ in parts)
    parts = [(replace(train, id=id_), days) for (train, days), id_ in zip(parts, ids, strict=True)]
    trains, fixed = lay_out_day(parts, document.period, source)
    published = PublishedTimetable(
        stations=tuple(document.stations),
        trains=tuple(trains),
        lines=document.lines,
        name=document.name,
        source=document.source,
        resolution=_MINUTE,
    )
    parted = [run.name for run in document.runs if any(each.rejoins for each in run.entries)]
    remark = Remark("a train that goes by track that is not in the file is two trains", parted)
    imported = import_timetable(published, source, None, [remark])
    scenario = close_sections(fix_trains(imported.scenario, fixed), document, source)
    return replace(imported, scenario=scenario)


def _list_trains(runs: Sequence[Run[Any]]) -> Iterator[tuple[PublishedTrain, Days]]:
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
            yield PublishedTrain(names[number], tuple(calls), run.class_, after), run.days
            after = None
