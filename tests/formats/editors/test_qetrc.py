import json

import pytest

from meetpass.model.errors import InputError
from tests.cli.running import run, save
from tests.formats.editors.files import MEET, conflicts, qetrc, read, rewrite, show, solve, write

ONE = {"D": "A 08:00, B 08:10, C 08:20"}


def test_places_off_the_line_are_cut_and_follow_a_delay():
    document, notes = qetrc({"D": "W 07:40, A 07:55-08:00, B 08:10, C 08:20, Z 08:30"}), []
    assert show(read(document, notes)) == ONE
    assert "does not have W, Z" in notes[0]
    written = rewrite("qetrc", document, {"D": "A 08:02, B 08:12, C 08:22"})
    assert json.loads(written) == qetrc({"D": "W 07:40, A 07:55-08:02, B 08:12, C 08:22, Z 08:32"})


def test_a_place_that_the_line_leaves_out_does_not_break_a_run():
    document = qetrc({"D": "A 08:00, Post 08:04, B 08:10, C 08:20"})
    assert show(read(document)) == ONE
    for new, post in (
        ("A 08:08, B 08:18, C 08:28", "08:12"),
        ("A 07:50, B 08:00, C 08:10", "07:54"),
    ):
        written = json.loads(rewrite("qetrc", document, {"D": new}))
        assert written == qetrc({"D": new.replace(", B", f", Post {post}, B")})


def test_a_diverted_train_stays_in_time_order():
    document = qetrc({"D": "A 08:00, B 08:10, Z 08:28, D 08:30, E 08:40"}, "ABCDE")
    assert list(show(read(document)).values()) == ["A 08:00, B 08:10", "D 08:30, E 08:40"]
    written = json.loads(rewrite("qetrc", document, {"D": "A 08:05, B 08:15"}))
    assert written == qetrc({"D": "A 08:05, B 08:15, Z 08:30, D 08:30, E 08:40"}, "ABCDE")


def test_a_train_that_reverses_is_one_vehicle():
    document = qetrc({"R": "A 08:00, B 08:10, C 08:20-08:25, B 08:35, A 08:45"})
    document["trains"] += qetrc({"X": "B 08:28, C 08:38"})["trains"]
    scenario = read(document)
    assert [(c.rule, set(c.trains)) for c in conflicts(scenario)] == [("opposing", {"R/2", "X"})]
    timetable = solve(scenario)
    assert show(read(write(timetable, "qetrc"))) == show(timetable)


def test_either_side_may_leave_out_a_yard():
    scenario = read(qetrc({"D": "A::east 08:00, B 08:10"}, ("A", "B::west")))
    assert show(scenario) == {"D": "A 08:00, B::west 08:10"}


def test_a_stand_that_is_not_business_is_not_a_booked_stop():
    document = qetrc({"D": "A 08:00, B 08:10-08:15, C 08:25"})
    assert read(document).journeys[0].calls[1].booked
    document["trains"][0]["timetable"][1]["business"] = False
    assert not read(document).journeys[0].calls[1].booked


def test_only_a_true_prev_single_is_a_fact():
    trains = {f"D{h}": f"A {h}:00, B {h}:10" for h in (10, 11)}
    document = qetrc(trains | {f"U{h}": f"B {h}:00, A {h}:10" for h in (10, 11)})
    for is_single in (False, True):
        document["line"]["stations"][1]["prevSingle"] = is_single
        assert read(document).line.sections[0].double != is_single


def test_a_maintenance_window_closes_its_section_every_day():
    document = qetrc({"D": "A 01:00, B 01:10, C 01:20"})
    window = {"fazhan": "C", "daozhan": "B", "begin": "23:00", "end": "06:00"}
    document["line"]["forbid"] = {"nodes": [window, window | {"daozhan": "A"}]}
    notes = []
    scenario = read(document, notes)
    assert [conflict.rule for conflict in conflicts(scenario)] == ["closure"]
    assert "A – C are not used" in notes[-1]
    assert show(read(write(solve(scenario), "qetrc")))["D"].endswith("C 06:10")


def test_a_circuit_is_one_vehicle():
    circuits = [{"order": [{"checi": "D"}, {"checi": "U"}]}]
    document = qetrc(ONE | {"U": "C 08:30, B 08:40"}, circuits=circuits)
    assert read(document).trains[1].after == "D"


def test_another_line_is_chosen_by_name():
    branch = qetrc({}, "BX")["line"] | {"name": "Branch"}
    document, notes = qetrc(ONE | {"S": "B 09:00, X 09:10"}, lines=[branch]), []
    assert show(read(document, notes)) == ONE
    assert '"Line L", "Branch"' in notes[0]
    assert show(read(document, route="branch")) == {"S": "B 09:00, X 09:10"}


def test_text_that_looks_like_a_time_is_left_alone():
    document = {"markdown": '{"ddsj": "08:00:00"} \\', "x": ["cfsj", {"ddsj": 1}]} | qetrc(ONE)
    new = {"D": "A 08:01, B 08:11, C 08:21"}
    assert rewrite("qetrc", document, new) == json.dumps(document | qetrc(new))


def test_json_is_a_scenario_unless_the_format_is_named(tmp_path):
    path, out = save(tmp_path / "in.json", qetrc(MEET)), tmp_path / "out.json"
    assert run("convert", path, "-o", out).status == 0
    assert "stations" in json.loads(out.read_bytes())
    assert run("convert", path, "-o", out, "--to", "qetrc").status == 0
    assert out.read_bytes() == path.read_bytes()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"08:10:00"', '"8.10"', 'train "D", at "B", `ddsj`: "8.10" is not a clock time'),
        ('"licheng": 10', '"licheng": "ten"', 'station "B": `licheng` is "ten"'),
        ('"timetable": [', '"timetable": [3, ', "not a list of tables"),
        ('"zhanming": "A"', '"zhanming": null', "station 1: `zhanming` is null"),
    ],
)
def test_a_fault_is_named(old, new, message):
    with pytest.raises(InputError, match=message):
        read(json.dumps(qetrc(ONE)).replace(old, new))


def test_business_is_false_where_a_file_that_has_it_leaves_it_out():
    document = qetrc({"D": "A 07:00, B 07:10-07:14, C 07:24-07:25, D 07:35"}, "ABCD")
    document["trains"][0]["timetable"][2]["business"] = True
    assert [stop.at for stop in read(document).trains[0].stops] == ["C"]


@pytest.mark.parametrize("hours", [36, 48, 72])
def test_the_clock_wraps_at_the_period(hours):
    def document(**trains):
        return qetrc(trains, options={"period_hours": hours})

    early = "B 00:02, A 00:12"
    assert not conflicts(read(document(N="A 23:55, B 24:05", M=early)))
    scenario = read(document(N=f"A {hours - 1}:55, B 00:05", M=early))
    assert [set(conflict.trains) for conflict in conflicts(scenario)] == [{"N", "M"}]
    assert not conflicts(read(write(solve(scenario), "qetrc")))
    written = rewrite("qetrc", document(N="A 25:00, B 25:10"), {"N": "A 25:03, B 25:13"})
    assert json.loads(written) == document(N="A 25:03, B 25:13")
