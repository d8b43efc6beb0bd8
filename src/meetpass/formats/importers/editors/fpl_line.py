"""The stations of an .fpl file: one line, or routes that share their junctions."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from meetpass.formats.importers.editors.xml_tree import Element
from meetpass.formats.importers.published import PublishedLine, PublishedStation
from meetpass.model.errors import InputError, Place, plural, quote
from meetpass.model.limits import MAX_STATIONS

_NUMBER = re.compile(r"-?\d{1,6}(?:[.,]\d*)?")


class Layout(NamedTuple):
    """``ids`` gives the position of each `fpl-id` in a network, and ``lines`` its routes."""

    stations: list[PublishedStation]
    ids: dict[str, int] | None = None
    lines: tuple[PublishedLine, ...] | None = None


def read_layout(root: Element) -> Layout:
    elements = root.within("stations", "sta")
    if not 2 <= len(elements) <= MAX_STATIONS:
        raise InputError(
            f"it has {plural(len(elements), 'station')} (`sta`).",
            fix=f"Give the line from 2 to {MAX_STATIONS:,}.",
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
            raise InputError(
                "the station has no `km`.",
                place=Place(f"line {sta.line}"),
                fix='Give one such as "0:2.5".',
            )
        for route, km in places.items():
            routes[route].append((km, position))
    # A route is numbered after the one that it leaves.
    posts = {name: sorted(routes[name]) for name in sorted(routes, key=lambda n: (len(n), n))}
    order = list(dict.fromkeys(k for route in posts.values() for _, k in route))
    new = {old: position for position, old in enumerate(order)}
    ids: dict[str, int] = {}
    for old, sta in enumerate(elements):
        if ids.setdefault(sta.get("fpl-id"), new[old]) != new[old]:
            raise InputError(
                f"two stations have the `fpl-id` {quote(sta.get('fpl-id'))}.",
                place=Place(f"line {sta.line}"),
                fix="Give each its own.",
            )
    counts = [_by_route(elements[k], "tr").get(n, 1) for n in posts for _, k in posts[n][:-1]]
    double, stations = iter(_list_double(counts)), [_station(elements[k]) for k in order]
    lines = [
        PublishedLine(
            stations=tuple(new[k] for _, k in route),
            name=" – ".join(elements[route[end][1]].get("name") for end in (0, -1)),
            km=tuple(km for km, _ in route),
            double=tuple(next(double) for _ in route[1:]),
        )
        for route in posts.values()
        if len(route) > 1
    ]
    return Layout(stations, ids, tuple(lines))


def _list_double(counts: Sequence[float]) -> list[bool | None]:
    """One track is the editor's default, so it is a fact only beside sections that have more."""
    varied = any(count > 1 for count in counts)
    return [count > 1 if varied else None for count in counts]


def _station(sta: Element, km: float | None = None, double: bool | None = None) -> PublishedStation:
    if not sta.get("name"):
        raise InputError(
            "the station has no `name`.", place=Place(f"line {sta.line}"), fix="Give it one."
        )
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
            f"`{key}` is {quote(sta.get(key))}, which is not a number.",
            place=Place(f"line {sta.line}, station {quote(sta.get('name'))}"),
            fix="Write one.",
        )
    return float(spelling.replace(",", "."))
