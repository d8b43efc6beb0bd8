"""Small clock-face patterns whose answers can be worked out by hand."""

from meetpass import Scenario

RULES = {"block": True, "headway": 1, "crossing": 0, "clearance": 0, "reuse": 1}
A_B = [{"name": "A"}, {"name": "B"}]
A_B_C = [{"name": "A"}, {"name": "B", "tracks": 2}, {"name": "C"}]


def keys(*trains, period=60, stations=A_B_C, rules=None, **more):
    rules = RULES | (rules or {})
    return {"period": period, "rules": rules, "stations": stations, "trains": list(trains), **more}


def pattern(*trains, **more):
    return Scenario.from_dict(keys(*trains, **more))


def train(name, way, ready=None, run=10, **more):
    """``way`` is two station names, such as "AC". Every section takes ``run`` minutes."""
    sections = abs(ord(way[0]) - ord(way[1]))
    entry = {"id": name, "from": way[0], "to": way[1], "run": [run] * sections, **more}
    return entry | ({"ready": ready} if ready else {})


def crowded_loop():
    """Three stands at B that overlap two at a time, all round the hour: an odd ring."""
    stops = [{"at": "B", "dwell": 25}]
    return [train(f"T{n}", "AC", f"06:{20 * n:02}", 2, stops=stops) for n in range(3)]
