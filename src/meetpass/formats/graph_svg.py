"""The train graph as SVG, with the timetable's conflicts and the cause of each wait."""

from meetpass.checker import check_timetable
from meetpass.document.scenario import Scenario
from meetpass.draw.svg import graph_svg
from meetpass.formats.write_options import WriteOptions
from meetpass.solver.causes import explain_waits


def write(timetable: Scenario, options: WriteOptions) -> bytes:
    conflicts = check_timetable(timetable.instance).conflicts
    return graph_svg(
        timetable, conflicts, explain_waits(timetable.instance), options.bands
    ).encode()
