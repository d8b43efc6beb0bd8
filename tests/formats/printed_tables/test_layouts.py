"""However a timetable is laid out, it gives the same trains."""

import csv
import io
import random

import pytest

from meetpass.checker import check_timetable
from meetpass.formats import ReadOptions, read_file, render
from meetpass.model.traffic import list_meets
from tests.formats.printed_tables.layouts import EXPECTED, LAYOUTS, STACKED, calls_of
from tests.formats.printed_tables.printing import generate, print_table, to_csv, turn
from tests.formats.samples import complaint, example, read, workbook
from tests.shared import shared

DOWN, UP = STACKED.split("\n\n")


def cells(text):
    return list(csv.reader(io.StringIO(text), delimiter=";" if ";" in text else ","))


def names(scenario):
    return [station.name for station in scenario.stations]


def rows(*lines):
    return "\n".join(lines)


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("name", LAYOUTS)
def test_every_layout_gives_the_same_trains(name, turned):
    notes = []
    text = to_csv(turn(cells(LAYOUTS[name])), ";") if turned else LAYOUTS[name]
    scenario = read(text, notes=notes)
    assert calls_of(scenario) == EXPECTED
    assert [meet.at for meet in list_meets(scenario.instance)] == [scenario.stations[1].name]
    assert len(notes) == 1  # only what is inferred of the line


def test_generated_tables_keep_every_arrival_and_departure():
    for seed in range(80):
        rng = random.Random(seed)
        stations, trains = generate(rng)
        scenario = read(print_table(stations, trains, rng))
        assert names(scenario) == stations, seed
        assert {
            train.id: {
                stations.index(timing.at): (timing.comes // 60, timing.goes // 60)
                for timing in train.times
                if timing.at in (train.from_, train.to, *(stop.at for stop in train.stops or ()))
            }
            for train in scenario.trains
        } == trains, seed


def test_distances_classes_and_loops_beside_the_times_are_kept():
    german = read(LAYOUTS["German"])
    assert [station.km for station in german.stations] == [0, 10.2, 17.4, 25.1]
    assert [train.class_ for train in german.trains] == ["RB", "RE", "RB", "RB"]
    assert read(LAYOUTS["British working"]).stations[-1].km == 25.75  # 16 miles
    assert read(LAYOUTS["the number with the role"]).stations[2].tracks == 1


def test_a_passing_time_is_kept_and_is_no_stop():
    train = read(LAYOUTS["letters after the times"]).trains[1]
    assert (train.times[1].dep, train.stops) == (12 * 3600 + 55 * 60, None)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(("Russian", "cp1251"), ("Russian", "utf-16"), ("French", "cp1252")),
        *(("Japanese", "cp932"), ("Chinese", "gbk"), ("Czech", "cp1250")),
    ],
)
def test_any_usual_encoding_gives_the_same(name, encoding):
    assert read(LAYOUTS[name].encode(encoding)) == read(LAYOUTS[name])


def test_each_direction_may_have_its_own_sheet_with_typed_times():
    def typed(text):
        return (int(text[:2]) / 24 + int(text[3:]) / 1440, "hh:mm") if ":" in text else text

    sheets = {n: [list(map(typed, r)) for r in cells(t)] for n, t in (("Down", DOWN), ("Up", UP))}
    notes = []
    scenario = read(workbook({"Read me": [["Made up"]], **sheets}), "valley.xlsx", notes)
    assert calls_of(scenario) == EXPECTED
    assert 'sheet "Read me" holds no timetable' in notes[0]


def test_a_line_sheet_beside_the_timetable_is_laid_over_it():
    line = "Station,km,Loop\nAlder,0\nBirch,10,yes\nSiding,12,yes\nCedar,17\nDamson,25\nElm,30"
    scenario = read(workbook({"Line": cells(line), "Timetable": cells(STACKED)}))
    assert [(s.name, s.km, s.tracks) for s in scenario.stations[1:]] == [
        *(("Birch", 10, 2), ("Siding", 12, 2), ("Cedar", 17, 1), ("Damson", 25, None))
    ]


