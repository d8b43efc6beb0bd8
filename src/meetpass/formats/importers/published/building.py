"""Writes the track, and what is known and inferred of it, as a scenario's entries."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any, TypeVar

from meetpass.document.entries import Line, Rules, Section, Station
from meetpass.document.scenario import Scenario
from meetpass.formats.importers.published.corrections import Known
from meetpass.formats.importers.published.inference import Inferred
from meetpass.formats.importers.published.layout import Layout
from meetpass.formats.importers.published.lines import sides_as_listed
from meetpass.formats.importers.published.margins import Place
from meetpass.formats.importers.published.track import link

_Entry = TypeVar("_Entry", Station, Section)


def build_railway(known: Known, layout: Layout, inferred: Inferred, step: int) -> Scenario:
    """A scenario without trains. A line on its own needs no ``lines``."""
    names = known.names
    lines = (
        Line(
            name=line.name,
            stations=tuple(names[station] for station in line.stations),
            km=tuple(km for km in line.km if km is not None) if all_measured(line.km) else None,
        )
        for line in layout.lines
        if not layout.is_plain
    )
    return Scenario(
        rules=Rules(**inferred.margins.rules, **known.rules, resolution=step),  # type: ignore[arg-type]
        stations=tuple(_list_stations(known, layout, inferred)),
        lines=tuple(lines),
        sections=tuple(_list_sections(known, layout, inferred)),
        gtfs=known.gtfs,
    )


def all_measured(kms: tuple[float | None, ...]) -> bool:
    return bool(kms) and None not in kms


def _list_stations(known: Known, layout: Layout, inferred: Inferred) -> Iterator[Station]:
    names, listed = known.names, sides_as_listed(line.stations for line in layout.lines)
    order = dict.fromkeys(station for line in layout.lines for station in line.stations)
    is_posted = any(station.km is not None for station in known.stations)
    kms = layout.lines[0].km if layout.is_plain and not is_posted else ()
    for k, at in enumerate(order):
        station, near = known.stations[at], sorted(layout.track.near[at])
        first, second = (
            tuple(names[other] for other in near if layout.sides[at, other] == side)
            for side in (0, 1)
        )
        is_as_listed = len({layout.sides[at, other] ^ listed[at, other] for other in near}) == 1
        station = replace(
            station,
            km=kms[k] if kms else station.km,
            tracks=inferred.tracks.get(at, station.tracks),
            ends=None if is_as_listed else (first, second),
        )
        yield _with_margins(station, at, inferred, "crossing", "junction")


def _with_margins(entry: _Entry, place: Place, inferred: Inferred, *names: str) -> _Entry:
    unset = (name for name in names if getattr(entry, name) is None)
    margins: dict[str, Any] = {n: inferred.margins.local.get(n, {}).get(place) for n in unset}
    return replace(entry, **margins)


def _list_sections(known: Known, layout: Layout, inferred: Inferred) -> Iterator[Section]:
    names = known.names
    for a, b in (pair for line in layout.lines for pair in pairwise(line.stations)):
        usual, place = Section(from_=names[a], to=names[b]), link(a, b)
        tracks = 2 if known.double.get(place, place in inferred.double) else 1
        section = replace(
            known.sections.get(place, usual), from_=names[a], to=names[b], tracks=tracks
        )
        section = _with_margins(section, place, inferred, "headway", "clearance")
        if section != usual:
            yield section
