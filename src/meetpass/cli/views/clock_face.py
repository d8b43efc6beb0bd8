"""What is said of a clock-face pattern: its period, its vehicles, and the day made from it."""

from typing import Any

from meetpass.cli.layout import Cell, left_out, listing, paragraph
from meetpass.cli.terminal import styled
from meetpass.document.scenario import Scenario
from meetpass.model.errors import plural
from meetpass.model.fleet import Fleet
from meetpass.model.times import format_clock, format_duration

_MOST_CIRCULATIONS = 15


def count_trains(scenario: Scenario) -> str:
    """Such as "9 trains", or "4 trains every 60 min"."""
    every = "" if scenario.period is None else f" every {format_duration(scenario.period)}"
    return plural(len(scenario.trains), "train") + every


def describe_fleet(fleet: Fleet | None, show_all: bool) -> list[str]:
    if fleet is None or not (fleet.circulations or fleet.one_way):
        return []
    shown = fleet.circulations if show_all else fleet.circulations[:_MOST_CIRCULATIONS]
    rows: list[tuple[list[Cell], Cell]] = [
        ([plural(each.vehicles, "vehicle")], " → ".join([*each.trains, each.trains[0]]))
        for each in shown
    ]
    if fleet.one_way:
        rows.append(
            (["not counted"], f"{', '.join(fleet.one_way)}: no return working of its class")
        )
    hidden = len(fleet.circulations) - len(shown)
    more = left_out(plural(hidden, "more circulation")) if hidden else []
    return ["", styled("Vehicles", "bold"), *listing(rows), *more]


def describe_day(
    pattern: Scenario, day: Scenario, fleet: Fleet | None, show_all: bool
) -> list[str]:
    first, last = (format_clock(_leaves(day, position)) for position in (0, -1))
    made = f"{plural(len(day.trains), 'train')}, leaving from {first} to {last}"
    return [
        *paragraph(f"{count_trains(pattern)}: {made}", "bold"),
        *describe_fleet(fleet, show_all),
    ]


def day_as_dict(pattern: Scenario, day: Scenario, fleet: Fleet | None) -> dict[str, Any]:
    from meetpass.studies.answers import as_minutes

    return {
        "period": as_minutes(pattern.period or 0),
        "vehicles": fleet and fleet.vehicles,
        "circulations": fleet
        and [{"trains": each.trains, "vehicles": each.vehicles} for each in fleet.circulations],
        "one_way": fleet and fleet.one_way,
        "trains": [
            {
                "id": train.id,
                "from": train.from_,
                "to": train.to,
                "dep": format_clock(_leaves(day, position)),
                "arr": format_clock(train.times[-1].comes) if train.times else None,
            }
            for position, train in enumerate(day.trains)
        ],
    }


def _leaves(day: Scenario, position: int) -> int:
    times = day.trains[position].times
    return times[0].goes if times else day.instance.journeys[position].ready
