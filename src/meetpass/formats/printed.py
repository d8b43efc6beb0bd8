"""What is printed: the working graph as PDF or PNG, drivers' sheets and station sheets."""

from functools import partial
from importlib.util import find_spec

from meetpass.document.scenario import Scenario
from meetpass.draw.corridor import find_corridor
from meetpass.draw.sheets import driver_sheets, station_sheets
from meetpass.formats import graph_svg
from meetpass.formats.write_options import WriteOptions
from meetpass.model.errors import InputError


def check(timetable: Scenario, options: WriteOptions) -> None:
    if find_spec("matplotlib") is None:
        raise InputError(
            "PDF and PNG need the extra meetpass[print]. Run: pip install matplotlib. "
            "An .svg or .html file needs nothing more."
        )
    graph_svg.check(timetable, options)


def _write_graph(timetable: Scenario, options: WriteOptions, paper: str, png: bool) -> bytes:
    check(timetable, options)
    from meetpass.draw.paper.documents import graph_pdf, graph_png

    atlas = graph_svg.open_atlas(timetable, options, one_picture=png)
    return (graph_png if png else graph_pdf)(atlas, options.corridor, paper, options.notify)


def _write_sheets(timetable: Scenario, options: WriteOptions, for_drivers: bool) -> bytes:
    check(timetable, options)
    from meetpass.draw.paper.documents import sheets_pdf

    atlas, wanted = graph_svg.open_atlas(timetable, options), options.corridor
    corridor = None if wanted is None else find_corridor(atlas.network, wanted)
    sheets = (driver_sheets if for_drivers else station_sheets)(atlas, corridor)
    return sheets_pdf(sheets, atlas, options.notify)


write_pdf = partial(_write_graph, paper="a4", png=False)
write_a3 = partial(_write_graph, paper="a3", png=False)
write_png = partial(_write_graph, paper="a4", png=True)
write_a3png = partial(_write_graph, paper="a3", png=True)
write_drivers = partial(_write_sheets, for_drivers=True)
write_stations = partial(_write_sheets, for_drivers=False)
