"""The list of formats. To add one, write its module and give it a line here.

A module is imported when it is first needed, and keeps heavy imports inside its functions.

One that reads defines ``recognises(source) -> bool`` and ``read(source) -> Item``. Readers are
asked in the order of the list, so a particular format goes above a general one.

One that writes defines ``write(item, options) -> bytes``, or returns a mapping of file names to
bytes if it has ``several_files``: a zip, or a folder where the path has no extension. It may
define ``check(item, options)``, to refuse before a solve what ``write`` would refuse after it. A
module with several formats names its writers ``write_<format>``.
"""

from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from meetpass.document.scenario import Scenario
    from meetpass.model.displib import DisplibProblem, DisplibSolution

Item: TypeAlias = "Scenario | DisplibProblem | DisplibSolution"


@dataclass(frozen=True, slots=True)
class Format:
    """``name`` is what ``to`` takes, and ``extensions`` choose the format for an output."""

    name: str
    module: str
    extensions: tuple[str, ...]
    description: str
    reads: bool = True
    writes: bool = True
    several_files: bool = False
    needs_a_day: bool = False  # it has no way to say that trains repeat with a period

    def load(self) -> ModuleType:
        return import_module(f"meetpass.formats.{self.module}")


FORMATS = (
    Format("oud", "importers.editors.oudia", (".oud",), "an OuDia file", needs_a_day=True),
    Format(
        "oud2",
        "importers.editors.oudia_second",
        (".oud2",),
        "an OuDiaSecond file",
        needs_a_day=True,
    ),
    Format(
        "fpl", "importers.editors.fpl", (".fpl",), "a jTrainGraph or FPLedit file", needs_a_day=True
    ),
    Format("qetrc", "importers.editors.qetrc", (".pyetgr",), "a qETRC file", needs_a_day=True),
    Format("displib", "displib", (".json",), "a DISPLIB problem or solution"),
    Format("json", "native.scenario_json", (".json",), "a scenario in JSON"),
    Format("toml", "native.scenario_toml", (".toml",), "a scenario in TOML"),
    Format(
        "gtfs", "importers.gtfs", (".zip",), "a GTFS feed", several_files=True, needs_a_day=True
    ),
    Format("xlsx", "native.workbook", (".xlsx",), "a scenario as a workbook or as its CSV tables"),
    Format(
        "tables",
        "native.workbook",
        (),
        "the workbook's tables as CSV",
        reads=False,
        several_files=True,
    ),
    Format(
        "csv",
        "native.timetable_csv",
        (".csv",),
        "a timetable with a row for each train and station",
    ),
    Format(
        "printed", "importers.printed_tables.timetable", (), "a printed timetable", writes=False
    ),
    Format(
        "line",
        "importers.printed_tables.line_table",
        (),
        "a table of a line's stations",
        writes=False,
    ),
    Format("svg", "graph_svg", (".svg",), "the train graph", reads=False),
    Format("html", "graph_html", (".html", ".htm"), "a report with a live graph", reads=False),
    Format("pdf", "printed", (".pdf",), "the working graph on A4", reads=False),
    Format("a3", "printed", (".pdf",), "the working graph as PDF on A3", reads=False),
    Format("png", "printed", (".png",), "the A4 pages in one picture", reads=False),
    Format("a3png", "printed", (".png",), "the A3 pages in one picture", reads=False),
    Format("drivers", "printed", (".pdf",), "a PDF sheet for each train", reads=False),
    Format("stations", "printed", (".pdf",), "a PDF sheet for each station", reads=False),
)
