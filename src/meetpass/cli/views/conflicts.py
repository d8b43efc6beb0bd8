"""What ``check`` prints."""

import json
from collections import Counter

from meetpass.cli.layout import Cell, left_out, listing, paragraph
from meetpass.cli.terminal import UNPRINTABLE, styled, takes_unicode
from meetpass.cli.views.clock_face import count_trains
from meetpass.document.scenario import Scenario
from meetpass.model.conflicts import Report
from meetpass.model.displib import DisplibProblem, DisplibSolution
from meetpass.model.errors import plural
from meetpass.model.times import format_clock

_MOST_CONFLICTS = 50
_MOST_NOTES = 10
_MOST_PLACES = 5


def describe_subject(item: object, solution: object, report: Report) -> str:
    """What was checked: "9 trains", and the cost of a DISPLIB solution that holds."""
    if isinstance(item, Scenario):
        return count_trains(item)
    assert isinstance(item, DisplibProblem)
    assert isinstance(solution, DisplibSolution)
    from meetpass.checker import displib_value

    subject = plural(len(item.trains), "train")
    return (
        f"{subject}; objective {displib_value(item, solution.events):,}" if report.ok else subject
    )


def describe(report: Report, subject: str, *, clock: bool, show_all: bool) -> list[str]:
    """The conflicts in time order, the notes, and last the verdict, where it stays in sight."""
    lines: list[str] = []
    conflicts = report.conflicts if show_all else report.conflicts[:_MOST_CONFLICTS]
    seconds = any(each.time % 60 for each in conflicts)
    rows: list[tuple[list[Cell], Cell]] = []
    for each in conflicts:
        time = format_clock(each.time, full=seconds) if clock else str(each.time)
        rows.append(([(time, "dim"), (each.rule, "red")], each.message))
    notes = report.notes if show_all else report.notes[:_MOST_NOTES]
    for title, items, total in (
        ("Conflicts", rows, len(report.conflicts)),
        ("Notes", [(["-"], note) for note in notes], len(report.notes)),
    ):
        if items:
            more = left_out(f"{total - len(items):,} more") if total > len(items) else []
            lines += [styled(title, "bold"), *listing(items), *more, ""]
    if len(conflicts) < len(report.conflicts):
        places = Counter(each.at for each in report.conflicts).most_common(_MOST_PLACES)
        lines += paragraph(f"Most are at {', '.join(f'{at} ({n:,})' for at, n in places)}.")
    if report.ok:
        return lines + paragraph(f"No conflicts in {subject}.", "green")
    counts = Counter(each.rule for each in report.conflicts).most_common()
    by_rule = ", ".join(f"{count:,} {rule}" for rule, count in counts)
    verdict = f"{plural(len(report.conflicts), 'conflict')} in {subject}: {by_rule}."
    return lines + paragraph(verdict, "red")


def as_json(report: Report, *, clock: bool) -> list[str]:
    """One JSON document, with a line for each conflict."""
    entries = []
    for each in report.conflicts:
        entry = {
            "rule": each.rule,
            "trains": each.trains,
            "at": each.at,
            "time": format_clock(each.time) if clock else each.time,
            "message": each.message,
        }
        text = json.dumps(entry, ensure_ascii=not takes_unicode())
        entries.append(f"  {UNPRINTABLE.sub(lambda match: json.dumps(match[0])[1:-1], text)},")
    if not entries:
        return ['{"conflicts": []}']
    return ['{"conflicts": [', *entries[:-1], entries[-1].removesuffix(","), "]}"]
