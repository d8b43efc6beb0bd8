"""Checks a timetable against the rule book."""

from collections.abc import Sequence
from dataclasses import replace

from meetpass.checker import alone, between, tracks
from meetpass.checker.findings import Findings, Span
from meetpass.checker.movements import Movements
from meetpass.checker.periodic import PatternFindings, apply_rules
from meetpass.document.scenario import Scenario
from meetpass.model.conflicts import Conflict, Report
from meetpass.model.times import format_duration
from meetpass.model.underway import Underway
from meetpass.model.unhindered import as_wished

# The order matters: two trains that break several rules at a place are listed under the first.
RULES = (
    alone.ready,
    alone.limit,
    alone.running,
    between.opposing,
    between.following,
    between.block,
    between.crossing,
    tracks.track,
    tracks.fit,
    tracks.turn,
    alone.closure,
    between.one_track,
)


def check_timetable(scenario: Scenario) -> Report:
    """Every conflict in a timetable. A train without ``times`` is taken to run unhindered."""
    findings = Findings(scenario) if scenario.period is None else PatternFindings(scenario)
    _note_trains_without_times(scenario, findings)
    _note_trains_off_grid(scenario, findings)
    if isinstance(findings, PatternFindings):
        apply_rules(RULES, as_wished(scenario), findings)
    else:
        movements = Movements(as_wished(scenario))
        for rule in RULES:
            rule(movements, findings)
    report = findings.report()
    if isinstance(scenario, Underway):
        return replace(report, conflicts=_avoidable(report.conflicts, scenario))
    return report


def _avoidable(conflicts: Sequence[Conflict], day: Underway) -> tuple[Conflict, ...]:
    """The past stands, and a train that is on a section when it closes finishes it."""
    times = {train.id: train.times for train in day.trains}

    def has_entered(name: str, span: Span) -> bool:
        ends = {day.stations[position].name for position in span}
        return next(timing for timing in times[name] if timing.at in ends).goes < day.now

    def is_past(conflict: Conflict) -> bool:
        if conflict.rule == "closure" and conflict.span:
            return all(has_entered(name, conflict.span) for name in conflict.trains)
        return conflict.time < day.now and conflict.rule not in ("limit", "running", "ready")

    return tuple(conflict for conflict in conflicts if not is_past(conflict))


def _note_trains_without_times(scenario: Scenario, findings: Findings) -> None:
    if ids := [train.id for train in scenario.trains if not train.times]:
        which = (
            "No train has times, so each is"
            if len(ids) == len(scenario.trains)
            else f"Trains without times ({_sample(ids)}) are"
        )
        findings.note(f"{which} checked as wished: run unhindered from its ready time.")


def _note_trains_off_grid(scenario: Scenario, findings: Findings) -> None:
    step = scenario.line.resolution
    if step == 1:
        return
    ids = [
        train.id
        for train in scenario.trains
        if not train.fixed and any(t.comes % step or t.goes % step for t in train.times)
    ]
    if ids:
        findings.note(f"Some times of {_sample(ids)} are off the {format_duration(step)} grid.")


def _sample(ids: Sequence[str]) -> str:
    return ", ".join(ids[:5]) + (f" and {len(ids) - 5:,} more" if len(ids) > 5 else "")
