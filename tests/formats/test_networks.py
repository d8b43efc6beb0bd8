"""Networks in the native formats."""

import datetime
import io

import openpyxl
import pytest

import meetpass
from meetpass.checker import check_timetable
from meetpass.formats import read_file, render, write_file
from meetpass.model.errors import InputError
from tests.formats.samples import complaint, example, read, workbook
from tests.formats.test_timetable_csv import rows_of
from tests.formats.test_workbook import as_csv, tables_of
from tests.generate_networks import random_network

LINES = [
    ["Line", "Station", "km"],
    *(["Main", "West", 0], ["", "Fork", 10], ["", "East", 22]),
    *(["Branch", "Fork", 0], ["branch", "Hill", 6]),
]
STATIONS = [["Station", "Tracks"], ["West"], ["Fork", "Any"], ["East"], ["Hill"]]
TRAINS = [
    ["Train", "From", "To", "Speed", "Stops at", "Via"],
    ["up", "East", "Hill", 60, "all"],
    ["back", "West", "West", 60, "all", "hill"],
]


def fork(**changes):
    return {"Stations": STATIONS, "Lines": LINES, "Trains": TRAINS} | changes


@pytest.fixture(scope="module")
def solved():
    return meetpass.solve(example("network"), workers=1)


@pytest.mark.parametrize(("to", "count"), [("json", 40), ("toml", 40), ("tables", 40), ("xlsx", 4)])
def test_a_generated_network_comes_back_equal(to, count):
    for seed in range(count):
        network, notes = random_network(seed), []
        assert read(render(network, to), notes=notes) == network, seed
        assert notes == []


def test_no_key_of_a_network_is_left_to_other_keys():
    for seed in range(20):
        tables = tables_of(random_network(seed))
        other = {row[-1] for rows in tables.values() if "Other keys" in rows[0] for row in rows[1:]}
        assert other <= {"", "run_back = {}"}, seed
        assert "Other keys" not in [row[0] for row in tables["rules"]]


def test_a_plain_line_has_none_of_a_networks_tables_or_columns():
    tables = tables_of(example("valley"))
    assert not {"stations", "lines", "connections"} & set(tables)
    headings = {each for rows in tables.values() for each in rows[0]}
    assert not {"Via", "Reverse (min)", "Junction (min)", "First end", "Line"} & headings


def test_a_folder_holds_only_the_last_scenario(tmp_path):
    for name in ("valley", "network", "valley"):
        write_file(example(name), tmp_path, "tables")
        assert read_file(tmp_path) == example(name)


def test_sheets_with_other_names_are_known_by_their_headings():
    sheets = {f"Sheet{n}": rows for n, rows in enumerate(tables_of(example("network")).values())}
    assert read(workbook(sheets)) == example("network")


def test_tables_as_a_planner_types_them():
    document = read(as_csv(fork())).to_dict()
    assert document["lines"] == [
        {"name": "Main", "stations": ["West", "Fork", "East"], "km": [0, 10, 22]},
        {"name": "Branch", "stations": ["Fork", "Hill"], "km": [0, 6]},
    ]
    assert document["stations"][1] == {"name": "Fork", "tracks": "any"}
    up, back = document["trains"]
    assert up["stops"] == [{"at": "Fork"}]
    assert (back["via"], back["stops"]) == (["Hill"], [{"at": "Fork"}, {"at": "Hill"}])


def test_the_lines_alone_may_list_the_stations():
    network = read(as_csv({"Lines": LINES, "Trains": TRAINS}))
    assert [station.name for station in network.stations] == ["West", "Fork", "East", "Hill"]


def test_a_sheet_named_lines_may_still_be_one_line():
    rows = [["Station", "km"], ["West", 0], ["East", 5]]
    assert (
        read(as_csv({"Lines": rows, "Trains": [TRAINS[0], ["1", "West", "East", 60]]})).lines == ()
    )


def test_one_end_leaves_the_other_neighbours_to_the_other():
    stations = [["Station", "Second end"], ["West"], ["Fork", "east"], ["East"], ["Hill"]]
    assert read(as_csv(fork(Stations=stations))).stations[1].ends == (("West", "Hill"), ("East",))


def connections(*row):
    return fork(Connections=[["Station", "From train", "To train", "Min", "Max"], list(row)])


