"""Lays a graph out as shapes: one picture for the screen, or pages for paper."""

from collections.abc import Iterator, Sequence

from meetpass.draw import windows
from meetpass.draw.backdrop import AXIS_ROOM, ROW_ROOM, draw_backdrop, draw_bands, list_days
from meetpass.draw.contents import Graph
from meetpass.draw.frame import Frame
from meetpass.draw.heading import draw_heading
from meetpass.draw.shapes import Picture, Shape
from meetpass.draw.spacing import spread
from meetpass.draw.stations import NAME_PITCH, StationColumn
from meetpass.draw.style import Style
from meetpass.draw.trains import TrainLayers
from meetpass.draw.windows import HOUR, Window
from meetpass.model.times import DAY, format_clock

MARGIN = 28
ROW_PITCH = 8  # pixels between stations, at the least, so that each line can be told apart
_STEEPEST = 5  # a typical train's line falls no more than this many pixels for each across


def lay_out(graph: Graph, style: Style) -> Picture:
    """The whole timetable, in strips one below another where it is long."""
    return lay_out_all([graph], graph.title, style)


def lay_out_all(graphs: Sequence[Graph], title: str, style: Style) -> Picture:
    """Graphs one below another. Where each is one strip, their hours line up."""
    cuts = [windows.strips(graph) for graph in graphs]
    if all(len(strips) == 1 for strips in cuts):
        cuts = [[(min(cuts)[0][0], max(strips[0][1] for strips in cuts))]] * len(cuts)
    columns = [StationColumn(graph, style) for graph in graphs]
    left = MARGIN + max(column.width for column in columns)
    right = left + max(map(_width, graphs, cuts))
    shapes, top = list[Shape](), 0.0
    for graph, strips, column in zip(graphs, cuts, columns, strict=True):
        heading, top = draw_heading(graph, MARGIN, top + MARGIN, right, style)
        shapes += heading
        for window in strips:
            top += _headroom(graph, strips[-1])
            frame = _frame(graph, window, left, top, right, top + _height(graph))
            shapes += _panel(graph, frame, column, style, _names_days(strips[-1]))
            top += _height(graph) + AXIS_ROOM + 20
    return Picture(round(right + MARGIN + 12), round(top + 4), title, shapes)


def _height(graph: Graph) -> int:
    count = len(graph.names)
    height = max(min(340 + 14 * count, 720), (NAME_PITCH + 4) * count)
    return height if graph.corridor.is_whole else min(height, 60 + 50 * count)  # a short branch


def _width(graph: Graph, strips: Sequence[Window]) -> int:
    seconds = strips[0][1] - strips[0][0]
    for_slope = seconds / windows.crossing_time(graph) * _height(graph) / _STEEPEST
    for_trains = 24 * len(graph.threads) / len(strips)
    for_hours = min(seconds, DAY) / HOUR * (windows.LABEL_PITCH + 1)
    return round(min(max(1000, for_slope, for_trains, for_hours), 2800))


def lay_out_pages(
    graph: Graph, width: float, height: float, style: Style, most_pages: int = 400
) -> Iterator[Picture]:
    """Pages of whole hours, as many to each as leave room for the minute figures."""
    column = StationColumn(graph, style)
    left, right, bottom = MARGIN + column.width, width - MARGIN - 12, height - MARGIN - AXIS_ROOM
    pages = _page_windows(graph, right - left, bottom - 160, most_pages)
    for number, window in enumerate(pages, 1):
        hours = f"{format_clock(window[0])}–{format_clock(window[1])}"
        note = f"{hours} · page {number} of {len(pages)}" if len(pages) > 1 else ""
        shapes, top = draw_heading(graph, MARGIN, MARGIN, right, style, note)
        frame = _frame(graph, window, left, top + _headroom(graph, pages[-1]), right, bottom)
        shapes += _panel(graph, frame, column, style, _names_days(pages[-1]))
        yield Picture(width, height, graph.title, shapes)


def _page_windows(graph: Graph, width: float, height: float, most_pages: int) -> list[Window]:
    start, end = whole = windows.whole_window(graph)
    for_slope = width / height * _STEEPEST * windows.crossing_time(graph)
    for_trains = width / 45 * (end - start) / max(1, len(graph.threads))
    most = min(for_slope, for_trains, width / 120 * HOUR)
    if end - start <= max(most, HOUR):
        return [whole]
    hours = next((each for each in (12, 8, 6, 4, 3, 2) if each * HOUR <= most), 1)
    spans = windows.busy_spans(graph)
    return windows.cut(spans, hours * HOUR, max(0, min(spans)[0] - 1) // HOUR * HOUR, most_pages)


def _names_days(last: Window) -> bool:
    return last[1] > 1.5 * DAY


def _headroom(graph: Graph, last: Window) -> float:
    return AXIS_ROOM + ROW_ROOM * (bool(graph.bands) + _names_days(last))


def _frame(
    graph: Graph, window: Window, left: float, top: float, right: float, bottom: float
) -> Frame:
    wanted = [top + share * (bottom - top) for share in graph.shares]
    return Frame(window, left, right, spread(wanted, ROW_PITCH, top, bottom))


def _panel(
    graph: Graph, frame: Frame, column: StationColumn, style: Style, days: bool
) -> Iterator[Shape]:
    yield from draw_backdrop(graph, frame)
    yield from column.draw(frame)
    y = frame.top - AXIS_ROOM - ROW_ROOM / 2
    yield from draw_bands(graph.bands, frame, y, style)
    if days:
        yield from draw_bands(list_days(frame), frame, y - ROW_ROOM * bool(graph.bands), style)
    yield from TrainLayers(graph, frame, style).draw()
