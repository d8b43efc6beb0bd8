"""A study's chart as PDF or PNG."""

from collections.abc import Callable

from meetpass.draw.bars import Chart, lay_out_chart
from meetpass.draw.paper.fonts import Fonts
from meetpass.draw.paper.painting import as_pdf, as_png, own_settings
from meetpass.draw.shapes import Text


@own_settings()
def chart_on_paper(chart: Chart, png: bool, notify: Callable[[str], None]) -> bytes:
    """``notify`` hears of characters that no installed font has."""
    fonts = Fonts(shape.text for shape in lay_out_chart(chart).shapes if isinstance(shape, Text))
    if fonts.missing:
        notify(fonts.advice())
    picture = lay_out_chart(chart, fonts.measure)
    return as_png([picture], fonts) if png else as_pdf([picture], chart.title, fonts)
