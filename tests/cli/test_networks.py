"""What the commands print of a network."""

import copy
import json
from pathlib import Path

import pytest

from tests.cli.running import run, save
from tests.generate_networks import random_network

# B1 comes from Cedar, reverses at Birch, and waits there for L1, from which it connects.
JUNCTION = {
    "rules": {"crossing": 0, "clearance": 0, "junction": 0},
    "stations": [
        {"name": "Alder"},
        {"name": "Birch", "tracks": 3},
        {"name": "Cedar"},
        {"name": "Fir"},
    ],
    "lines": [
        {"name": "Main", "stations": ["Alder", "Birch", "Cedar"]},
        {"name": "Birch – Fir", "stations": ["Birch", "Fir"]},
    ],
    "connections": [{"at": "Birch", "from": "L1", "to": "B1", "min": 3}],
    "trains": [
        {"id": "L1", "from": "Alder", "to": "Birch", "ready": "06:05", "run": [10]},
        {"id": "B1", "from": "Cedar", "to": "Fir", "ready": "06:00", "run": [10, 5]}
        | {"stops": [{"at": "Birch", "dwell": 2}]},
    ],
}


def solve(data, *flags):
    status, out, err = run("solve", save(Path("in.json"), data), "--work", 300, *flags)
    assert status == 0, err
    return out


def tables(out):
    """The words of each row, under each title."""
    blocks = (block.split("\n") for block in out.split("\n\n"))
    return {title: [" ".join(row.split()) for row in rows] for title, *rows in blocks}


def test_each_line_has_its_tables_and_a_train_shows_where_it_joins_and_leaves():
    found = tables(solve(JUNCTION))
    assert "2 trains, 4 stations on 2 lines" in found
    assert found["Main: Alder → Cedar"][:3] == ["L1", "Alder dep 06:05", "Birch arr 06:15"]
    back, branch = found["Main: Cedar → Alder"], found["Birch → Fir"]
    assert (back[0], back[-1]) == ("B1", "to Fir")
    assert (branch[:2], branch[-1]) == (["B1", "from Cedar"], "Fir arr 06:23")


def test_a_train_that_calls_twice_has_both_calls_and_only_the_wait_is_marked():
    calls = [("B", "06:10", "06:10"), ("C", "06:20", "06:20"), ("B", "06:30", "06:40")]
    times = [{"at": at, "arr": arr, "dep": dep} for at, arr, dep in calls]
    times = [{"at": "A", "dep": "06:00"}, *times, {"at": "A", "arr": "06:50"}]
    train = {"id": "T", "from": "A", "via": ["C"], "to": "A", "ready": "06:00", "run": [10] * 4}
    there_and_back = {
        "stations": [{"name": "A"}, {"name": "B", "tracks": 2}, {"name": "C"}],
        "trains": [train | {"fixed": True, "times": times}],
    }
    found = tables(solve(there_and_back))
    assert found["A → C"][1:3] == ["A dep 06:00", "B dep 06:10"]
    assert "dep 06:40*" in found["C → A"]
    assert found["C → A"][-1] == "A arr 06:50"


def test_a_large_network_prints_a_row_for_each_line_unless_all_is_asked_for():
    spokes = [f"S{n}" for n in range(30)]
    star = {
        "stations": [{"name": "Hub", "tracks": "any"}, *({"name": name} for name in spokes)],
        "lines": [{"name": f"To {name}", "stations": ["Hub", name]} for name in spokes],
        "rules": {"junction": 0},
        "trains": [{"id": name, "from": "Hub", "to": name, "run": [10]} for name in spokes]
        + [{"id": "X", "from": "Hub", "to": "S7", "run": [10]}],
    }
    out = solve(star)
    assert out.count("\n") < 30
    rows = tables(out)["Lines with the most waiting"]
    assert rows[1] == "To S7 (Hub – S7) 2 2 3 min"
    assert "20 more lines" in rows[-1]
    assert solve(star, "--all").count(": Hub → S") == 30


def test_the_moves_from_the_inputs_times_are_counted_but_not_those_of_estimates():
    data = copy.deepcopy(JUNCTION)
    data["trains"][0]["times"] = [{"at": "Alder", "dep": "06:09"}, {"at": "Birch", "arr": "06:19"}]
    data["trains"][1] |= {"stops": [{"at": "Birch", "dwell": 8}]}
    data["trains"][1]["times"] = [
        {"at": "Cedar", "dep": "06:00"},
        {"at": "Birch", "arr": "06:01", "dep": "06:02", "estimated": True},
        {"at": "Fir", "arr": "06:21:30"},
    ]
    out = solve(data)
    assert "5.5 min in 2 of 2 trains: 1 later by 1.5 min, 1 earlier by 4 min" in out
    assert tables(out.strip())["Moved"] == [
        "L1 leaves Alder 4 min earlier than 06:09 (Alder → Birch)",
        "B1 reaches Fir 1 min 30 s later than 06:21:30 (Cedar → Fir)",
    ]


@pytest.mark.parametrize("seed", range(12))
def test_any_network_is_solved_checked_and_converted(seed):
    path = save(Path("in.json"), random_network(seed).to_dict())
    status, out, err = run("solve", path, "--work", 300, "--all", "-o", "day.json")
    assert status in (0, 1), err
    assert run("check", path).status in (0, 1)
    if status == 0:
        day = json.loads(Path("day.json").read_text(encoding="utf-8"))
        assert all(train["id"] in out for train in day["trains"])
        assert run("convert", "day.json", "-o", "day.toml").status == 0
        assert run("check", "day.toml").out == run("check", "day.json").out


def test_a_long_list_of_conflicts_says_where_most_are():
    crowd = [JUNCTION["trains"][0] | {"id": f"T{n}"} for n in range(12)]
    out = run("check", save(Path("in.json"), JUNCTION | {"trains": crowd, "connections": []})).out
    assert "Most are at Alder – Birch (66)" in out


def test_a_pattern_on_a_network_makes_a_day():
    solve(JUNCTION | {"period": 60}, "-o", "hour.json")
    status, out, err = run(
        "expand", "hour.json", "--start", "06:00", "--end", "09:00", "-o", "d.json"
    )
    assert status == 0, err
    assert "2 trains every 60 min: 6 trains" in out
    assert run("check", "d.json").status == 0
