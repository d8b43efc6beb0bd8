"""What a heading says of a whole timetable."""

from meetpass.document.entries import Result
from meetpass.document.scenario import Scenario
from meetpass.model.errors import plural
from meetpass.model.fleet import count_fleet
from meetpass.model.objectives import value_of
from meetpass.model.times import format_duration


def list_facts(timetable: Scenario) -> list[str]:
    """The number of trains, and then how good their times are."""
    instance = timetable.instance
    count, wished = len(instance.times), sum(not times for times in instance.times)
    facts = [plural(count, "train")]
    if instance.period is not None:
        facts[0] += f" every {format_duration(instance.period)}"
        if count and not wished:
            facts.append(str(count_fleet(instance)))
    if wished:
        facts.append(f"{f'{wished:,} ' * (wished < count)}drawn as wished, not yet planned")
    elif (result := timetable.result) and _still_holds(result, timetable):
        facts += _describe_result(result, any(j.weight != 1 for j in instance.journeys))
    return facts


def _still_holds(result: Result, timetable: Scenario) -> bool:
    """Times edited since the solve leave a result that is no longer theirs."""
    close = abs(value_of(timetable.instance) - result.value) < 0.006  # a file may give two decimals
    return close and result.objective == timetable.objective


def _describe_result(result: Result, has_weights: bool) -> list[str]:
    def amount(value: float) -> str:
        number = f"{value:,.2f}".rstrip("0").rstrip(".")
        return number if result.objective == "late-trains" else f"{number} min"

    status: str = result.status
    if status != "optimal" and result.bound:
        status += f", lower bound {amount(result.bound)}"
    weighted = has_weights and result.objective in ("delay", "tardiness", "late-trains")
    return [f"{'weighted ' * weighted}{result.objective} {amount(result.value)}", status]
