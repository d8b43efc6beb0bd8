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
from meetpass.formats.importers.published.wording import Remark
from meetpass.model.errors import NOWHERE, InputError
from meetpass.model.ways import Wayfinder

_Entry = TypeVar("_Entry", Station, Section)


def build_railway(
    known: Known, layout: Layout, inferred: Inferred, step: int, remarks: list[Remark]
) -> Scenario:
    """A scenario without trains. A line on its own needs no ``lines``."""
    names = known.names
    lines = (
        Line(
            name=line.name,
            stations=tuple(names[station] for station in line.stations),
            km=tuple(km for km in line.km if km is not None) if _are_all_given(line.km) else None,
        )
        for line in layout.lines
        if not layout.is_plain
    )
    railway = Scenario(
        rules=Rules(**inferred.margins.rules, **known.rules, resolution=step),  # type: ignore[arg-type]
        stations=tuple(_list_stations(known, layout, inferred)),
        lines=tuple(lines),
        sections=tuple(_list_sections(known, layout, inferred)),
        gtfs=known.gtfs,
    )
    if not (layout.km or any(s.km for s in railway.stations)) or _distances_agree(railway):
        return railway
    remarks.append(Remark("distances contradict each other", ["none is used"]))
    stations = tuple(replace(station, km=None) for station in railway.stations)
    return replace(
        railway, stations=stations, lines=tuple(replace(n, km=None) for n in railway.lines)
    )


def _distances_agree(railway: Scenario) -> bool:
    """Whether they are in order, and each section is the one shortest way between its ends."""
    try:
        network = railway.instance.network
        ways = Wayfinder(network)
        return all(len(ways.through((s.start, s.end), NOWHERE)) == 1 for s in network.sections)
    except InputError:
        return False


def _are_all_given(kms: tuple[float | None, ...]) -> bool:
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
