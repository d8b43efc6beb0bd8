"""Line L: A, B and C, ten minutes apart, with two tracks at B. Times count from 08:00."""

from meetpass.checker import check_timetable
from meetpass.document.scenario import Scenario
from meetpass.model.times import format_clock

EIGHT = 8 * 3600
RULES = {"block": False, "headway": 0, "crossing": 0, "clearance": 0, "reuse": 1}


def clock(seconds):
    return format_clock(EIGHT + seconds)


def train(id_, way, start=0, *, stand=0, runs=None, tracks=None, **keys):
    """A train along ``way``, such as "ABC", that stands ``stand`` seconds at each inner station."""
    times, time = [], start
    for k, name in enumerate(way):
        times.append({"at": name, "track": (tracks or {}).get(name)})
        if k:
            time += runs[k - 1] if runs else 600
            times[-1]["arr"] = clock(time)
        if k < len(way) - 1:
            time += stand if k else 0
            times[-1]["dep"] = clock(time)
    entry = {"id": id_, "from": way[0], "to": way[-1], "run": [10] * (len(way) - 1)}
    return entry | {"times": times} | keys


def line(*trains, b=None, c=None, ab=None, bc=None, **rules):
    """The keys of stations B and C and of the two sections are given by their names."""
    stations = [{"name": "A"}, {"name": "B", **({"tracks": 2} if b is None else b)}]
    sections = [{"from": "A", "to": "B", **(ab or {})}, {"from": "B", "to": "C", **(bc or {})}]
    return Scenario.from_dict(
        {
            "rules": RULES | rules,
            "stations": [*stations, {"name": "C", **(c or {})}],
            "sections": sections,
            "trains": trains,
        }
    )


def found(*trains, **keys):
    """The rule, trains, place and shortfall of each conflict."""
    conflicts = check_timetable(line(*trains, **keys).instance).conflicts
    return [(c.rule, " ".join(c.trains), c.at, c.missed_by) for c in conflicts]


def messages(*trains, **keys):
    return [
        conflict.message for conflict in check_timetable(line(*trains, **keys).instance).conflicts
    ]
