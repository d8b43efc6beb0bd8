"""A main line A, B, C, D with a branch B, F, G. Every section takes ten minutes."""

import meetpass

RULES = {"headway": 0, "crossing": 0, "clearance": 0, "reuse": 1, "junction": 0}


def train(id_, way, ready="08:00", **keys):
    """A train from the first letter of ``way`` to the last, by those between."""
    entry = {"id": id_, "class": "any", "from": way[0], "to": way[-1], "ready": ready}
    return entry | {"via": list(way[1:-1])} | keys


def network(*trains, stations=None, lines=None, rules=None, **keys):
    """``stations`` has the keys of some by name. B has three tracks unless it says otherwise."""
    lines = lines or {"Main": "ABCD", "Branch": "BFG"}
    own = {"B": {"tracks": 3}} | (stations or {})
    return {
        "rules": RULES | (rules or {}),
        "stations": [{"name": n, **own.get(n, {})} for n in sorted({*"".join(lines.values())})],
        "lines": [{"name": name, "stations": list(line)} for name, line in lines.items()],
        "classes": {"any": {"run": {name: [10] * (len(line) - 1) for name, line in lines.items()}}},
        "trains": list(trains),
    } | keys


def found(*trains, **keys):
    """The rule, trains, place and shortfall of each conflict, with the trains run as wished."""
    conflicts = meetpass.check(network(*trains, **keys)).conflicts
    return [(c.rule, " ".join(c.trains), c.at, c.missed_by) for c in conflicts]


def solved(*trains, **keys):
    """The proved least delay, and each wait's train, place and cause."""
    timetable = meetpass.solve(network(*trains, **keys), workers=1)
    assert timetable.status == "optimal"
    return timetable.value, [f"{wait.train} at {wait.at} {wait.cause}" for wait in timetable.waits]
