"""The train graph as SVG."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape

from meetpass.document.scenario import Scenario
from meetpass.draw.contents import Band
from meetpass.draw.corridor import Wanted
from meetpass.draw.graph import Atlas
from meetpass.draw.layout import lay_out_all
from meetpass.draw.palette import PAPER
from meetpass.draw.shapes import BASELINE, Patch, Picture, Point, Shape, Stroke, Text
from meetpass.draw.style import Style
from meetpass.draw.text import clean
from meetpass.model.conflicts import Conflict
from meetpass.model.traffic import Wait

FONTS = "Helvetica, Arial, 'Liberation Sans', sans-serif"


def graph_svg(
    timetable: Scenario,
    conflicts: Sequence[Conflict] = (),
    waits: Sequence[Wait] | None = None,
    bands: Sequence[Band] = (),
) -> str:
    """The graph of a timetable. Trains without times are drawn as wished.

    ``waits`` with causes show them on hover. ``bands`` are labelled spans of time above the
    graph, each a label, a start and an end.
    """
    return atlas_svg(Atlas(timetable, conflicts, waits, bands))


def atlas_svg(atlas: Atlas, corridor: Wanted | None = None) -> str:
    corridors, note = atlas.choose(corridor)
    graphs = [atlas.graph(each, note) for each in corridors]
    return render_picture(lay_out_all(graphs, atlas.title, Style()))


def render_picture(picture: Picture) -> str:
    # No ids and no style sheet: several graphs may share one notebook or page.
    width, height = _number(picture.width), _number(picture.height)
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" role="img" font-family="{FONTS}" fill="none" '
            'stroke-linejoin="round" stroke-linecap="round">',
            f"<title>{_text(picture.title)}</title>",
            f'<rect width="{width}" height="{height}" fill="{PAPER}"/>',
            *filter(None, map(_shape, picture.shapes)),
            "</svg>\n",
        ]
    )


def _shape(shape: Shape) -> str:
    match shape:
        case Stroke():
            return _stroke(shape)
        case Patch():
            outline = {"stroke": shape.edge, "stroke-width": shape.edge and shape.width}
            attributes = {"points": _points(shape.corners), "fill": shape.fill, **outline}
            return _element("polygon", shape, {**attributes, "opacity": shape.opacity % 1})
        case Text():
            return _label(shape)


def _stroke(stroke: Stroke) -> str:
    attributes = {
        "d": "".join(f"M{_points(run[:1])}L{_points(run[1:])}" for run in stroke.runs),
        "stroke": stroke.colour,
        "stroke-width": stroke.width,
        "stroke-dasharray": " ".join(map(_number, stroke.dash)),
        "opacity": stroke.opacity % 1,
    }
    return _element("path", stroke, attributes) if stroke.runs else ""


def _label(text: Text) -> str:
    x, y = _number(text.x), _number(text.y)
    attributes = {
        "x": x,
        "y": _number(text.y + BASELINE * text.size),
        "font-size": _number(text.size),
        "font-weight": "bold" if text.bold else "",
        "text-anchor": "" if text.anchor == "start" else text.anchor,
        "fill": text.colour,
        "transform": text.angle and f"rotate({_number(text.angle)} {x} {y})",
    }
    return _element("text", text, attributes, _text(text.text))


def _element(tag: str, shape: Shape, attributes: Mapping[str, object], content: str = "") -> str:
    """Attributes that are empty or zero are left to their defaults."""
    pairs = {"class": shape.role, **attributes}
    opening = " ".join([tag, *(f'{name}="{value}"' for name, value in pairs.items() if value)])
    if shape.tip:
        content += f"<title>{_text(shape.tip)}</title>"
    return f"<{opening}>{content}</{tag}>" if content else f"<{opening}/>"


def _points(points: Iterable[Point]) -> str:
    return " ".join(f"{_number(x)},{_number(y)}" for x, y in points)


def _number(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def _text(text: str) -> str:
    return escape(clean(text), quote=False)
