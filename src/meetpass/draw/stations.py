"""The column beside the graph: station names, kilometres and a sketch of the track."""

from collections.abc import Iterator

from meetpass.draw import palette
from meetpass.draw.contents import Graph
from meetpass.draw.corridor import Corridor
from meetpass.draw.frame import Frame
from meetpass.draw.shapes import Patch, Point, Shape, Stroke, Text
from meetpass.draw.spacing import spread
from meetpass.draw.style import Style
from meetpass.draw.text import clean, shorten
from meetpass.model.errors import plural
from meetpass.model.network import Station

NAME_PITCH = 15  # pixels from one name to the next, at the least
_NAME_SIZE, _KM_SIZE = 12, 10
_LONGEST_NAME = 250
_SKETCH, _LEADER = 30, 22


class StationColumn:
    """Names that would collide move apart, and a leader joins each to its line."""

    def __init__(self, graph: Graph, style: Style) -> None:
        self._corridor = corridor = graph.corridor
        self._names = [
            shorten(clean(name), _LONGEST_NAME, _NAME_SIZE, style.measure, not s.is_halt)
            for name, s in zip(graph.names, corridor.stations, strict=True)
        ]
        self._posts = format_posts(corridor)
        widest_post = max(style.measure(post, _KM_SIZE, False) for post in self._posts)
        self._post_width = widest_post and widest_post + 9
        widest_name = max(style.measure(name, _NAME_SIZE, True) for name in self._names)
        self.width = widest_name + self._post_width + _LEADER + _SKETCH

    def draw(self, frame: Frame) -> Iterator[Shape]:
        track = frame.left - _SKETCH / 2
        edge = frame.left - _SKETCH - _LEADER
        for section, top, bottom in zip(
            self._corridor.sections, frame.rows, frame.rows[1:], strict=False
        ):
            yield track_symbol((track, top), (track, bottom), section.double)
        heights = spread(frame.rows, NAME_PITCH, frame.top - 4, frame.bottom + 4)
        scale = min(1, (frame.bottom - frame.top + 8) / (len(heights) - 1) / NAME_PITCH)
        if self._post_width:
            yield Text(edge, frame.top - 22, "km", _KM_SIZE, palette.MUTED, "end")
        for position, (station, name, post, row, y) in enumerate(
            zip(self._corridor.stations, self._names, self._posts, frame.rows, heights, strict=True)
        ):
            leader = [(edge + 4, y), (edge + 8, y), (edge + _LEADER, row), (frame.left, row)]
            yield Stroke([leader], palette.HALT_LINE, 0.8, role="leader")
            yield Text(
                edge - self._post_width,
                y,
                name,
                _NAME_SIZE * scale,
                palette.MUTED if station.is_halt else palette.INK,
                "end",
                bold=not station.is_halt,
                role="station",
                tip=describe_station(self._corridor, position),
            )
            for side in sorted({side for side, _ in self._corridor.branches(position)}):
                yield branch_symbol(track, row, side)
            if post:
                yield Text(edge, y, post, _KM_SIZE * scale, palette.MUTED, "end")
        for station, row in zip(self._corridor.stations, frame.rows, strict=True):
            yield station_symbol(track, row, len(station.tracks))


def track_symbol(start: Point, end: Point, double: bool) -> Stroke:
    """One line down the sketch, or two."""
    offsets = (-2.2, 2.2) if double else (0,)
    runs = [[(x + offset, y) for x, y in (start, end)] for offset in offsets]
    return Stroke(runs, palette.INK, 1.5, role="double-track" if double else "")


def branch_symbol(x: float, y: float, side: int) -> Stroke:
    """A spur on the sketch, down for 1 and up for -1."""
    return Stroke([[(x, y), (x + 12, y + 10 * side)]], palette.INK, 1.5, role="branch")


def station_symbol(x: float, y: float, tracks: int) -> Shape:
    """A tick for a halt, a loop that widens with its tracks, a block for any number of trains."""
    if tracks == 1:
        return Stroke([[(x - 3.5, y), (x + 3.5, y)]], palette.INK, 1.5)
    wide = 4.5 if tracks == 2 else 7
    outline: list[Point] = [(0, -7), (wide, -3), (wide, 3), (0, 7), (-wide, 3), (-wide, -3)]
    if not tracks:
        outline = [(-6, -2.5), (6, -2.5), (6, 2.5), (-6, 2.5)]
    corners = [(x + dx, y + dy) for dx, dy in outline]
    fill = palette.PAPER if tracks else palette.INK
    return Patch(corners, fill, palette.INK, 1.5, role="loop" if tracks else "")


def describe_station(corridor: Corridor, row: int) -> str:
    station, others = corridor.stations[row], ", ".join(to for _, to in corridor.branches(row))
    return f"{station.name}: {describe_tracks(station)}{others and '; also leads to '}{others}"


def describe_tracks(station: Station) -> str:
    tracks = plural(len(station.tracks), "track") if station.tracks else "any number of trains"
    length = "" if station.length is None else f", {station.length:g} m"
    return tracks + length


def format_posts(corridor: Corridor) -> list[str]:
    """Each station's km with as many decimals as the others, so that a column of them lines up."""
    posts = map(format_km, corridor.km)
    decimals = max(len(post.partition(".")[2]) for post in posts)
    return ["" if km is None else f"{km:.{decimals}f}" for km in corridor.km]


def format_km(km: float | None) -> str:
    if km is None:
        return ""
    return f"{km:.1f}" if round(km, 1) == round(km, 2) else f"{km:.2f}"
