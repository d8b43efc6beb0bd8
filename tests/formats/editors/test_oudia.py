import pytest

from meetpass.model.errors import InputError
from tests.formats.editors.files import dia, oud, read, retimed, rewrite, show, source, write

ROWS = ("A", "J", "X", "Y", "J", "B")
BRANCH = oud(
    [("M", "1;800,1;810/,3,3,1;811,1;820/"), ("S", "1;900,1;910/911,1;915,1;920/")],
    [("R", ",,1;1000,1;1005,1;1010,1;1020/")],
    ROWS,
)


def test_a_kanji_that_ends_in_a_backslash_survives():
    text = oud([("1", "1;800,1;810/")], stations=("十村", "表\\町"))
    # OuDia doubles each byte 0x5C, and 0x8790 is a second spelling of a character.
    data = text.encode("cp932").replace(b"\\", b"\\\\").replace(b"Unknown=1", b"Unknown=\x87\x90")
    notes = []
    scenario = read(data, notes)
    assert [station.name for station in scenario.stations] == ["十村", "表\\町"]
    assert not any("encoding" in note for note in notes)
    later = retimed(scenario, **{"1": "十村 08:01, 表\\町 08:11"})
    assert write(later, "oud", original=source(data)) == data.replace(b"800,1;810", b"801,1;811")


def test_a_file_from_a_chinese_system_is_not_taken_for_japanese():
    names = ["成都北", "龙潭寺", "道观音"]
    scenario = read(oud([("1", "1;800,2,1;810/")], stations=names).encode("gbk"))
    assert [station.name for station in scenario.stations] == names


def test_passes_and_stops_without_times():
    scenario = read(oud([("1", "1;800,2,1,2;830,1;840/")], stations="ABCDE"))
    assert [call.booked for call in scenario.journeys[0].calls] == [True, False, True, False, True]
    assert scenario.trains[0].class_ == "local"


def test_a_pass_that_now_waits_becomes_a_stop_on_its_track():
    text = oud([("1", "1;800$0,2$1,1;820$0")], version="OuDiaSecond.1.14")
    written = rewrite("oud2", text, {"1": "A 08:00, B 08:10-08:13, C 08:23"})
    assert "EkiJikoku=1;800$0,1;810/813$1,1;823$0\n" in written


def test_two_trains_that_come_to_share_a_track_are_named():
    down, up = [("D", "1;800,1;810/812$0,1;822/")], [("U", "1;901,1;911/912$0,1;922/")]
    notes, text = [], oud(down, up, version="OuDiaSecond.1.14")
    rewrite("oud2", text, {"D": "A 09:00, B 09:10-09:12, C 09:22"}, notes)
    assert notes[0].endswith("D and U at B.")


@pytest.mark.parametrize(("count", "tracks"), [(1, 1), (2, None), (3, 3)])
def test_tracks_count_unless_they_are_the_editors_default(count, tracks):
    block = "EkiTrack2Cont.\n" + "EkiTrack2.\n.\n" * count + ".\n"
    text = oud([("1", "1;800,2,1;820/")]).replace("Ekimei=B\n", f"Ekimei=B\n{block}")
    assert read(text).stations[1].tracks == tracks


def test_trains_without_a_number_or_times():
    scenario = read(oud([("", ""), ("", "1;800,1;810/")], [("7", "1;900,1;910/")] * 2))
    assert [train.id for train in scenario.trains] == ["Down 2", "7", "7 (2)"]


def test_a_branch_is_read_whole_or_cut_to_a_line():
    assert sorted(len(line.stations) for line in read(BRANCH).lines) == [2, 4]
    assert show(read(BRANCH, ends=("A", "B"))) == {
        "M": "A 08:00, J 08:10-08:11, B 08:20",
        "S": "A 09:00, J 09:10",
        "R": "J 10:10, A 10:20",
    }


@pytest.mark.parametrize(
    ("times", "cells"),
    [
        ({"M": "A 08:01, J 08:11-08:15, B 08:24"}, "1;801,1;811/,3,3,1;815,1;824/"),
        ({"S": "A 09:03, J 09:13"}, "1;903,1;913/914,1;918,1;923/"),
        ({"S": "A 08:58, J 09:08"}, "1;858,1;908/911,1;915,1;920/"),
        ({"R": "J 10:14, A 10:24"}, ",,1;1000,1;1005,1;1010/1014,1;1024/"),
        ({"R": "J 10:08, A 10:18"}, ",,1;958,1;1003,1;1008,1;1018/"),
    ],
)
def test_times_off_the_line_move_only_as_far_as_they_must(times, cells):
    timetable, notes = retimed(read(BRANCH, ends=("A", "B")), **times), []
    assert f"EkiJikoku={cells}\n" in write(timetable, "oud", notes, source(BRANCH)).decode()
    assert any("off the line" in note for note in notes) == ("M" not in times)


def test_a_train_that_goes_another_way_is_not_on_the_line_meanwhile():
    trains = [("1", "1;800,1;810,1;820,1;830,1;840/"), ("2", "1;900,1;910,3,1;920,1;930/")]
    text = oud(trains, stations="ABCDE")
    assert list(show(read(text)).values())[1:] == ["A 09:00, B 09:10", "D 09:20, E 09:30"]
    written = rewrite("oud", text, {"2": "A 09:02, B 09:12", "2 (2)": "D 09:22, E 09:32"})
    assert "1;902,1;912,3,1;920/922,1;932/" in written


