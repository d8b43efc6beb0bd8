"""What the public API answers, as plain data. The recording and the tests both ask through this."""

import copy
import json
from pathlib import Path

import meetpass

RECORDED, FILES = Path(__file__).parent / "recorded", Path(__file__).parent / "files"


def recorded(name):
    return json.loads((RECORDED / f"{name}.json").read_text(encoding="utf-8"))


def as_recorded(found, record):
    """``found`` as JSON, without the keys that have been added since ``record`` was made."""
    if isinstance(found, dict) and isinstance(record, dict):
        return {key: as_recorded(found[key], record[key]) for key in record if key in found}
    if isinstance(found, list | tuple):
        alike = isinstance(record, list) and len(record) == len(found)
        return list(map(as_recorded, found, record if alike else [None] * len(found)))
    return found


def clock(seconds):
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def times(timetable):
    """Each train's id, and the station, arrival, departure and track of each call."""
    return [[t.id, [[c.at, c.arr, c.dep, c.track] for c in t.times]] for t in timetable.trains]


def with_times(scenario, stored):
    """The keys of the timetable that has the ``stored`` times."""
    data = copy.deepcopy(scenario)
    for train, (_, calls) in zip(data["trains"], stored, strict=True):
        train["times"] = [
            {"at": at}
            | {key: clock(time) for key, time in (("arr", arr), ("dep", dep)) if time is not None}
            | ({"track": track} if track else {})
            for at, arr, dep, track in calls
        ]
    return data


def disturbed(stored):
    """Times that break many rules: trains are early, late, too fast or off their tracks."""

    def call(n, k, at, arr, dep, track):
        shift = (0, 240, -200, 610, -45)[n % 5] - (20 * k if n % 4 == 1 else 0)
        arr, dep = (time if time is None else max(0, time + shift) for time in (arr, dep))
        other = {"main": "loop", "loop": "main"}.get(track, track)
        return [at, arr, dep, (other, track, None)[n % 3]]

    return [
        [name, [call(n, k, *each) for k, each in enumerate(calls)]]
        for n, (name, calls) in enumerate(stored)
    ]


def solved(scenario, limits):
    try:
        timetable = meetpass.solve(scenario, workers=1, **limits)
    except meetpass.NoTimetableError as error:
        return {"quality": {"proved_impossible": error.proved}, "reason": str(error)}
    quality = {"value": timetable.value, "bound": timetable.bound, "status": timetable.status}
    return {"quality": quality, "times": times(timetable)}


def events(data):
    timetable = meetpass.Timetable.from_dict(data)
    fleet = timetable.fleet
    return {
        "value": timetable.value,
        "waits": [[w.train, w.at, w.start, w.duration, w.cause] for w in timetable.waits],
        "meets": [[*m.trains, m.at, m.time, m.overtakes] for m in timetable.meets],
        "warnings": timetable.warnings,
        "vehicles": fleet and fleet.vehicles,
    }


def checked(data):
    report = meetpass.check(data)
    found = [[c.rule, c.trains, c.at, c.time, c.missed_by, c.message] for c in report.conflicts]
    return {"conflicts": found, "notes": report.notes}


def studied(study, data, arguments):
    try:
        answer = getattr(meetpass, study)(data, **arguments)
    except (meetpass.InputError, meetpass.NoTimetableError) as error:
        return {"raises": "InputError" if isinstance(error, ValueError) else "NoTimetableError"}
    if study == "expand":
        return {"times": times(answer)}
    timetable = getattr(answer, "timetable", None)
    return answer.to_dict() | ({"timetable": times(timetable)} if timetable else {})


def opened(path):
    """All that a file is read as."""
    item = meetpass.read(path)
    if isinstance(item, meetpass.DisplibSolution):
        report = meetpass.check(FILES / "problem.json", item)
        return {"value": item.value, "events": len(item.events), "ok": report.ok}
    if isinstance(item, meetpass.DisplibProblem):
        return {"operations": list(map(len, item.trains)), "terms": len(item.objective)}
    return item.to_dict()
