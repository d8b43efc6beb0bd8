"""What is printed: the working graph as PDF or PNG, drivers' sheets and station sheets."""

from functools import partial
from importlib.util import find_spec

from meetpass.checker import check_timetable
from meetpass.document.scenario import Scenario
from meetpass.draw.graph import Graph, build_graph
from meetpass.draw.sheets import driver_sheets, station_sheets
from meetpass.formats.write_options import WriteOptions
from meetpass.model.errors import InputError
from meetpass.solver.causes import explain_waits


def check(_timetable: Scenario, _options: WriteOptions) -> None:
    if find_spec("matplotlib") is None:
        raise InputError(
            "PDF and PNG need the extra meetpass[print]. Run: pip install matplotlib. "
            "An .svg or .html file needs nothing more."
        )


def _write_graph(timetable: Scenario, options: WriteOptions, paper: str, png: bool) -> bytes:
    graph = _graph(timetable, options)
    from meetpass.draw.paper.documents import graph_pdf, graph_png

    return (graph_png if png else graph_pdf)(graph, paper, options.notify)


def _write_sheets(timetable: Scenario, options: WriteOptions, for_drivers: bool) -> bytes:
    graph = _graph(timetable, options)
    from meetpass.draw.paper.documents import sheets_pdf

    sheets = (driver_sheets if for_drivers else station_sheets)(timetable, graph)
    return sheets_pdf(sheets, graph, options.notify)


def _graph(timetable: Scenario, options: WriteOptions) -> Graph:
    check(timetable, options)
    conflicts = check_timetable(timetable.instance).conflicts
    return build_graph(timetable, conflicts, explain_waits(timetable.instance), options.bands)


write_pdf = partial(_write_graph, paper="a4", png=False)
write_a3 = partial(_write_graph, paper="a3", png=False)
write_png = partial(_write_graph, paper="a4", png=True)
write_a3png = partial(_write_graph, paper="a3", png=True)
write_drivers = partial(_write_sheets, for_drivers=True)
write_stations = partial(_write_sheets, for_drivers=False)
