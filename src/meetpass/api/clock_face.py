"""``expand``, as the package offers it."""

from meetpass.api.files import Input, load_scenario, named_in_errors
from meetpass.document.scenario import Scenario
from meetpass.model.errors import Option
from meetpass.model.times import parse_clock
from meetpass.studies.arguments import parsed
from meetpass.studies.clock_face import expand_pattern
from meetpass.timetable import as_timetable


def expand(source: Input, start: str = "00:00", end: str = "24:00") -> Scenario:
    """Make a day of a clock-face pattern. It is a ``Timetable`` where the pattern has times.

    Args:
        source: A scenario with a ``period``, the path of its file, or its keys as a dictionary.
        start: The first trains leave at this time or later.
        end: The last trains leave before this time.

    Raises:
        InputError: The scenario has no period, or an argument is wrong.
    """
    hours = parsed(Option("start"), parse_clock, start), parsed(Option("end"), parse_clock, end)
    pattern = load_scenario(source)
    with named_in_errors(source):
        day = expand_pattern(pattern, *hours)
    return as_timetable(day) if all(train.times for train in day.trains) else day
