"""A report in one HTML file that works offline."""

import base64
import hashlib
import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from importlib.resources import files
from string import Template

from meetpass.document.scenario import Scenario, with_times, with_wishes
from meetpass.draw.graph import Graph, build_graph
from meetpass.draw.report.data import graph_data
from meetpass.draw.report.tables import event_lists, html_text, timetable_tables
from meetpass.model.conflicts import Conflict
from meetpass.model.errors import plural
from meetpass.model.times import format_duration
from meetpass.model.traffic import Wait, list_meets

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.MULTILINE)


def report_html(
    timetable: Scenario,
    conflicts: Sequence[Conflict] = (),
    waits: Sequence[Wait] | None = None,
    earlier: Scenario | None = None,
) -> str:
    """The summary, an interactive graph, the conflicts, meets and waits, and the timetable.

    ``earlier`` can be laid under the graph. Without it, the trains as wished can.
    """
    graph = build_graph(timetable, conflicts, waits)
    meets = list_meets(timetable.instance)
    underlay = earlier or _wishes(timetable)
    facts = [*graph.facts, plural(sum(not meet.overtakes for meet in meets), "meet")]
    if graph.waits:
        facts.append(f"longest wait {format_duration(max(w.duration for w in graph.waits))}")
    script = "".join(_modules("report.js", set()))
    data = json.dumps(graph_data(graph, underlay), separators=(",", ":"))
    return Template(_static("report.html")).substitute(
        title=html_text(graph.title),
        facts="".join(f"<li>{html_text(fact)}</li>" for fact in facts),
        source=html_text(timetable.source),
        classes="".join(_class_filters(graph)),
        underlay="Earlier timetable" if earlier else "As wished",
        underlay_checked="checked" if earlier else "",
        events=event_lists(graph, meets),
        timetable="\n".join(timetable_tables(graph)),
        style=_static("graph.css") + _static("report.css"),
        data=data.replace("<", "\\u003c"),  # so that no name can close the script element
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _wishes(timetable: Scenario) -> Scenario | None:
    """The trains as wished, unless that is how they run."""
    wishes = with_wishes(with_times(timetable, [()] * len(timetable.trains)))
    differs = (
        replace(timing, track=None) != wished
        for train, wish in zip(timetable.trains, wishes.trains, strict=True)
        for timing, wished in zip(train.times, wish.times, strict=False)
    )
    return wishes if any(differs) else None


def _class_filters(graph: Graph) -> Iterator[str]:
    for group in graph.groups:
        yield (
            f'<label style="--colour:{group.colour}"><input type="checkbox" checked '
            f'value="{group.number}"> {html_text(group.name)}</label>'
        )


def _static(name: str) -> str:
    return (files(__name__) / "static" / name).read_text(encoding="utf-8")


def _modules(name: str, done: set[str]) -> Iterator[str]:
    """A module after those that it imports. Joined, they share one scope and need no server."""
    if name not in done:
        done.add(name)
        source = _static(name)
        for imported in _IMPORT.findall(source):
            yield from _modules(imported, done)
        yield re.sub("^export ", "", _IMPORT.sub("", source), flags=re.MULTILINE)
