"""The train graph as SVG, with the timetable's conflicts and the cause of each wait."""

from meetpass.checker import check_timetable
from meetpass.document.scenario import Scenario
from meetpass.draw.corridor import find_corridor
from meetpass.draw.graph import Atlas
from meetpass.draw.svg import atlas_svg
from meetpass.formats.write_options import WriteOptions
from meetpass.model.errors import Option, phrase, quote
from meetpass.solver.causes import explain_waits


def check(timetable: Scenario, options: WriteOptions) -> None:
    if options.corridor is not None:
        find_corridor(timetable.instance.network, options.corridor)


def write(timetable: Scenario, options: WriteOptions) -> bytes:
    return atlas_svg(open_atlas(timetable, options, one_picture=True), options.corridor).encode()


def open_atlas(timetable: Scenario, options: WriteOptions, one_picture: bool = False) -> Atlas:
    """``one_picture`` has room for only one line of a large network, which is then said."""
    conflicts = check_timetable(timetable.instance).conflicts
    atlas = Atlas(timetable, conflicts, explain_waits(timetable.instance), options.bands)
    if one_picture and options.corridor is None and len(atlas.lines) > 1 and not atlas.is_small:
        which = f"{quote(atlas.busiest_first[0].name)}, the busiest of {len(atlas.lines):,} lines"
        advice = ("Choose another with ", Option("corridor"), "; an .html report has them all.")
        options.notify(phrase(f"The picture shows {which}. ", advice))
    return atlas
