"""Fills in the defaults of stations and sections, and refuses those that contradict themselves."""

from collections.abc import Sequence
from fractions import Fraction

from meetpass.document import entries
from meetpass.document.lines import Layout
from meetpass.document.places import section_place
from meetpass.model.errors import InputError, Place, quote
from meetpass.model.network import (
    Intervals,
    Network,
    Section,
    Station,
    Track,
    find_station,
    merge_intervals,
)
from meetpass.model.times import format_clock, round_up

_AS_THE_RULES = entries.Section(from_="", to="")


def build_network(
    rules: entries.Rules,
    stations: Sequence[entries.Station],
    lines: Sequence[entries.Line],
    sections: Sequence[entries.Section],
) -> Network:
    layout = Layout(stations, lines)
    given = _sections_by_position(sections, layout)
    built = []
    for number, line in enumerate(layout.lines):
        for k, position in enumerate(line.sections):
            (start, end), (near, far) = line.stations[k : k + 2], line.km[k : k + 2]
            # In decimals, as typed: 12.4 - 5.4 is a hair over 7 in floating point.
            km = None if None in (near, far) else abs(Fraction(str(far)) - Fraction(str(near)))
            section = given.get(position, _AS_THE_RULES)
            has_follow = section.follow is not None or rules.follow is not None
            built.append(
                Section(
                    name=f"{stations[start].name} – {stations[end].name}",
                    start=start,
                    end=end,
                    line=number,
                    km=km,
                    double=section.tracks == 2,
                    headway=_margin("headway", section, rules),
                    clearance=_margin("clearance", section, rules),
                    follow=_margin("follow" if has_follow else "clearance", section, rules),
                    block=rules.block if section.block is None else section.block,
                    closed=merge_intervals(section.closed),
                    one_track=merge_intervals(section.one_track),
                )
            )
    return Network(
        tuple(_station(rules, each, layout, position) for position, each in enumerate(stations)),
        tuple(built),
        tuple(layout.lines),
        rules.resolution,
    )


def _margin(key: str, entry: entries.Station | entries.Section, rules: entries.Rules) -> int:
    own = getattr(entry, key)
    return round_up(getattr(rules, key) if own is None else own, rules.resolution)


def _station(
    rules: entries.Rules, station: entries.Station, layout: Layout, position: int
) -> Station:
    if isinstance(station.tracks, tuple):
        tracks = station.tracks
    else:
        count = station.tracks or ("any" if len(layout.neighbours[position]) == 1 else 1)
        tracks = tuple(
            entries.Track(name=str(n + 1)) for n in range(0 if count == "any" else count)
        )
    names: set[str] = set()
    for track in tracks:
        if track.name in names:
            raise InputError(
                f"{quote(track.name)} is listed twice.",
                place=layout.place(position).at("tracks"),
                fix="Give each its own name.",
            )
        names.add(track.name)
    ends, built = layout.ends(position), []
    for number, track in enumerate(tracks):
        place = layout.place(position).at("tracks", f"track {quote(track.name)}").at(number, "")
        entry = None
        if track.entry is not None:
            entry = int(_section_to(track.entry, layout, position, place.at("entry")) in ends[1])
        length = station.length if track.length is None else track.length
        closed = _intervals(track.closed, place.at("closed"))
        built.append(Track(track.name, track.stop, length, entry, closed))
    return Station(
        name=station.name,
        km=station.km,
        ends=ends,
        tracks=tuple(built),
        length=station.length,
        crossing=_margin("crossing", station, rules),
        junction=_margin("junction", station, rules),
        reuse=_margin("reuse", station, rules),
        block_post=station.block_post,
        lat=station.lat,
        lon=station.lon,
        closed=_intervals(station.closed, layout.place(position).at("closed")),
        max_wait=station.max_wait and round_up(station.max_wait, rules.resolution),
    )


def _section_to(name: str, layout: Layout, station: int, place: Place) -> int:
    neighbours = layout.neighbours[station]
    if (section := neighbours.get(find_station(layout.index, name, place))) is None:
        names = " or ".join(quote(each) for each, n in layout.index.items() if n in neighbours)
        raise InputError(
            f"{quote(name)} is not a neighbour.",
            place=place,
            fix=f"Name the station from which trains enter the track: {names}.",
        )
    return section


def _sections_by_position(
    sections: Sequence[entries.Section], layout: Layout
) -> dict[int, entries.Section]:
    given: dict[int, entries.Section] = {}
    for number, section in enumerate(sections):
        place = section_place(section, number)
        start = find_station(layout.index, section.from_, place.at("from"))
        end = find_station(layout.index, section.to, place.at("to"))
        if (position := layout.neighbours[start].get(end)) is None:
            raise InputError(
                "these stations are not neighbours.",
                place=place,
                fix="Write one section for each pair of neighbouring stations.",
            )
        if position in given:
            raise InputError("it is listed twice.", place=place, fix="Put its keys in one entry.")
        _check_closures(section, place)
        given[position] = section
    return given


def _check_closures(section: entries.Section, place: Place) -> None:
    if section.one_track and section.tracks == 1:
        raise InputError(
            "the section is single track.",
            place=place.at("one_track"),
            fix="Give it `tracks = 2`, or list these times under `closed`.",
        )
    _intervals(section.closed, place.at("closed"))
    _intervals(section.one_track, place.at("one_track"))


def _intervals(given: Intervals, place: Place) -> Intervals:
    for closes, opens in given:
        if opens <= closes:
            raise InputError(
                f"{format_clock(opens)} is not after {format_clock(closes)}.",
                place=place,
                fix='Give the start first; past midnight, hours go on, as in "25:30".',
            )
    return merge_intervals(given)
