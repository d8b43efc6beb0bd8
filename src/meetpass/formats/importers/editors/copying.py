"""Reads an editor's file, and writes a timetable into a copy of it."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, cast

from meetpass.checker import check_timetable
from meetpass.document.entries import Timing
from meetpass.document.scenario import Scenario
from meetpass.formats.importers.editors.caveats import list_caveats
from meetpass.formats.importers.editors.document import Document, Entry, Key
from meetpass.formats.importers.editors.importing import import_document
from meetpass.formats.importers.editors.origin import origin_of, with_origin
from meetpass.formats.importers.editors.retiming import Change, retime
from meetpass.formats.importers.published import Imported
from meetpass.formats.importers.published.lines import pieces
from meetpass.formats.importers.published.wording import listed
from meetpass.formats.options import ReadOptions
from meetpass.formats.source import Source
from meetpass.formats.write_options import WriteOptions
from meetpass.model.conflicts import Conflict
from meetpass.model.errors import InputError, Option, Place, phrase, plural, quote
from meetpass.model.times import DAY, format_clock

_SPARING_ROUNDS = 3


@dataclass(frozen=True, slots=True)
class Editor:
    """A format, with the ``read``, ``check`` and ``write`` that the registry asks for."""

    name: str
    recognises: Callable[[Source], bool]
    parse: Callable[[Source], Document[Any]]

    def read(self, source: Source) -> Scenario:
        return with_origin(import_document(self.parse(source), source).scenario, _silent(source))

    def check(self, scenario: Scenario, options: WriteOptions) -> None:
        self._find_original(scenario, options)

    def write(self, timetable: Scenario, options: WriteOptions) -> bytes:
        """The original with the new times, read back to see that they bring no conflict.

        Times that the file leaves out are estimated on reading. They stay out, except for the
        trains whose estimates would then conflict.
        """
        original = self._find_original(timetable, options)
        with original.named_in_errors():
            document = self.parse(original)
            if document.lines and original.options.ends is None and not timetable.lines:
                ends = timetable.stations[0].name, timetable.stations[-1].name
                original.options = replace(original.options, ends=ends)
            imported = import_document(document, original)
        changes = _list_changes(document, imported, timetable)
        if missing := _compare_trains(imported.scenario, timetable):
            options.notify(missing)
        if not any(change.is_moved for run in changes.values() for change in run.values()):
            return original.data
        own = {
            frozenset(conflict.trains) for conflict in check_timetable(timetable.instance).conflicts
        }
        # The new meets may no longer show all the double track that the old ones did.
        double = _list_double(timetable)
        informed = replace(original.options, double=double or None)
        in_full: set[int] = set()
        for round_ in range(_SPARING_ROUNDS + 2):
            entries = _retime_all(document, changes, in_full)
            data = document.rewrite([entry for run in entries.values() for entry in run])
            conflicts, runs = self._read_back(data, informed, own)
            if not conflicts or in_full.issuperset(changes):
                break
            is_hopeful = round_ < _SPARING_ROUNDS and not in_full.issuperset(runs)
            in_full.update(runs if is_hopeful else changes)
        for caveat in list_caveats(document, changes, entries):
            options.notify(caveat)
        if conflicts:
            options.notify(
                f"read again, the written file has {plural(len(conflicts), 'conflict')} that the "
                f"timetable has not. Solve it in turn. The first: {conflicts[0].message}"
            )
        elif double and self._read_back(data, original.options, own)[0]:
            options.notify(
                phrase(
                    "the file does not say which sections are double, and the new meets do not "
                    "show them all. Read it again with ",
                    Option("double", double),
                )
            )
        return data

    def _find_original(self, scenario: Scenario, options: WriteOptions) -> Source:
        source = options.original or origin_of(scenario)
        if source and len(source.members) == 1:
            source = source.members[0]
        if source is None or not self.recognises(source):
            raise InputError(
                f"a file for {self.name} is written as a copy of the input, which must be one too "
                "(in Python, name it as `original`).",
                fix="Write another format, such as .xlsx.",
            )
        return _silent(source)

    def _read_back(
        self, data: bytes, options: ReadOptions, known: Collection[frozenset[str]]
    ) -> tuple[list[Conflict], set[int]]:
        """The conflicts in a copy, other than those between ``known`` trains, and their runs."""
        copy = Source.from_bytes("the copy", data, options)
        imported = import_document(self.parse(copy), copy)
        scenario = imported.scenario
        found = check_timetable(scenario.instance).conflicts
        conflicts = [conflict for conflict in found if frozenset(conflict.trains) not in known]
        ids = {id_ for conflict in conflicts for id_ in conflict.trains}
        at_fault = replace(scenario, trains=tuple(t for t in scenario.trains if t.id in ids))
        return conflicts, {run for run, _ in _find_times(imported, at_fault)}


def _find_times(imported: Imported, timetable: Scenario) -> dict[Key, Timing]:
    return cast(dict[Key, Timing], imported.times_by_key(timetable))


def _silent(source: Source) -> Source:
    """The input as it is now, with nobody to hear its notes a second time."""
    return Source.from_bytes(source.name, source.data, source.options)


def _list_changes(
    document: Document[Any], imported: Imported, timetable: Scenario
) -> dict[int, dict[int, Change]]:
    """By the position of the run, and then of the entry."""
    program = document.source.partition(",")[0]
    if timetable.source != document.source and timetable.source.startswith(program):
        raise InputError(
            f"the timetable is from {quote(timetable.source)}, but the original is read as "
            f"{quote(document.source)}.",
            fix="As `original`, give what `read` returns for that one.",
        )
    old, new = _find_times(imported, imported.scenario), _find_times(imported, timetable)
    if old and not new:
        raise InputError(
            "no train of the original has times in this timetable.",
            fix="Give the file that it was read from, and solve it first.",
        )
    changes: dict[int, dict[int, Change]] = defaultdict(dict)
    for (run, entry), timing in new.items():
        if (run, entry) in old:
            changes[run][entry] = Change(old[run, entry], timing)
        for time in (timing.comes, timing.goes):
            if time % 60 and not document.holds_seconds:
                raise InputError(
                    f"the file holds whole minutes, not {format_clock(time)}.",
                    place=Place(f"train {quote(document.runs[run].name)}, at {quote(timing.at)}"),
                    fix="Solve with `resolution = 1`.",
                )
    return changes


def _list_double(timetable: Scenario) -> list[str]:
    """Each stretch of double track, as the option ``double`` takes it."""
    network = timetable.instance.network
    runs: list[Sequence[int]] = [
        line.stations[piece]
        for line in network.lines
        for piece in pieces(line.stations, (network.sections[s].double for s in line.sections))
    ]
    if len(network.sections) >= len(network.stations):  # two ends may not tell the way
        runs = [pair for run in runs for pair in pairwise(run)]
    return ["..".join(network.stations[run[end]].name for end in (0, -1)) for run in runs]


def _compare_trains(original: Scenario, timetable: Scenario) -> str:
    had = [train.id for train in original.trains]
    has = [train.id for train in timetable.trains if train.times]
    notes = (
        f"{what}: {listed(ids)}."
        for what, ids in (
            ("trains that the original does not have are not written", _without(has, had)),
            ("trains that have no times in the timetable stay as they were", _without(had, has)),
        )
        if ids
    )
    return " Also, ".join(notes)


def _without(ids: list[str], others: list[str]) -> list[str]:
    unwanted = set(others)
    return [id_ for id_ in ids if id_ not in unwanted]


def _retime_all(
    document: Document[Any], changes: Mapping[int, Mapping[int, Change]], in_full: Collection[int]
) -> dict[int, list[Entry[Any]]]:
    """The entries whose times differ from the file's, for each run that has some."""
    differing = {}
    for number, own in changes.items():
        old = document.runs[number].entries
        pairs = zip(old, retime(old, own, number in in_full), strict=True)
        if entries := [new for was, new in pairs if _on_the_clock(was) != _on_the_clock(new)]:
            differing[number] = entries
    return differing


def _on_the_clock(entry: Entry[Any]) -> list[int | None]:
    return [None if time is None else time % DAY for time in (entry.arr, entry.dep)]
