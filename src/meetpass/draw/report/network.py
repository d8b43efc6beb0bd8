"""A network as plain data, for the map and the list of lines in ``static/network_*.js``."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from meetpass.draw.corridor import Corridor
from meetpass.draw.graph import Atlas
from meetpass.draw.map_layout import lay_out_map
from meetpass.draw.marks import rows_of
from meetpass.draw.text import clean
from meetpass.model.errors import plural


def list_corridors(atlas: Atlas, chosen: Corridor) -> list[Corridor]:
    """Every line, after the chosen corridor if that is none of them."""
    lines = atlas.lines
    if not atlas.is_small:
        lines = list({line.legs: line for line in (*atlas.busiest_first, *lines)}.values())
    return lines if chosen in lines else [chosen, *lines]


def network_data(atlas: Atlas, corridors: Sequence[Corridor]) -> dict[str, Any]:
    """Stations and sections are positions in their lists, and ``waiting`` is in minutes."""
    network = atlas.network
    points, tracks, is_schematic = lay_out_map(network)
    waiting, at_station, on_section = Counter[str](), Counter[str](), Counter[int]()
    for wait in atlas.waits:
        waiting[wait.at] += wait.duration
    for conflict in atlas.conflicts:
        if conflict.sections:
            on_section[conflict.sections[len(conflict.sections) // 2]] += 1
        else:
            at_station[conflict.at] += 1
    termini = Counter(each.calls[k].station for each in atlas.instance.journeys for k in (0, -1))

    return {
        "schematic": is_schematic,
        "stations": [
            {
                "name": clean(atlas.short_names[position]),
                "at": _pair(points[position]),
                "neighbours": len(station.sections),
                "termini": termini[position],
                "waiting": round(waiting[station.name] / 60),
                "conflicts": at_station[station.name],
            }
            for position, station in enumerate(network.stations)
        ],
        "sections": [
            {
                "corners": [*map(_pair, tracks[k])],
                "double": section.double,
                "conflicts": on_section[k],
            }
            for k, section in enumerate(network.sections)
        ],
        "corridors": [_describe(atlas, corridor) for corridor in corridors],
    }


def _describe(atlas: Atlas, corridor: Corridor) -> dict[str, Any]:
    about, km = [plural(len(atlas.trains_on(corridor)), "train")], corridor.km
    if km[0] is not None and km[-1] is not None:
        about.append(f"{abs(km[-1] - km[0]):,.0f} km")
    return {
        "name": corridor.name,
        "label": clean(atlas.label(corridor)),
        "isLine": corridor in atlas.lines,
        "about": ", ".join(about),
        "conflicts": sum(bool(rows_of(conflict, corridor)) for conflict in atlas.conflicts),
        "stations": atlas.network.stations_on(corridor.legs),
        "sections": [leg.section for leg in corridor.legs],
    }


def _pair(point: complex) -> tuple[float, float]:
    return round(point.real, 3), round(point.imag, 3)
