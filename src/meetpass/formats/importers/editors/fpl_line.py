"""The stations of an .fpl file: one line, or routes that share their junctions."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from meetpass.formats.importers.editors.xml_tree import Element
from meetpass.formats.importers.published import PublishedStation
from meetpass.model.errors import InputError, plural, quote
from meetpass.model.limits import MAX_STATIONS

_NUMBER = re.compile(r"-?\d{1,6}(?:[.,]\d*)?")


class Layout(NamedTuple):
    """``ids`` gives the position of each `fpl-id` in a network, and ``links`` its neighbours."""

    stations: list[PublishedStation]
    ids: dict[str, int] | None = None
    links: list[tuple[int, int]] | None = None


def read_layout(root: Element) -> Layout:
    elements = root.within("stations", "sta")
    if not 2 <= len(elements) <= MAX_STATIONS:
        raise InputError(
            f"it has {plural(len(elements), 'station')} (`sta`). "
            f"Give the line from 2 to {MAX_STATIONS:,}."
        )
    is_network = root.get("version").startswith("1") or bool(root.within("trains", "tr"))
    return _read_network(elements) if is_network else _read_line(elements)


def _read_line(elements: Sequence[Element]) -> Layout:
    kms: list[float | None] = []
    jumps = 0.0
    for sta in elements:
        # Where the chainage jumps, `kml` is that on one side of the station and `kmr` the other.
        left, right = (_number(sta, key, sta.get(key)) for key in ("kml", "kmr"))
        km = _number(sta, "km", sta.get("km")) if left is None else left
        kms.append(None if km is None else round(km + jumps, 3))
        if left is not None and right is not None:
            jumps += left - right
    counts = [_number(sta, "tr", sta.get("tr")) or 1 for sta in elements[:-1]]
    doubles = [*_list_double(counts), None]
    return Layout(list(map(_station, elements, kms, doubles)))


def _read_network(elements: Sequence[Element]) -> Layout:
    routes: dict[str, list[tuple[float, int]]] = defaultdict(list)
    for position, sta in enumerate(elements):
        if not (places := _by_route(sta, "km")):
            raise InputError(f'line {sta.line}: the station has no `km`. Give one such as "0:2.5".')
        for route, km in places.items():
            routes[route].append((km, position))
    # A route is numbered after the one that it leaves.
    routes = dict(sorted(routes.items(), key=lambda route: (len(route[0]), route[0])))
    # Stations go in the order of their routes, so that `tr` speaks of the next in the list.
    order = list(dict.fromkeys(k for route in routes.values() for _, k in sorted(route)))
    new = {old: position for position, old in enumerate(order)}
    counts = {
        (new[a], new[b]): _by_route(elements[a], "tr").get(name, 1)
        for name, route in routes.items()
        for (_, a), (_, b) in pairwise(sorted(route))
    }
    doubles = dict(zip(counts, _list_double(list(counts.values())), strict=True))
    kms = _join_chainages(list(routes.values()))
    stations = [_station(elements[k], kms[k], doubles.get((new[k], new[k] + 1))) for k in order]
    ids: dict[str, int] = {}
    for old, sta in enumerate(elements):
        if ids.setdefault(sta.get("fpl-id"), new[old]) != new[old]:
            raise InputError(
                f"line {sta.line}: two stations have the `fpl-id` {quote(sta.get('fpl-id'))}. "
                "Give each its own."
            )
    return Layout(stations, ids, list(counts) if len(routes) > 1 else None)


def _join_chainages(routes: Sequence[Sequence[tuple[float, int]]]) -> dict[int, float]:
    """Each route counts from its own zero. Here they go on from the junction's kilometre."""
    kms: dict[int, float] = {}
    for route in routes:
        own, junction = next(((km, k) for km, k in route if k in kms), (0.0, None))
        for km, k in route:
            kms.setdefault(k, km if junction is None else round(kms[junction] + abs(km - own), 3))
    return kms


def _list_double(counts: Sequence[float]) -> list[bool | None]:
    """One track is the editor's default, so it is a fact only beside sections that have more."""
    varied = any(count > 1 for count in counts)
    return [count > 1 if varied else None for count in counts]


def _station(sta: Element, km: float | None, double: bool | None) -> PublishedStation:
    if not sta.get("name"):
        raise InputError(f"line {sta.line}: the station has no `name`. Give it one.")
    tracks = len(sta.all("track")) or None
    return PublishedStation(sta.get("name"), km, tracks=tracks, double_to_next=double)


def _by_route(sta: Element, key: str) -> dict[str, float]:
    """A value for each route, from text such as "0:2.5;1:0.0"."""
    pairs = (part.rpartition(":") for part in sta.get(key).split(";"))
    values = {route.strip() or "0": _number(sta, key, value.strip()) for route, _, value in pairs}
    return {route: value for route, value in values.items() if value is not None}


def _number(sta: Element, key: str, spelling: str) -> float | None:
    if not spelling:
        return None
    if not _NUMBER.fullmatch(spelling):
        raise InputError(
            f"line {sta.line}, station {quote(sta.get('name'))}: `{key}` is "
            f"{quote(sta.get(key))}, which is not a number. Write one."
        )
    return float(spelling.replace(",", "."))
