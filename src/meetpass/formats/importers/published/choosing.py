"""Which part of the network the user wants: a way between two stations, or some trains' track."""

from collections.abc import Sequence

from meetpass.formats.importers.published.corrections import Known
from meetpass.formats.importers.published.layout import Layout, whole_way
from meetpass.formats.importers.published.lines import form_lines
from meetpass.formats.importers.published.track import Track, links
from meetpass.formats.importers.published.workings import Working
from meetpass.model.errors import Choice, InputError, Option, Place, plural, quote
from meetpass.model.names import find_ends

_MOST_CHOICES = 20


def choose_lines(
    known: Known, layout: Layout, workings: Sequence[Working], ends: tuple[str, str] | None
) -> list[list[int]]:
    """The stations of each line that is wanted, or none if all are."""
    ways = [whole_way(layout.ways, working) for working in workings if working.train.chosen]
    if ends is None and not ways:
        return []
    track, chosen = Track(), {section for way in ways for section in links(way)}
    sections = layout.track.sections
    is_measured = layout.km.keys() >= sections.keys()
    for section, length in sections.items():
        if section in chosen or not ways:
            track.add(*section, length._replace(size=layout.km[section]) if is_measured else length)
    if ends is None:
        if line := track.only_line():
            return [] if layout.is_plain and len(line) == len(layout.track.near) else [line]
        return form_lines(track, layout.sides, ways, set())
    names, served = known.names, sorted(track.near)
    start, end = find_ends(ends, (names[station] for station in served), "between")
    if not (way := track.way(served[start], served[end])):
        lines = (line.stations for line in layout.lines[:_MOST_CHOICES])
        raise InputError(
            f"no trains link {quote(ends[0])} with {quote(ends[1])}.",
            place=Place(Option("between")),
            fix="Choose other ends:",
            choices=[
                Choice(Option("between", (names[s[0]], names[s[-1]])), plural(len(s), "station"))
                for s in lines
            ],
        )
    return [way]
