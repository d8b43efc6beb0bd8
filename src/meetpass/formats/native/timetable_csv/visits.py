"""A train's rows of the table."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from meetpass.formats.tables.clock import read_clock, read_duration
from meetpass.formats.tables.sheet import Cell, fold
from meetpass.model.errors import quote
from meetpass.model.times import DAY, format_clock, spell_duration


@dataclass(frozen=True, slots=True)
class Visit:
    station: str
    arr: int
    dep: int
    wait: int
    booked: bool
    cells: dict[str, Cell]


def read_visits(records: list[dict[str, Cell]], spelling: dict[str, str]) -> Iterator[Visit]:
    latest = 0
    for record in records:
        times = []
        for cell in filter(None, (record.get("arrival"), record.get("departure"))):
            time = cell.once(read_clock)
            if time < latest - DAY // 2:  # the clock has wrapped at midnight
                time += (latest - time + DAY // 2) // DAY * DAY
            if time < latest:
                raise cell.error(
                    f"{format_clock(time)} is before {format_clock(latest)}.",
                    "List each train's rows in the order that it runs.",
                )
            times.append(latest := time)
        if not times:
            raise record["station"].error("this row has no time.", "Add an arrival or a departure.")
        wait = read_duration(record["wait"]) if "wait" in record else 0
        activity = fold(record["activity"].text) if "activity" in record else ""
        booked = activity == "stop" or times[-1] - times[0] > wait
        station = spelling[fold(record["station"].text)]
        yield Visit(station, times[0], times[-1], wait, booked, record)


def spell_train(name: str, visits: list[Visit]) -> dict[str, Any]:
    first, last = visits[0], visits[-1]
    if first is last:
        raise first.cells["train"].error(f"{quote(name)} has one row.", "Add its other stations.")
    times = [
        {"at": visit.station}
        | ({} if visit is first else {"arr": format_clock(visit.arr)})
        | ({} if visit is last else {"dep": format_clock(visit.dep)})
        | ({"track": visit.cells["track"].text} if "track" in visit.cells else {})
        for visit in visits
    ]
    calls = defaultdict(list)
    for visit in visits[1:-1]:
        calls[visit.station].append(visit)
    # A stop holds for every call at its station. A call that alone is booked is a reversal.
    stops = [
        {"at": at, "dwell": spell_duration(max(0, min(v.dep - v.arr - v.wait for v in here)))}
        for at, here in calls.items()
        if all(visit.booked for visit in here)
    ]
    return {
        "id": name,
        **{key: first.cells[key].text for key in ("class", "after") if key in first.cells},
        "from": first.station,
        "to": last.station,
        "ready": format_clock(max(0, first.dep - first.wait)),
        "run": [spell_duration(max(1, b.arr - a.dep)) for a, b in pairwise(visits)],
        **({"stops": stops} if stops else {}),
        "times": times,
    }
