"""The printed documents. ``notify`` hears of characters that no installed font has."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from meetpass.draw.contents import Graph
from meetpass.draw.corridor import Corridor, Wanted
from meetpass.draw.graph import Atlas
from meetpass.draw.layout import lay_out_pages
from meetpass.draw.paper.fonts import Fonts
from meetpass.draw.paper.painting import PIXELS_AN_INCH, as_pdf, as_png, own_settings
from meetpass.draw.shapes import Picture
from meetpass.draw.sheet_layout import lay_out_sheet
from meetpass.draw.sheets import Sheet
from meetpass.draw.style import Style
from meetpass.model.errors import Option, phrase

Notify = Callable[[str], None]

_MILLIMETRES = {"a4": (297, 210), "a3": (420, 297)}
_MOST_PDF_PAGES, _MOST_PNG_PAGES = 400, 24
_MOST_ROWS = {"a4": 42, "a3": 64}
_ENOUGH_PAGES = 60  # after which no further line is begun


@own_settings()
def graph_pdf(atlas: Atlas, corridor: Wanted | None, paper: str, notify: Notify) -> bytes:
    """The working graph on landscape pages of ``paper``, which is a4 or a3, line after line."""
    fonts = _fonts(_names(atlas), notify)
    corridors, note = atlas.choose(corridor, in_turn=True)

    def pages() -> Iterator[Picture]:
        count, style = 0, Style(True, fonts.measure)
        for done, each in enumerate(corridors):
            if count >= _ENOUGH_PAGES and not atlas.is_small:
                some = f"The PDF has the busiest {done:,} of {len(atlas.lines):,} lines."
                notify(phrase(some, " Choose another with ", Option("corridor"), "."))
                return
            graphs = _graphs(atlas, each, note, paper)
            for page in _pages(graphs, paper, style, _MOST_PDF_PAGES):
                count += 1
                yield page

    return as_pdf(pages(), atlas.title, fonts)


@own_settings()
def graph_png(atlas: Atlas, corridor: Wanted | None, paper: str, notify: Notify) -> bytes:
    """Such pages in one picture."""
    fonts, (corridors, note) = _fonts(_names(atlas), notify), atlas.choose(corridor)
    graphs = [graph for each in corridors for graph in _graphs(atlas, each, note, paper)]
    return as_png(list(_pages(graphs, paper, Style(True, fonts.measure), _MOST_PNG_PAGES)), fonts)


def _graphs(atlas: Atlas, corridor: Corridor, note: str, paper: str) -> list[Graph]:
    """A network's long line is cut into parts whose names can be read."""
    parts = [corridor] if len(atlas.lines) == 1 else corridor.cut(_MOST_ROWS[paper])
    if len(parts) == 1:
        return [atlas.graph(corridor, note)]
    return [atlas.graph(part, f"part {k} of {len(parts)}") for k, part in enumerate(parts, 1)]


def _pages(graphs: Sequence[Graph], paper: str, style: Style, most: int) -> Iterator[Picture]:
    for graph in graphs:
        yield from lay_out_pages(graph, *_size(paper), style, max(2, most // len(graphs)))


@own_settings()
def sheets_pdf(sheets: Sequence[Sheet], atlas: Atlas, notify: Notify) -> bytes:
    """Each sheet on its own upright A4 pages."""
    tracks = (track.name for station in atlas.network.stations for track in station.tracks)
    fonts = _fonts([*_names(atlas), *tracks, *(wait.cause for wait in atlas.waits)], notify)
    height, width = _size("a4")
    pages = (
        page
        for sheet in sheets
        for page in lay_out_sheet(sheet, atlas.title, width, height, fonts.measure)
    )
    return as_pdf(pages, atlas.title, fonts)


def _size(paper: str) -> tuple[float, float]:
    width, height = (length / 25.4 * PIXELS_AN_INCH for length in _MILLIMETRES[paper])
    return width, height


def _names(atlas: Atlas) -> list[str]:
    classes = {journey.class_ or "" for journey in atlas.instance.journeys}
    lines = (line.name for line in atlas.lines)
    return [atlas.title, *atlas.trains, *atlas.network.index, *lines, *sorted(classes)]


def _fonts(texts: Iterable[str], notify: Notify) -> Fonts:
    fonts = Fonts(texts)
    if fonts.missing:
        notify(fonts.advice())
    return fonts
