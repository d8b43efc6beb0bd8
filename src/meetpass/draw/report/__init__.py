"""A report in one HTML file that works offline."""

import base64
import hashlib
import json
import re
from collections.abc import Iterator, Sequence
from importlib.resources import files
from string import Template

from meetpass.document.scenario import Scenario
from meetpass.draw.contents import Graph
from meetpass.draw.corridor import Wanted
from meetpass.draw.graph import Atlas
from meetpass.draw.report.data import Underlay, graph_data
from meetpass.draw.report.tables import event_lists, html_text, timetable_tables
from meetpass.model.conflicts import Conflict
from meetpass.model.errors import plural
from meetpass.model.instance import Instance, Times
from meetpass.model.times import format_duration
from meetpass.model.traffic import Wait
from meetpass.model.unhindered import as_wished

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.MULTILINE)


def report_html(
    timetable: Scenario,
    conflicts: Sequence[Conflict] = (),
    waits: Sequence[Wait] | None = None,
    earlier: Scenario | None = None,
    corridor: Wanted | None = None,
) -> str:
    """The summary, an interactive graph, the conflicts, meets and waits, and the timetable.

    ``earlier`` can be laid under the graph. Without it, the trains as wished can.
    """
    atlas = Atlas(timetable, conflicts, waits)
    graph = next(atlas.graphs(corridor))
    meets = atlas.meets_on(graph.corridor)
    beneath = earlier.instance if earlier else _wishes(timetable.instance)
    underlay = Underlay(beneath) if beneath else None
    facts = [*graph.facts, plural(sum(not meet.overtakes for meet in meets), "meet")]
    if atlas.waits:
        facts.append(f"longest wait {format_duration(max(w.duration for w in atlas.waits))}")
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


def _wishes(timetable: Instance) -> Instance | None:
    """The trains as wished, unless that is how they run."""
    wishes = as_wished(timetable.with_times(Times() for _ in timetable.times))
    pairs = zip(timetable.times, wishes.times, strict=True)
    return wishes if any(own and own.clock != wished.clock for own, wished in pairs) else None


def _class_filters(graph: Graph) -> Iterator[str]:
    for position, group in enumerate(graph.groups):
        yield (
            f'<label style="--colour:{group.colour}"><input type="checkbox" checked '
            f'value="{position}"> {html_text(group.name)}</label>'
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
