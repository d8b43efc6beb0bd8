"""What a solve gains over the times that its input had."""

from dataclasses import replace

from meetpass.checker import check_timetable
from meetpass.cli.views.quality import format_difference, format_value
from meetpass.document.scenario import Scenario
from meetpass.model.errors import plural
from meetpass.model.objectives import value_of


def describe_saving(given: Scenario, solved: Scenario, imported: bool) -> str:
    """It follows the word "saves", and is empty where the input was no timetable."""
    if not all(train.times for train in given.trains) or all(t.fixed for t in given.trains):
        return ""
    objective = solved.objective
    before = value_of(replace(given.instance, objective=objective))
    saved = before - value_of(solved.instance)
    amount = format_difference(objective, float(abs(saved)))
    against = f"against the input's {format_value(objective, float(before))}"
    text = f"{amount} {against}" if saved > 0 else f"nothing {against}"
    fixed = {train.id for train in given.trains if train.fixed}
    conflicts = [
        c for c in check_timetable(given.instance).conflicts if not fixed.issuperset(c.trains)
    ]
    if conflicts:
        cost = f" at a cost of {amount}" if saved < 0 else ""
        return f"{text}, and clears its {plural(len(conflicts), 'conflict')}{cost}"
    is_held = any(call.not_before for journey in given.instance.journeys for call in journey.calls)
    if imported and is_held and saved <= 0:
        return f"{text}: published departures hold, unless you give --free-stops"
    return text