def test_a_train_that_goes_another_way_is_named():
    trains, notes = [("1", "1;800,1;810,1;820,1;830/"), ("2", "1;900,1;910,3,1;920/")], []
    read(oud([*trains], stations="ABCD"), notes)
    assert "not in the file is two trains: 2." in notes[0]


def sections(scenario):
    return {"".join(sorted(s.name.split(" – "))) for s in scenario.instance.network.sections}


def test_a_ring_is_closed_and_written_back():
    text = oud([("1", "1;800,1;810,1;820,1;830/")], stations="ABCA")
    assert sections(read(text)) == {"AB", "BC", "AC"}
    written = rewrite("oud", text, {"1": "A 08:01, B 08:11, C 08:22, A 08:32"})
    assert "EkiJikoku=1;801,1;811,1;822,1;832/" in written


def test_a_second_route_with_stations_of_its_own_is_track():
    trains = [("1", "1;800,1;810,3,1;820/"), ("2", "1;900,3,1;910,1;920/")]
    scenario = read(oud(trains, stations="ABXC"))
    assert sections(scenario) == {"AB", "BC", "AX", "CX"}
    assert show(scenario) == {"1": "A 08:00, B 08:10, C 08:20", "2": "A 09:00, X 09:10, C 09:20"}


def tied(rows, trains, row, line):
    text = oud(trains, stations=rows, version="OuDiaSecond.1.14")
    return text.replace(f"Ekimei={row}\n", f"Ekimei={row}\n{line}\n")


@pytest.mark.parametrize(
    ("rows", "cells", "line", "expected"),
    [
        ("AJBKX", "1;800,1;810,1;820/", "BrunchCoreEkiIndex=1", {"AJ", "BJ", "JX"}),
        ("AKXJB", "1;800,1;810/,3,1;811,1;820/", "BrunchCoreEkiIndex=3", {"AK", "KX", "BK"}),
        ("JBCK", "1;800,1;810,1;820,1;830/", "LoopOriginEkiIndex=0", {"BJ", "BC", "CJ"}),
    ],
)
def test_rows_that_the_file_ties_are_one_station(rows, cells, line, expected):
    assert sections(read(tied(rows, [("1", cells)], "K", line))) == expected


def test_a_branch_without_trains_ends_where_the_file_says():
    main = [("1", "1;800,1;810/,3,3,1;811,1;820/")]
    text = tied("AKXYJB", main, "K", "BrunchCoreEkiIndex=4")
    assert sections(read(text)) == {"AK", "XY", "KY", "BK"}


def test_a_tie_to_no_row_is_named():
    with pytest.raises(InputError, match='line 12: `BrunchCoreEkiIndex` is "3", which is no'):
        read(tied("ABK", [("1", "1;800,1;810/")], "K", "BrunchCoreEkiIndex=3"))


def test_a_whole_network_is_written_back():
    times = {"S": "A 09:03, J 09:13-09:16, X 09:20, Y 09:25", "M": "A 08:00, J 08:10, B 08:19"}
    written = rewrite("oud", BRANCH, times, notes := [])
    assert "=1;903,1;913/916,1;920,1;925/\n" in written
    assert "=1;800,1;810/,3,3,1;810,1;819/\n" in written
    assert notes == []


def test_one_timetable_is_read_and_the_others_are_kept():
    text, notes = oud([("1", "1;800,1;810/")], more=dia("Sundays", [("1", "1;900,1;910/")])), []
    assert show(read(text, notes)) == {"1": "A 08:00, B 08:10"}
    assert '"Weekdays", "Sundays"' in notes[0]
    for day in ("sundays", "2"):
        written = rewrite("oud", text, {"1": "A 09:05, B 09:15"}, day=day)
        assert written == text.replace("900,1;910", "905,1;915")
    with pytest.raises(InputError, match='Did you mean "Sundays"'):
        read(text, day="Sunday")
    with pytest.raises(InputError, match=r"from .*Sundays.* but the original .*Weekdays"):
        write(read(text, day="2"), "oud", original=source(text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (oud([("7", "1;800,1;875/")]), r'line 22, train "7", at "B": "1;875/" is not a call'),
        (oud([("7", "1;800,2,2,1;900/")]), "4 cells for 3 stations"),
        (oud(stations="A"), "it has 1 station"),
        (oud(), "no train has times"),
        (oud().partition("Comment")[0], "is never closed"),
        (oud() + ".\n", "closes no block"),
        (oud().replace("Dia.\nD", "Other.\nD"), "no timetable"),
    ],
    ids=range(7),
)
def test_a_fault_is_named(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_cancelled_train_is_left_out_and_kept_in_the_file():
    text = oud([("1", "1;700,2,1;720/")], [("2", "1;705,2,1;725/\nCanceled=1")])
    notes = []
    assert list(show(read(text, notes))) == ["1"]
    assert "cancelled are left out: 2" in notes[0]
    assert rewrite("oud", text, {"1": "A 07:02, B 07:12, C 07:22"}) == text.replace(
        "1;700,2,1;720/", "1;702,2,1;722/"
    )


@pytest.mark.parametrize("cell", ["", "0", "3"])
def test_a_train_does_not_pass_a_station_that_it_does_not_go_by(cell):
    down, up = f"1;700,1;709/,{cell},1;740,1;749/", "1;900,1;909,1;918,1;927,1;936/"
    trains = show(read(oud([("7", down)], [("8", up)], "ABCDE")))
    assert (trains["7"], trains["7 (2)"]) == ("A 07:00, B 07:09", "D 07:40, E 07:49")
