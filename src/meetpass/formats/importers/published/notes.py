"""Tells the user of each inference, and how to correct it."""

from collections import Counter
from collections.abc import Iterator, Sequence

from meetpass.document.scenario import Scenario
from meetpass.formats.importers.published.corrections import Known
from meetpass.formats.importers.published.inference import Inferred, list_stretches
from meetpass.formats.importers.published.wording import listed
from meetpass.model.errors import AnyOf, Option, phrase, plural
from meetpass.model.times import format_duration
from meetpass.model.traffic import list_meets, list_waits

_MOST_PLACES = 40


def describe_import(scenario: Scenario, known: Known, inferred: Inferred) -> Iterator[str]:
    names = known.names
    down = sum(journey.direction > 0 for journey in scenario.journeys)
    yield (
        f"{len(names):,} stations, with {plural(down, 'train')} towards {names[-1]} "
        f"and {len(scenario.trains) - down:,} towards {names[0]}."
    )
    if any(not known.track_count(station) for station in range(1, len(names) - 1)):
        yield _describe_loops(scenario, known, inferred)
    if inferred.double:
        yield (
            phrase(
                f"trains meet between stations on {_stretches(sorted(inferred.double), names)}, so "
                "that is taken as double track. Correct it with ",
                AnyOf(map(Option, ("single", "double"))),
                ", or add a loop that the timetable omits with ",
                Option("line"),
                ".",
            )
        )
    if doubtful := sorted({e.place for e in inferred.clashes} - set(known.double)):
        yield (
            phrase(
                f"trains meet between stations on {_stretches(doubtful, names)}, but too seldom to "
                "show double track, so these meets are conflicts. If it is double, say so with ",
                Option("double"),
                ".",
            )
        )
    if rules := inferred.margins.rules:
        kept = ", ".join(f"{name} {format_duration(s)}" for name, s in rules.items())
        yield phrase(
            f"margins that the timetable keeps: {kept}. Set others with ",
            AnyOf(map(Option, rules)),
            ".",
        )
    for name, places in inferred.margins.local.items():
        at = sorted(places)
        where = listed(names[s] for s in at) if name == "crossing" else _stretches(at, names)
        yield f"estimated times need a shorter {name} at {where}."
    if estimates := sum(timing.estimated for train in scenario.trains for timing in train.times):
        yield f"{plural(estimates, 'time')} had to be estimated, and each is marked so."
    if stands := _count_waits(scenario):
        yield stands
    if under_way := [train.id for train in scenario.trains if train.fixed]:
        yield f"trains under way at 00:00 start there, with fixed times: {listed(under_way)}."


def _describe_loops(scenario: Scenario, known: Known, inferred: Inferred) -> str:
    meets = Counter(meet.at for meet in list_meets(scenario.instance) if not meet.overtakes)
    overtakings = {meet.at for meet in list_meets(scenario.instance) if meet.overtakes}
    sections, loops = scenario.line.sections, []
    for station, tracks in inferred.tracks.items():
        name = known.stations[station].name
        if tracks > 2 or not (sections[station - 1].double or sections[station].double):
            why = "overtaking" if name in overtakings else "two trains at once"
            facts = [plural(meets[name], "meet")] if meets[name] else [why]
            loops.append(f"{name} ({', '.join(facts + [f'{tracks} tracks'] * (tracks > 2))})")
    found = f"loops, from where trains meet: {listed(loops, _MOST_PLACES)}"
    return phrase(
        f"{found if loops else 'no meet shows a loop on single track'}. "
        "A loop that no train uses cannot be seen: correct them with ",
        AnyOf(map(Option, ("loops", "halts", "line"))),
        ".",
    )


def _stretches(sections: Sequence[int], names: Sequence[str]) -> str:
    ends = (f"{names[run[0]]} – {names[run[-1] + 1]}" for run in list_stretches(sections))
    return listed(ends, _MOST_PLACES)


def _count_waits(scenario: Scenario) -> str:
    """Stands beyond the booked dwell. With ``not_before`` they are not waits to the model."""
    stands = [
        extra
        for train, journey in zip(scenario.trains, scenario.journeys, strict=True)
        for timing, call in zip(train.times, journey.calls, strict=True)
        if (extra := timing.goes - timing.comes - call.dwell) > 0
    ]
    if not stands:
        return ""
    found = f"{format_duration(sum(stands))} in {plural(len(stands), 'stand')} "
    found += "is taken as waiting for other trains, not as booked stops."
    if sum(wait.duration for wait in list_waits(scenario.instance)) < sum(stands):
        return phrase(
            f"{found} No train leaves a stop earlier than published, unless you give ",
            Option("free_stops", True),
            ".",
        )
    return found
