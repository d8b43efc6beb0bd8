"""Small inputs, and short ways to read them."""

import io
import tomllib

import pytest
import xlsxwriter

from meetpass.cli.flags import as_flag
from meetpass.document.entries import Result
from meetpass.document.scenario import Scenario, with_times, with_wishes
from meetpass.examples import example_text
from meetpass.formats import ReadOptions, Source, read_file
from meetpass.model.errors import InputError, spell

DISPLIB = {
    "trains": [
        [
            {"start_ub": 0, "min_duration": 0, "successors": [1, 2]},
            {"min_duration": 5, "resources": [{"resource": "a"}], "successors": [3]},
            {
                "start_lb": 2,
                "min_duration": 7,
                "resources": [{"resource": "b", "release_time": 3}],
                "successors": [3],
            },
            {"min_duration": 0, "successors": []},
        ]
    ],
    "objective": [{"type": "op_delay", "train": 0, "operation": 3, "threshold": 4, "coeff": 2}],
}


def example(name):
    return Scenario.from_dict(tomllib.loads(example_text(name)))


def with_everything():
    """A timetable that sets every key, with names that are awkward in some format."""
    a, b, c, d = "Böblingen", "Разъезд 5 км", '茶园 "a", b; [c]', "=1+1"
    settings = {"weight": 2.5, "length": 100, "accelerate": "20s", "brake": 0.5, "turn": 4}
    settings |= {"dwell": "45s", "max_wait": 0}
    stop = {"at": b, "dwell": 0.5, "not_before": "24:06:30", "tracks": ["loop; 2", "007"]}
    tracks = [{"name": "main", "stop": False}, {"name": "loop; 2", "length": 500}, "007"]
    times = [{"at": c, "dep": "30:00"}, {"at": d, "arr": "30:09:01"}]
    scenario = Scenario.from_dict(
        {
            "name": "@SUM(A1)",
            "source": "two\nlines \\ \x7f",
            "objective": "tardiness",
            "rules": {"headway": "100s", "crossing": 0, "clearance": 2, "reuse": 3}
            | {"block": True, "resolution": "5s"},
            "stations": [
                {"name": a, "km": -1.25, "tracks": 3},
                {"name": b, "km": 10.125, "tracks": tracks, "length": 600, "crossing": 2},
                {"name": c, "km": 20, "reuse": 2, "block_post": True},
                {"name": d, "km": 1234.5},
            ],
            "sections": [
                {"from": a, "to": b, "tracks": 2, "headway": 2, "clearance": 1, "block": False},
                {"from": c, "to": d, "closed": [["10:00", "11:30"], ["47:00", "49:00:30"]]},
            ],
            "classes": {
                "slow train": {"run": [10, "7m20s", 90], "run_back": [11, 8, 9], **settings},
                "-fast": {"speed": 72.5, "stops": [stop, c]},
                "bare": {},
            },
            "trains": [
                {"id": "0123", "class": "slow train", "from": a, "to": d, "ready": "23:55"}
                | {"due": "26:00", "not_after": "50:00", "stops": [stop]},
                {"id": "+2", "class": "-fast", "from": d, "to": a, "after": "0123", "stops": []},
                {"id": "'3", "from": c, "to": a, "run": [5, 6.5], "stops": [b], **settings},
                {"id": "1E5", "class": "-fast", "from": a, "to": c, "speed": 40},
                {"id": "X", "from": c, "to": d, "fixed": True, "times": times},
            ],
        }
    )
    result = Result(objective="tardiness", value=12.5, bound=3, method="beam", seconds=0.25)
    return with_times(scenario, [train.times for train in with_wishes(scenario).trains], result)


def source_of(content, name="input", notes=None, **options):
    data = content.encode() if isinstance(content, str) else content
    notify = None if notes is None else lambda note: notes.append(spell(note, as_flag))
    return Source.from_bytes(name, data, ReadOptions(**options), notify)


def read(content, name="input", notes=None, **options):
    return read_file(source_of(content, name, notes, **options))


def complaint(content, name="input", **options):
    with pytest.raises(InputError) as caught:
        read(content, name, **options)
    return caught.value.worded(as_flag)


def workbook(sheets):
    """An .xlsx file from rows by sheet name. A pair is a number and its format."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for r, row in enumerate(rows):
                for c, value in enumerate(row):
                    if isinstance(value, tuple):
                        sheet.write(r, c, value[0], book.add_format({"num_format": value[1]}))
                    else:
                        sheet.write(r, c, value)
    return file.getvalue()