@pytest.mark.parametrize("to", ["xlsx", "tables", "csv"])
def test_our_own_tables_are_not_taken_for_printed_ones(to):
    notes, scenario = [], example("valley")
    assert len(read(render(scenario, to), notes=notes).trains) == len(scenario.trains)
    assert not any("towards" in note for note in notes)


@pytest.mark.parametrize("turning", [["C arr,10:20", "C dep,10:40"], ["C,10:20", "Up", "C,10:40"]])
def test_a_column_that_goes_out_and_back_is_two_trains(turning):
    text = rows("A,10:00", "B,10:10", *turning, "B,10:50", "A,11:00")
    assert calls_of(read(text)) == {
        "1": {0: "10:00", 1: "10:10", 2: "10:20"},
        "2": {2: "10:40", 1: "10:50", 0: "11:00"},
    }


def test_one_column_of_times_may_serve_every_train():
    text = rows("Zug,Bahnhof,Zeit", "7,A,9:00", ",B,9:10", ",C,9:20", "8,C,9:30", "8,A,9:50")
    expected = {"7": {0: "09:00", 1: "09:10", 2: "09:20"}, "8": {2: "09:30", 0: "09:50"}}
    assert calls_of(read(text)) == expected


def test_a_station_at_which_no_train_has_a_time_is_kept():
    assert names(read(rows(",1", "Alder,9:00", "Birch Jn,", "Cedar,9:20", "x: on request"))) == [
        *("Alder", "Birch Jn", "Cedar")
    ]


def test_where_trains_and_stations_look_alike_the_guess_is_named_and_can_be_overruled():
    text = rows(",T1,T2,T3", "S1,9:00,9:15,9:30", "S2,9:10,9:25,9:40", "S3,9:20,9:35,9:50")
    notes = []
    assert names(read(text, notes=notes)) == ["S1", "S2", "S3"]
    assert "--column A=train" in notes[0]
    assert names(read(text, columns={"A": "train"})) == ["T1", "T2", "T3"]


@pytest.mark.parametrize("name", ["103", "C"])
def test_a_train_can_be_left_out(name):
    assert list(calls_of(read(DOWN, columns={name: "ignore"}))) == ["101"]


def test_tables_for_other_days_are_named_and_can_be_chosen():
    text, notes = f"{STACKED}\n{STACKED.replace(',10', ',20')}", []
    assert len(read(text, notes=notes).trains) == 8
    assert "3: row 14, column A: Alder – Damson, 2 trains from 201" in notes[0]
    assert list(calls_of(read(text, tables=[3, 4]))) == ["201", "203", "202", "204"]
    assert "there is no table 5" in complaint(text, tables=[5])


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (rows(",1,,3", "A,9:00,and,18:00", "B,9:10,every hour,18:10"), '"every hour" seems'),
        (rows(",1,3", "A,9:00,10:00", "B,10,10", "C,9:20,10:20"), '"B" has no times'),
        (rows(",1,3", ",Mon-Fri,holidays", "A,9:00,9:00", "B,9:10,9:10"), "on different days"),
        (rows(",1,3", "Days,A,B", "A,9:00,9:00", "B,9:10,9:10"), "on different days"),
        (rows(",1,3", "A,9:00,10:00", "B,bus,10:10", "C,9:20,10:20"), '"bus" at "B"'),
    ],
)
def test_what_cannot_be_read_is_named(text, note):
    notes = []
    assert len(read(text, notes=notes).trains) == 2
    assert note in notes[0]


def test_a_branch_is_read_whole_or_cut_to_a_line():
    text = rows(",1,3", "A,9:00,10:00", "B,9:10,10:10", "C,9:20,", "B,,10:12", "X,,10:30")
    assert sorted(len(line.stations) for line in read(text).lines) == [2, 3]
    notes = []
    assert names(read(text, notes=notes, ends=("A", "X"))) == ["A", "B", "X"]
    assert "cut 1 train to the line: 1." in notes[0]


def sections(scenario):
    network = scenario.instance.network
    return {"".join(sorted(each.name.split(" – "))): each.km for each in network.sections}


