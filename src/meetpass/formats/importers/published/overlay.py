"""Lays a line file over an import."""

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from itertools import pairwise

from meetpass.document.entries import Line, Station, TrainClass
from meetpass.formats.importers.published.corrections import Finder, Known
from meetpass.formats.importers.published.layout import Layout
from meetpass.formats.importers.published.line_file import LineFile
from meetpass.formats.importers.published.lines import sides_as_listed
from meetpass.formats.importers.published.timetable import PublishedLine
from meetpass.formats.importers.published.track import Track, link, links
from meetpass.formats.importers.published.wording import Remark, listed
from meetpass.model.errors import InputError, Place, quote, suggest

_NOT_COPIED = ("name", "km", "ends")


class Overlay:
    """``layout`` is the import's as it stands. ``way`` has its stations, if one line is wanted."""

    def __init__(self, file: LineFile, known: Known, layout: Layout, way: Sequence[int]) -> None:
        self.file, self.known, self.layout, self.way = file, known, layout, list(way)
        self.finder = Finder(known, layout.track, way)
        line = self.given = file.line
        on_lines = [name for each in line.lines for name in each.stations]
        self.theirs = {name: Station(name=name) for name in on_lines}
        self.theirs |= {station.name: station for station in line.stations}
        in_sections = (name for section in line.sections for name in (section.from_, section.to))
        in_ends = (name for s in line.stations for end in s.ends or () for name in end)
        self.named = list(dict.fromkeys([*self.theirs, *in_sections, *in_ends]))
        found = ((name, self.finder.same(name)) for name in self.named)
        self.places = {name: station for name, station in found if station is not None}
        self.listed = {self.places[name] for name in self.theirs if name in self.places}
        # A file with every station describes the whole line, so its silence means a halt.
        self.is_all = self.listed >= set(layout.track.near) and bool(line.lines or layout.is_plain)
        self.is_whole = self.is_all or (bool(way) and self.listed >= set(way))
        self.added: list[str] = []

    def lay_lines(self) -> bool:
        """State the file's stations and lines. Say whether the track must be laid out again."""
        known, given = self.known, self.given
        with self.file.source.named_in_errors():
            if self.named and not self.places:
                raise InputError(
                    "none of its stations is in the timetable.",
                    fix=f"For {quote(self.named[0])}: {self.finder.suggest(self.named[0])}",
                )
            if given.lines:
                for line in given.lines:  # first, since one may be a junction on another
                    self._add_stations(line.stations, self._list_kms(line))
                known.lines[:0] = [piece for line in given.lines for piece in self._follow(line)]
                known.is_complete = self.is_all or (known.is_complete and not known.is_mapped)
            elif self._is_in_order():
                self._lay_plain_line()
        for name, entry in self.theirs.items():
            if (station := self.places.get(name)) is not None:
                keys = (f.name for f in fields(Station) if f.name not in _NOT_COPIED)
                values = {key: v for key in keys if (v := getattr(entry, key)) is not None}
                known.stations[station] = replace(known.stations[station], **values)
        self._lay_ends()
        has_map = any(station.lat is not None for station in given.stations)
        return bool(self.added or given.lines or known.sides or known.km or has_map)

    def lay_settings(self, track: Track, remarks: list[Remark]) -> None:
        """State the file's tracks, sections and rules, on the track as it is now laid out."""
        known, given, places = self.known, self.given, self.places
        whole = {places[name] for name in self.theirs if name in places} if self.is_whole else set()
        for station in whole if self.file.states_loops else ():
            is_inner = sum(other in whole for other in track.near[station]) > 1
            is_told = self.is_all or len(track.near[station]) == 2  # a branch may need more
            if is_inner and is_told and known.stations[station].tracks is None:
                known.stations[station] = replace(known.stations[station], tracks=1)
        if self.file.states_double:
            known.double |= {s: False for s in track.sections if whole.issuperset(s)}
        unlinked = []
        for entry in given.sections:
            if entry.from_ in places and entry.to in places:
                if not (sections := links(track.way(places[entry.from_], places[entry.to]))):
                    unlinked.append(f"{entry.from_} – {entry.to}")
                for section in sections:
                    known.double[section], known.sections[section] = entry.tracks == 2, entry
        known.rules |= self.file.rules
        known.gtfs = given.gtfs or known.gtfs
        known.classes |= {
            name: TrainClass(weight=each.weight, length=each.length, max_wait=each.max_wait)
            for name, each in given.classes.items()
        }
        unused = [name for name in self.named if name not in places]
        hint = self.finder.suggest(unused[0]) if unused else ""
        advice = f"For {quote(unused[0])}: {hint}" if hint.startswith("Did") else ""
        file = self.file.source.file_name
        remarks += [
            Remark(f"{file}: stations that the timetable lacks are added from it", self.added),
            Remark(f"{file}: stations that the timetable lacks are not used", unused, advice),
            Remark(f"{file}: sections that no track joins are not used", unlinked),
        ]

    def _list_kms(self, line: Line) -> list[float | None]:
        kms = list(line.km or (self.theirs[name].km for name in line.stations))
        posts = [km for km in kms if km is not None]
        place = Place(f"line {quote(line.name)}")
        if len(set(line.stations)) < len(line.stations):
            raise InputError("it lists a station twice.", place=place, fix="Make a ring two lines.")
        if len(kms) != len(line.stations) or posts not in (sorted(posts), sorted(posts)[::-1]):
            raise InputError(
                "its distances do not fit its stations.",
                place=place.at("km"),
                fix="Give one for each, in order from one end.",
            )
        return kms

    def _skipped(self, a: str, b: str) -> list[int] | None:
        """The import's stations between two of the file's, unless the file puts any elsewhere."""
        way = self.layout.track.way(self.places[a], self.places[b])
        return way[1:-1] if len(way) > 1 and self.listed.isdisjoint(way[1:-1]) else None

    def _is_in_order(self) -> bool:
        """Whether a file without `lines` is a line. On a network, it may be just some stations."""
        shared = [name for name in self.theirs if name in self.places]
        if all(self._skipped(a, b) is not None for a, b in pairwise(shared)):
            return True
        if self.layout.is_plain:
            order = listed((self.finder.names[station] for station in self.way), 40)
            raise InputError(f"its stations are not in the timetable's order, which is {order}.")
        return False

    def _lay_plain_line(self) -> None:
        known, names = self.known, list(self.theirs)
        kms = [station.km for station in self.theirs.values()]
        shared = [km for name, km in zip(names, kms, strict=True) if name in self.places]
        own_km = self.is_whole and None not in shared
        own_km |= self.layout.is_plain and not any(self.layout.lines[0].km)
        self._add_stations(names, kms)
        if own_km and any(km is not None for km in kms):
            posts = {
                self.places[n]: km for n, km in zip(names, kms, strict=True) if n in self.places
            }
            known.measure(list(posts), posts.values())
            for station, km in posts.items():
                known.stations[station] = replace(known.stations[station], km=km)

    def _add_stations(self, names: Sequence[str], kms: Sequence[float | None]) -> None:
        """Those that lie between two neighbours of the import."""
        shared = [k for k, name in enumerate(names) if name in self.places]
        for first, last in pairwise(shared):
            if not (new := names[first + 1 : last]):
                continue
            if skipped := self._skipped(names[first], names[last]):
                if self.given.lines or not self.way:  # perhaps renamed: it is reported as not used
                    continue
                raise InputError(
                    f"{quote(new[0])} is not in the timetable. "
                    f"{suggest(new[0], (self.finder.names[s] for s in skipped))}",
                    fix="To add a station, list its neighbours on both sides too.",
                )
            for name in new:
                self.places[name] = len(self.known.stations)
                self.known.stations.append(Station(name=name))
            self.added += new
            self._split([self.places[n] for n in names[first : last + 1]], kms[first : last + 1])

    def _split(self, way: list[int], kms: Sequence[float | None]) -> None:
        """Make a section into this way, with its length shared out by the file's distances."""
        known, section = self.known, link(way[0], way[-1])
        posts = [km for km in kms if km is not None]
        if len(posts) < len(way) or posts[0] == posts[-1]:
            posts = list(map(float, range(len(way))))
        shares = [(km - posts[0]) / (posts[-1] - posts[0]) for km in posts]
        if (length := self.layout.km.get(section)) is not None:
            known.measure(way, [round(share * length, 3) for share in shares])
        if section in known.double:
            known.double |= dict.fromkeys(links(way), known.double[section])
        is_stated = False
        for number, line in enumerate(known.lines):
            if section in (sections := links(line.stations)):
                k, is_stated = sections.index(section), True
                order = 1 if line.stations[k] == way[0] else -1
                start, end = (line.km[k : k + 2] or (None, None))[::order]
                between = [
                    None if start is None or end is None else round(start + (end - start) * s, 3)
                    for s in shares[1:-1]
                ]
                stations = (*line.stations[:k], *way[::order], *line.stations[k + 2 :])
                km = line.km and (*line.km[: k + 1], *between[::order], *line.km[k + 1 :])
                known.lines[number] = PublishedLine(stations, line.name, km)
        if not is_stated:
            known.is_complete &= bool(known.lines)
            known.lines.append(PublishedLine(tuple(way)))

    def _follow(self, line: Line) -> Iterator[PublishedLine]:
        """A line of the file, with any stations on it that the file does not know."""
        pairs = zip(line.stations, self._list_kms(line), strict=True)
        posts = {name: km for name, km in pairs if name in self.places}
        way = [self.places[name] for name in list(posts)[:1]]
        for a, b in pairwise(posts):
            way += [*(self._skipped(a, b) or ()), self.places[b]]
        by_station = {self.places[name]: km for name, km in posts.items()}
        kms = tuple(map(by_station.get, way))
        if len(set(way)) < len(way):
            raise InputError(
                "the way by its stations passes one twice.",
                place=Place(f"line {quote(line.name)}"),
                fix="List them in order, with the junctions between them.",
            )
        self.known.measure(way, kms)
        if len(way) > 1:
            yield PublishedLine(tuple(way), line.name, kms)

    def _lay_ends(self) -> None:
        known, places = self.known, self.places
        if self.is_all and self.given.lines:
            known.sides = sides_as_listed(line.stations for line in known.lines)
        stated = {section for line in known.lines for section in links(line.stations)}
        for name, entry in self.theirs.items():
            for side, others in enumerate(entry.ends or ()) if name in places else ():
                for other in (places[other] for other in others if other in places):
                    at = places[name]
                    way = (
                        [at, other]
                        if link(at, other) in stated
                        else self.layout.track.way(at, other)
                    )
                    known.sides |= {(at, neighbour): side for neighbour in way[1:2]}