@pytest.mark.parametrize(
    ("sheets", "file", "expected"),
    [
        (
            fork(Lines=[*LINES, ["", "Hil", 9]]),
            "Lines",
            'row 7, column B: there is no station "Hil"',
        ),
        (fork(Lines=[*LINES, ["Main", "West", 30]]), "Lines", 'row 7, column B: line "Main", stat'),
        (
            fork(Lines=[*LINES, ["Main", "Hill", 15]]),
            "Lines",
            'row 7, column C: line "Main", km: 15',
        ),
        (fork(Lines=[*LINES, ["Main", "Hill"]]), "Lines", 'row 7, column C: "km" is empty'),
        (fork(Lines=[*LINES, ["Spur", "Hill", 0]]), "Lines", 'row 7, column A: line "Spur"'),
        (fork(Lines=[*LINES, ["B", "East"], ["", "Fork"]]), "Lines", "row 8, column B: line"),
        (fork(Lines=[LINES[0], *LINES[2:]]), "Lines", 'row 2, column A: "Line" is empty'),
        (
            fork(Stations=[*STATIONS, ["Lost"]]),
            "Stations",
            'row 6, column A: station "Lost": it is',
        ),
        (
            fork(Stations=[["Station", "First end"], ["West", "East"], ["Fork"], *STATIONS[3:]]),
            "Stations",
            'row 2, column B: station "West", ends: "East" is not a neighbour',
        ),
        (fork(Trains=[*TRAINS, ["3", "West", "East", 60, "", "Hll"]]), "Trains", "row 4, column F"),
        (connections("Fork", "up", "bak"), "Connections", "row 2, column C: connection from"),
        (connections("Fork", "up", "back"), "Connections", "calls more than once"),
        (
            fork(Stops=[["Train", "Station"], ["up", "Fork"], ["up", "West"]]),
            "Stops",
            'row 3, column B: train "up", stop at "West": it is not on the way',
        ),
        (
            fork(
                Times=[
                    ["Train", "Station", "Arrival", "Departure"],
                    *(["up", "East", "", "8:00"], ["up", "West", "8:10", "8:11"]),
                ]
            ),
            "Times",
            'row 3, column B: train "up", times: "Fork" is missing',
        ),
        (
            fork(**{"Running times": [["From", "To", "slow"], ["West", "Fork", 3]]}),
            "Running times",
            'has no time from "Fork" to "East"',
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_names_its_cell(sheets, file, expected):
    message = complaint(as_csv(sheets))
    assert f"/{file}.csv: " in message
    assert expected in message


def test_a_fault_keeps_its_path_and_its_fix():
    with pytest.raises(InputError) as caught:
        read(workbook(connections("Fork", "up", "bak")))
    error = caught.value
    assert error.place.words.startswith('sheet "Connections", cell C2')
    assert (error.path, error.fix) == (("connections", 0, "to"), 'Did you mean "back"?')


def test_the_timetable_sheets_show_each_line(solved):
    rows = list(openpyxl.load_workbook(io.BytesIO(render(solved, "xlsx")))["Timetable"].values)
    titles = {row[0]: k for k, row in enumerate(rows) if ": " in str(row[0]) and k > 1}
    assert list(titles) == [
        "Main: Port to Town",
        "Lake branch: Cross to Lake",
        "Quarry branch: Weir to Quarry",
    ]
    block = rows[titles["Lake branch: Cross to Lake"] + 1 :]
    column = [row[block[0].index("M3")] for row in block[:10]]
    times = next(train for train in solved.trains if train.id == "M3").times[2:]
    clock = [datetime.timedelta(seconds=s) for t in times for s in (t.arr, t.dep) if s]
    assert column == ["M3", "local", "Port", "Lake", *clock, None]


def reversals(timetable):
    stations = timetable.instance.network.stations
    return [
        [
            stations[call.station].end_of(a.section) == stations[call.station].end_of(b.section)
            for call, a, b in zip(journey.calls[1:], journey.legs, journey.legs[1:], strict=False)
        ]
        for journey in timetable.instance.journeys
    ]


def test_a_generated_timetable_comes_back_from_one_csv_file_and_passes_check():
    twice = 0
    for seed in range(40):
        try:
            timetable = meetpass.solve(random_network(seed, fixed=False), workers=1, work=2000)
        except meetpass.NoTimetableError:
            continue
        again = read(render(timetable, "csv"))
        assert [t.times for t in again.trains] == [t.times for t in timetable.trains], seed
        assert reversals(again) == reversals(timetable), seed
        assert check_timetable(again.instance).conflicts == (), seed
        twice += any(len({each.at for each in t.times}) < len(t.times) for t in again.trains)
    assert twice > 5


def test_the_csv_file_keeps_lines_and_junction_margins(solved):
    again = read(text := render(solved, "csv"))
    assert sorted(again.lines, key=str) == sorted(solved.lines, key=str)
    (row,) = (r for r in rows_of(text) if (r["train"], r["station"]) == ("M3", "Cross"))
    assert [row[key] for key in ("km", "line", "next_km", "end_in", "end_out")] == [
        *("0", "Lake branch", "9", "1", "2")
    ]
    stricter = read(text.replace(b",1\r\n", b",30\r\n"))
    assert {c.rule for c in check_timetable(stricter.instance).conflicts} == {"junction"}


def test_each_call_at_one_station_has_its_own_wait():
    times = [
        {"at": "West", "dep": "8:00"},
        {"at": "Fork", "arr": "8:10", "dep": "8:12"},
        {"at": "Hill", "arr": "8:18", "dep": "8:18"},
        {"at": "Fork", "arr": "8:24", "dep": "8:29"},
        {"at": "West", "arr": "8:39"},
    ]
    document = read(as_csv(fork())).to_dict()
    document["trains"] = [document["trains"][1] | {"ready": "8:00", "times": times}]
    rows = rows_of(render(meetpass.Scenario.from_dict(document), "csv"))
    assert [row["wait_min"] for row in rows] == ["", "2", "", "5", ""]
