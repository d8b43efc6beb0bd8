"""What a planner should look over in the editor, once a file has new times."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from meetpass.document.entries import Timing
from meetpass.formats.importers.editors.document import Document, Entry
from meetpass.formats.importers.editors.retiming import Change
from meetpass.formats.importers.published.wording import listed
from meetpass.model.errors import phrase

Changes = Mapping[int, Mapping[int, Change]]


def list_caveats(
    document: Document[Any], changes: Changes, written: Mapping[int, Sequence[Entry[Any]]]
) -> Iterator[str]:
    """``written`` has the new entries of each run."""
    trains = defaultdict(list)
    for number in written:
        run, own = document.runs[number], changes[number]
        if not any(change.is_moved for change in own.values()):
            continue
        caveats = list(run.caveats)
        if any(entry.is_timed and k not in own for k, entry in enumerate(run.entries)):
            caveats.append("trains have moved that also run off the line, where nothing is checked")
        for caveat in caveats:
            trains[caveat].append(run.name)
    for caveat, names in trains.items():
        yield phrase(caveat, f": {listed(names)}.")
    if clashes := list(_find_track_clashes(document, changes)):
        yield (
            "the file's track numbers are kept, which now puts two trains on one track. "
            f"Give one of them another in the editor: {listed(clashes)}."
        )


def _find_track_clashes(document: Document[Any], changes: Changes) -> Iterator[str]:
    stays: dict[tuple[str, str], list[tuple[int, Change]]] = defaultdict(list)
    for number, own in changes.items():
        for k, change in own.items():
            if track := document.runs[number].entries[k].track:
                stays[change.new.at, track].append((number, change))
    for (station, _), here in stays.items():
        present: list[tuple[int, Change]] = []
        for number, change in sorted(here, key=lambda stay: stay[1].new.comes):
            present = [stay for stay in present if _overlap(stay[1].new, change.new)]
            for other, earlier in present:
                if other != number and not _overlap(earlier.old, change.old):
                    first, second = document.runs[other].name, document.runs[number].name
                    yield f"{first} and {second} at {station}"
            present.append((number, change))


def _overlap(a: Timing, b: Timing) -> bool:
    return a.comes <= b.goes and b.comes <= a.goes
