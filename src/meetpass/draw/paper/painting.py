"""Paints pictures with matplotlib."""

import io
import logging
import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import matplotlib.style
from matplotlib.artist import Artist
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from meetpass.draw.paper.fonts import Fonts
from meetpass.draw.shapes import BASELINE, Patch, Picture, Stroke, Text

PIXELS_AN_INCH = 96
_POINTS = 72 / PIXELS_AN_INCH
_PNG_DPI, _PNG_PIXELS = 200, 50e6
_ANCHORS = {"start": 0, "middle": 0.5, "end": 1}


def as_pdf(pages: Iterable[Picture], title: str, fonts: Fonts) -> bytes:
    output = io.BytesIO()
    metadata = {"Title": title, "Creator": "meetpass", "CreationDate": None}
    with PdfPages(output, metadata=metadata) as pdf:
        for page in pages:
            pdf.savefig(_figure([page], fonts))
    return output.getvalue()


def as_png(pages: Sequence[Picture], fonts: Fonts) -> bytes:
    """The pages one below another, more coarsely where there are many."""
    output = io.BytesIO()
    area = sum(page.width * page.height for page in pages) / PIXELS_AN_INCH**2
    dpi = min(_PNG_DPI, int(math.sqrt(_PNG_PIXELS / area)))
    _figure(pages, fonts).savefig(output, format="png", dpi=dpi)
    return output.getvalue()


@contextmanager
def own_settings() -> Iterator[None]:
    """Set the user's style aside, and the warnings about fonts that have no bold."""
    log = logging.getLogger("matplotlib.font_manager")
    level = log.level
    log.setLevel(logging.ERROR)
    try:
        with matplotlib.style.context(["default", {"text.hinting": "no_hinting"}]):
            yield
    finally:
        log.setLevel(level)


def _figure(pages: Sequence[Picture], fonts: Fonts) -> Figure:
    height = sum(page.height for page in pages)
    figure = Figure(figsize=(pages[0].width / PIXELS_AN_INCH, height / PIXELS_AN_INCH))
    for page in pages:
        figure.add_artist(_Page(page, height, fonts))
        height -= page.height
    return figure


class _Page(Artist):
    """Talks to the renderer itself, because an artist for each shape is many times slower."""

    def __init__(self, picture: Picture, top: float, fonts: Fonts) -> None:
        super().__init__()
        self._picture, self._top, self._fonts = picture, top, fonts

    def draw(self, renderer: RendererBase) -> None:
        scale = float(renderer.points_to_pixels(_POINTS))  # type: ignore[arg-type]
        to_page = Affine2D().translate(0, -self._top).scale(scale, -scale)
        for shape in self._picture.shapes:
            pen = renderer.new_gc()
            pen.set_joinstyle("round")
            pen.set_capstyle("round")
            match shape:
                case Stroke():
                    _stroke(renderer, pen, shape, to_page)
                case Patch():
                    pen.set_foreground(shape.edge or shape.fill)
                    pen.set_linewidth(shape.width * _POINTS if shape.edge else 0)
                    outline = Path([*shape.corners, shape.corners[0]], closed=True)
                    pen.set_alpha(shape.opacity)
                    renderer.draw_path(pen, outline, to_page, to_rgba(shape.fill, shape.opacity))
                case Text():
                    self._write(renderer, pen, shape, to_page)
            pen.restore()

    def _write(
        self, renderer: RendererBase, pen: GraphicsContextBase, text: Text, to_page: Affine2D
    ) -> None:
        back = _ANCHORS[text.anchor] * self._fonts.measure(text.text, text.size, text.bold)
        drop = BASELINE * text.size
        cos, sin = math.cos(math.radians(text.angle)), math.sin(math.radians(text.angle))
        x, y = to_page.transform(
            (text.x - back * cos - drop * sin, text.y - back * sin + drop * cos)
        )
        if renderer.flipy():
            y = renderer.get_canvas_width_height()[1] - y
        pen.set_foreground(text.colour)
        font = self._fonts.properties(round(text.size * _POINTS, 2), text.bold)
        if text.text.strip():
            renderer.draw_text(pen, x, y, self._fonts.printable(text.text), font, -text.angle)


def _stroke(
    renderer: RendererBase, pen: GraphicsContextBase, stroke: Stroke, to_page: Affine2D
) -> None:
    if not stroke.runs:
        return
    pen.set_foreground(stroke.colour)
    pen.set_alpha(stroke.opacity)
    pen.set_linewidth(stroke.width * _POINTS)
    if stroke.dash:
        pen.set_dashes(0, [length * _POINTS for length in stroke.dash])
    codes = [Path.LINETO if k else Path.MOVETO for run in stroke.runs for k in range(len(run))]
    renderer.draw_path(pen, Path([point for run in stroke.runs for point in run], codes), to_page)
