"""A report in one HTML file that works offline."""

import base64
import hashlib
import json
import re
from collections.abc import Iterator, Sequence
from importlib.resources import files
from string import Template
from typing import Any

from meetpass.document.scenario import Scenario
from meetpass.draw.contents import ESTIMATED, Graph
from meetpass.draw.corridor import Corridor, Wanted, find_corridor
from meetpass.draw.graph import Atlas
from meetpass.draw.report.data import Underlay, graph_data
from meetpass.draw.report.network import list_corridors, network_data
from meetpass.draw.report.tables import event_lists, html_text, timetable_tables
from meetpass.model.conflicts import Conflict
from meetpass.model.errors import plural
from meetpass.model.instance import Instance, Times
from meetpass.model.times import format_duration
from meetpass.model.traffic import Wait
from meetpass.model.unhindered import as_wished

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.MULTILINE)
_MARKUP = re.compile("<(?!t[dhr]|br)")  # but for the tags of the tables, which are most of a report


def report_html(
    timetable: Scenario,
    conflicts: Sequence[Conflict] = (),
    waits: Sequence[Wait] | None = None,
    earlier: Scenario | None = None,
    corridor: Wanted | None = None,
) -> str:
    """The summary, an interactive graph, the conflicts, meets and waits, and the timetable.

    ``earlier`` can be laid under the graph. Without it, the trains as wished can. A network has
    a map too, and opens at ``corridor`` or else at its busiest line.
    """
    atlas = Atlas(timetable, conflicts, waits)
    beneath = earlier.instance if earlier else _wishes(timetable.instance)
    underlay = Underlay(beneath) if beneath else None
    opening = atlas.busiest_first[0] if corridor is None else find_corridor(atlas.network, corridor)
    corridors = list_corridors(atlas, opening) if len(atlas.lines) > 1 else [opening]
    pages = [_page(atlas, each, underlay) for each in corridors]
    first = pages[corridors.index(opening)]
    stored = {"data": first["graph"]}
    if len(pages) > 1:
        network = network_data(atlas, corridors) | {"opening": corridors.index(opening)}
        stored |= {"network-data": network} | {f"corridor-{k}": p for k, p in enumerate(pages)}
    script = "".join(_modules("report.js", set()))
    has_estimates = any(times.estimated for times in atlas.instance.times)
    return Template(_static("report.html")).substitute(
        first["parts"],
        title=html_text(atlas.title),
        facts="".join(f"<li>{html_text(fact)}</li>" for fact in _facts(atlas)),
        source=html_text(timetable.source),
        network='<section id="network" aria-label="Network" hidden></section>' * (len(pages) > 1),
        underlay="Earlier timetable" if earlier else "As wished",
        underlay_checked="checked" if earlier else "",
        estimates=f" One with {ESTIMATED} is estimated." * has_estimates,
        style="".join(map(_static, ("graph.css", "network.css", "report.css"))),
        data="\n".join(_store(name, value) for name, value in stored.items()),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _facts(atlas: Atlas) -> Iterator[str]:
    if len(atlas.lines) > 1:
        yield plural(len(atlas.lines), "line")
    yield from atlas.facts
    if atlas.conflicts:
        yield plural(len(atlas.conflicts), "conflict")
    yield plural(sum(not meet.overtakes for meet in atlas.meets), "meet")
    if atlas.waits:
        yield f"longest wait {format_duration(max(wait.duration for wait in atlas.waits))}"


def _page(atlas: Atlas, corridor: Corridor, underlay: Underlay | None) -> dict[str, Any]:
    """All that differs from line to line: the graph's data, and HTML by the id of its place."""
    graph = atlas.graph(corridor)
    heading = f"<h2>{html_text(graph.title)}</h2><p>{graph.facts[0]}</p>"
    parts = {
        "line": "" if corridor.is_whole else heading,
        "classes": "".join(_class_filters(graph)),
        "events": event_lists(graph, atlas.meets_on(corridor, atlas.meets)),
        "times": "\n".join(timetable_tables(graph)),
    }
    return {"graph": graph_data(graph, underlay), "parts": parts}


def _store(name: str, value: object) -> str:
    """JSON that is not parsed until it is wanted, and in which no name can close the element."""
    text = _MARKUP.sub(r"\\u003c", json.dumps(value, separators=(",", ":")))
    return f'<script type="application/json" id="{name}">{text}</script>'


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
