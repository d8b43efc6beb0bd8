"""The report: an interactive train graph, with the timetable, in one HTML file."""

from meetpass.checker import check_timetable
from meetpass.document.scenario import Scenario
from meetpass.draw.report import report_html
from meetpass.formats.graph_svg import check as check
from meetpass.formats.write_options import WriteOptions
from meetpass.solver.causes import explain_waits


def write(timetable: Scenario, options: WriteOptions) -> bytes:
    conflicts = check_timetable(timetable.instance).conflicts
    waits = explain_waits(timetable.instance)
    return report_html(timetable, conflicts, waits, options.earlier, options.corridor).encode()