@pytest.mark.parametrize(
    ("down", "expected"),
    [
        (["A,9:00,10:00", "J,9:10,10:10", "X,,10:20", "Y,,10:30", "J,9:11,", "B,9:20,"], "AJ BJ"),
        (["J,9:10,", "B,9:20,", "C,9:30,", "J,,10:10", "X,,10:20", "Y,,10:30"], "BJ BC"),
    ],
)
def test_a_branch_may_run_into_its_junction_or_out_of_it(down, expected):
    def back(row):
        name, *times = row.split(",")
        minutes = (int(t[:-3]) * 60 + int(t[-2:]) if t else 0 for t in times)
        return ",".join(
            [name, *(f"{(1400 - m) // 60}:{(1400 - m) % 60:02}" * bool(m) for m in minutes)]
        )

    up = [",2,4", *map(back, reversed(down))]
    for text, count in ((rows(",1,3", *down, "", *up), 4), (rows(*up), 2)):
        scenario = read(text)
        assert set(sections(scenario)) == {"JX", "XY", *expected.split()}
        assert len(scenario.trains) == count
        assert not any(train.via for train in scenario.trains)


def test_tables_that_share_a_station_are_a_network_with_their_own_distances():
    main = rows("km,Station,1", "100,A,9:00", "110,J,9:10", "125,B,9:25")
    branch = rows("km,Station,1,2", "0,J,9:12,", "4,X,9:17,", "9,Y,9:23,")
    scenario = read(rows(main.replace(",1\n", ",7\n"), "", branch))
    assert sections(scenario) == {"AJ": 10, "BJ": 15, "JX": 4, "XY": 5}
    assert [station.km for station in read(main).stations] == [100, 110, 125]


def test_two_routes_between_two_stations_make_a_ring():
    one, other = ("A,9:00", "B,9:10", "C,9:20", "D,9:30"), ("A,8:00", "X,8:10", "Y,8:20", "D,8:30")
    scenario = read(rows(",1", *one, "", ",3", *other), notes=(notes := []))
    assert set(sections(scenario)) == {"AB", "BC", "CD", "AX", "XY", "DY"}
    assert any('two routes from "A" to "D"' in note for note in notes)


def test_a_train_goes_out_and_back_on_a_spur():
    text = rows(",1", "A,9:00", "B,9:10", "S,9:15", "S,9:18", "B,9:23", "C,9:30")
    (train,) = read(text).trains
    assert ([timing.at for timing in train.times], train.via) == (list("ABSBC"), ("S",))
    assert names(read(text, ends=("A", "S"))) == ["A", "B", "S"]


def test_a_station_that_is_spelt_two_ways_is_one():
    notes = []
    text = STACKED.replace("Birch", "Birch Junction", 1).replace("Birch,", "Birch Jn.,")
    assert calls_of(read(text, notes=notes)) == EXPECTED
    assert '"Birch Jn." is taken for "Birch Junction"' in notes[0]


def test_tables_that_disagree_on_the_order_of_stations_are_refused():
    text = rows(DOWN, ",102", "Damson,7:00", "Birch,7:10", "Cedar,7:20", "Alder,7:30")
    assert "List the stations in one order" in complaint(text)


def test_a_list_of_trains_is_not_taken_for_a_train():
    assert complaint(rows("Zug,Von,Nach,Ab,An", "1,A,C,9:00,9:20", "2,C,A,9:30,9:50"))


def test_times_without_stations_are_refused():
    assert complaint(rows("1,2,3,4,5-A,5-B", *["9:00,9:10,9:20,9:30,9:40,9:50"] * 3))


def test_a_table_past_the_limit_is_refused():
    text = "A" + ",9:00" * 2000 + "\n" + "B,9:10\n" * 600
    assert "limit of 1,000,000 cells" in complaint(text)


def test_names_in_any_script_survive():
    text = "\ufeff;1;2\nBöblingen;8:00;8:25\nРазъезд 5 км;8:10;8:15\n茶园;8:20;8:05\n"
    scenario = read(text, single=["all"])
    assert names(scenario) == ["Böblingen", "Разъезд 5 км", "茶园"]
    assert "Разъезд 5 км – 茶园" in check_timetable(scenario.instance).conflicts[0].message


