"""The route of the two-station page."""

from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import APIRouter, Query

from meetpass import two_station
from meetpass.draw.graph import build_graph
from meetpass.draw.report.data import graph_data
from meetpass.solver.causes import explain_waits
from meetpass.two_station.parameters import spell
from meetpass.web.faults import Document

MOST_TRAINS = 500

router = APIRouter(prefix="/api", tags=["two stations"])

Minutes = Annotated[str, Query(max_length=40, description="Minutes: 7, 7.5, 22/3 or 90s.")]
Count = Annotated[int, Query(ge=0, le=MOST_TRAINS)]


@dataclass(frozen=True)
class Siding:
    """``cmax`` is the last arrival in exact minutes. ``ties`` are other optimal blocks."""

    blocks: list[str]
    cmax: str
    ties: list[str]
    graph: dict[str, Any]
    scenario: Document


@router.get("/siding")
def siding(p1: Minutes, p2: Minutes, tau: Minutes, n1: Count, n2: Count) -> Siding:
    """The schedule that clears a single track with one siding soonest."""
    schedule = two_station.siding(p1, p2, tau, n1, n2)
    timetable = schedule.timetable()
    graph = build_graph(timetable, (), explain_waits(timetable.instance), schedule.bands())
    return Siding(
        list(map(str, schedule.blocks)),
        spell(schedule.cmax),
        [str(each.blocks) for each in schedule.optima if each != schedule],
        graph_data(graph),
        timetable.to_dict(),
    )
