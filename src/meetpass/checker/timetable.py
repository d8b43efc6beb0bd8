"""Checks a timetable against the rule book."""

import math
from collections.abc import Sequence

from meetpass.checker.alone import closure, limit, ready, running
from meetpass.checker.blocks import block
from meetpass.checker.connections import connection
from meetpass.checker.findings import Findings
from meetpass.checker.movements import Movements
from meetpass.checker.periodic import PatternFindings, apply_rules
from meetpass.checker.sections import following, one_track, opposing
from meetpass.checker.stations import closed_station, closed_track, possession
from meetpass.checker.throats import THROAT_RULES
from meetpass.checker.tracks import fit, track, turn
from meetpass.model.collecting import seldom_collecting
from meetpass.model.conflicts import Report
from meetpass.model.instance import Instance
from meetpass.model.times import format_duration
from meetpass.model.unhindered import as_wished

# The order matters: two trains that break several rules at a place are listed under the first.
RULES = (
    ready,
    limit,
    running,
    opposing,
    following,
    block,
    *THROAT_RULES,
    track,
    fit,
    turn,
    closure,
    closed_station,
    closed_track,
    possession,
    one_track,
    connection,
)


@seldom_collecting
def check_timetable(instance: Instance) -> Report:
    """Every conflict in a timetable. A train without times is taken to run unhindered."""
    findings = Findings(instance) if instance.period is None else PatternFindings(instance)
    _note_trains_without_times(instance, findings)
    _note_trains_off_grid(instance, findings)
    if isinstance(findings, PatternFindings):
        apply_rules(RULES, as_wished(instance), findings)
    else:
        movements = Movements(as_wished(instance))
        for rule in RULES:
            rule(movements, findings)
    return findings.report()


def _note_trains_without_times(instance: Instance, findings: Findings) -> None:
    trains = zip(instance.journeys, instance.times, strict=True)
    if ids := [journey.id for journey, times in trains if not times]:
        which = (
            "No train has times, so each is"
            if len(ids) == len(instance.journeys)
            else f"Trains without times ({_sample(ids)}) are"
        )
        findings.note(f"{which} checked as wished: run unhindered from its ready time.")


def _note_trains_off_grid(instance: Instance, findings: Findings) -> None:
    step = instance.network.resolution
    if step == 1:
        return
    ids = [
        journey.id
        for journey, times in zip(instance.journeys, instance.times, strict=True)
        if not journey.fixed and math.gcd(*times.clock) % step
    ]
    if ids:
        findings.note(f"Some times of {_sample(ids)} are off the {format_duration(step)} grid.")


def _sample(ids: Sequence[str]) -> str:
    return ", ".join(ids[:5]) + (f" and {len(ids) - 5:,} more" if len(ids) > 5 else "")
