"""The printed documents. ``notify`` hears of characters that no installed font has."""

from collections.abc import Callable, Iterable, Sequence

from meetpass.draw.graph import Graph
from meetpass.draw.layout import lay_out_pages
from meetpass.draw.paper.fonts import Fonts
from meetpass.draw.paper.painting import PIXELS_AN_INCH, as_pdf, as_png, own_settings
from meetpass.draw.sheet_layout import lay_out_sheet
from meetpass.draw.sheets import Sheet
from meetpass.draw.style import Style

Notify = Callable[[str], None]

_MILLIMETRES = {"a4": (297, 210), "a3": (420, 297)}
_MOST_PDF_PAGES, _MOST_PNG_PAGES = 400, 24


@own_settings()
def graph_pdf(graph: Graph, paper: str, notify: Notify) -> bytes:
    """The working graph on landscape pages of ``paper``, which is a4 or a3."""
    fonts = _fonts(_names(graph), notify)
    pages = lay_out_pages(graph, *_size(paper), Style(True, fonts.measure), _MOST_PDF_PAGES)
    return as_pdf(pages, graph.title, fonts)


@own_settings()
def graph_png(graph: Graph, paper: str, notify: Notify) -> bytes:
    """The pages of ``graph_pdf`` in one picture."""
    fonts = _fonts(_names(graph), notify)
    pages = lay_out_pages(graph, *_size(paper), Style(True, fonts.measure), _MOST_PNG_PAGES)
    return as_png(list(pages), fonts)


@own_settings()
def sheets_pdf(sheets: Sequence[Sheet], graph: Graph, notify: Notify) -> bytes:
    """Each sheet on its own upright A4 pages."""
    tracks = (track.name for station in graph.line.stations for track in station.tracks)
    fonts = _fonts([*_names(graph), *tracks, *(wait.cause for wait in graph.waits)], notify)
    height, width = _size("a4")
    pages = (
        page
        for sheet in sheets
        for page in lay_out_sheet(sheet, graph.title, width, height, fonts.measure)
    )
    return as_pdf(pages, graph.title, fonts)


def _size(paper: str) -> tuple[float, float]:
    width, height = (length / 25.4 * PIXELS_AN_INCH for length in _MILLIMETRES[paper])
    return width, height


def _names(graph: Graph) -> list[str]:
    names = (each.name for each in graph.line.stations)
    return [graph.title, *graph.threads, *names, *(group.name for group in graph.groups)]


def _fonts(texts: Iterable[str], notify: Notify) -> Fonts:
    fonts = Fonts(texts)
    if fonts.missing:
        notify(fonts.advice())
    return fonts