def test_rail_runner():
    notes, path = [], shared("files/tables/railrunner_rr.csv")
    scenario = read_file(path, notify=notes.append)
    assert (len(scenario.stations), len(scenario.trains)) == (14, 42)
    assert sum('"#706" has "5:59A" at "Los Lunas"' in note for note in notes) == 1
    assert calls_of(scenario)["#706"][1] == "17:59"
    assert len(read_file(path, ReadOptions(tables=[1, 2])).trains) == 24


def test_fukui_railway():
    paths = [shared(f"files/tables/fukutetsu-timetable-{way}.csv") for way in ("kudari", "nobori")]
    assert len(read_file(paths).trains) == 42 + 43
    assert [len(read_file(path).trains) for path in paths] == [42, 43]


def test_a_line_sheet_gives_the_lengths_of_its_loops():
    line = "Station,km,Loop length\nAlder,0\nBirch,10,600\nCedar,17\nDamson,25"
    scenario = read(workbook({"Line": cells(line), "Timetable": cells(STACKED)}))
    assert (scenario.stations[1].tracks, scenario.stations[1].length) == (2, 600)


def test_a_line_table_of_distances_alone_leaves_the_loops_to_be_inferred(tmp_path):
    line = "Station,km\nAlder,0\nBirch,11\nCedar,17\nDamson,25"
    (path := tmp_path / "line.csv").write_text(line)
    both = workbook({"Line": cells(line), "Timetable": cells(STACKED)})
    for scenario in (read(STACKED, line=path), read(both)):
        assert (scenario.stations[1].km, scenario.stations[1].tracks) == (11, 2)


def test_distances_under_an_unknown_heading_are_named():
    text = rows("Avstand,Station,1,3", "0,A,6:00,7:00", "10.2,B,6:10,7:10", "25.1,C,6:30,7:30")
    notes = []
    read(text, notes=notes)
    assert "--column Avstand=km" in notes[0]
    assert read(text, columns={"Avstand": "km"}).stations[1].km == 10.2


@pytest.mark.parametrize(
    "marks", ["SX,SO,MSX", "Mon-Fri,Sat,Tues to Fri", "Mo-Fr,Sa/So,Di-Do", "weekdays,weekends,TThO"]
)
def test_one_weekday_is_read(marks):
    text = rows(
        ",11,13,15", f",{marks}", "A,7:00,7:00,8:00", "B,7:09,7:09,8:09", "C,7:20,7:23,8:20"
    )
    notes = []
    scenario = read(text, notes=notes)
    assert list(calls_of(scenario)) == ["11", "15"]
    assert scenario.rules.headway > 0
    assert all(f'"{mark}"' in notes[0] for mark in marks.split(","))
    assert list(calls_of(read(text, day="Saturday"))) == ["13"]


def test_an_unknown_mark_does_not_hide_the_others():
    text, notes = rows(",1,3,5", ",SO,SX,Q", "A,7:00,7:00,8:00", "B,7:09,7:09,8:09"), []
    assert list(calls_of(read(text, notes=notes))) == ["3", "5"]
    assert 'marked "Q" are read as running on all' in notes[0]


@pytest.mark.parametrize("head", [",7,9", ""])
@pytest.mark.parametrize("turn", [("C,6:20,9:20",), ("C arr,6:20,9:20", "C dep,6:25,9:25")])
def test_a_column_that_comes_back_is_one_vehicle(head, turn):
    text = rows(head, "A,6:00,9:00", "B,6:10,9:10", *turn, "B,6:35,9:35", "A,6:45,9:45")
    first, second, *back = read(text).trains
    assert [train.after for train in back] == [first.id, second.id]


@pytest.mark.parametrize(
    ("head", "message"),
    [("Train,Start,End,Departure", "trains but no line"), ("Kurs,Wo,Wohin,Zeit", "")],
)
def test_a_list_of_trains_is_no_timetable(head, message):
    text = rows(head, "R1,Ash,Oak,6:00", "R2,Oak,Ash,6:20", "R3,Ash,Oak,6:40")
    assert message in complaint(text)
