"""Line tables under other people's headings."""

import pytest

from meetpass.formats import read_file, render
from tests.formats.printed_tables.layouts import STACKED
from tests.formats.samples import complaint, read, workbook
from tests.shared import shared

# Each is one line: km 0, 12.4, 17 and 23; 7½, 5 and 6 minutes; a loop at the second station only.
TABLES = {
    "positions": "Station,km,Running time (min),Tracks|A,0|B,12.4,7.5,2|C,17,5,1|D,23,6",
    "to the next": "Name,Distance,Time,Loop|A,12.4,7:30|B,4.6,5:00,yes|C,6,6:00,no|D,-,-",
    "from the last": "Location,Dist.,Run,Loops|A,0,0,0|B,12.4,7m30s,1|C,4.6,5 min,0|D,6,6,0",
    "said so": "Stop,Km to next,Minutes to next,Siding|A,12.4,7½|B,4.6,5,x|C,6,6|D,9,9",
    "elapsed": "Station,Distance,Offset|A,12.4,0:00:00|B (P),4.6,0:07:30|C,6,0:12:30|D,,0:18:30",
    "rising": "Station,Distance,Time,Type|A,0,0:00|B,12.4,7:30,loop|C,17,12:30,halt|D,23,18:30",
    "metres": "Station,Chainage,Run (s),Loop length (m)|A,0+000|B,12+400,450,600|C,17+000,300|"
    "D,23+000,360",
    "sections": "From,To,Length,Time,Loop|A,B,12.4,7.5,yes|B,C,4.6,5|C,D,6,6",
    "rows between": "Station,Distance,Time,Loop|A|,12.4,7.5|B,,,Y|,4.6,5|C,,,N|,6,6|D",
    "untidy": "Valley line||No., STATION ,KM,run time,passing loop|,,(km),(min)|1,A,0|"
    "2, B ,12.4,7.5,Yes||3,C,17,5|4,D,23,6||Source: a survey",
    "Russian": "№ п/п;Раздельный пункт;Расстояние, км;Время хода, мин;Кол-во путей|1;А|"
    "2;Б;12,4;7,5;2|3;В;4,6;5;1|4;Г;6;6|;Итого;23;18,5",
    "Russian sections": "От;До;Длина перегона (км);Перегонное время хода;Разъезд|"
    "А;Б;12,4;7,5;да|Б;В;4,6;5;нет|В;Г;6;6",
}


def text(table):
    return table.replace("|", "\n")


def assert_is_the_line(scenario):
    assert [station.km for station in scenario.stations] == [0, 12.4, 17, 23]
    assert [len(station.tracks) for station in scenario.line.stations] == [0, 2, 1, 0]
    assert scenario.classes["train"].run == (450, 300, 360)


@pytest.mark.parametrize("name", TABLES)
def test_every_table_gives_the_same_line(name):
    assert_is_the_line(read(text(TABLES[name]).encode("cp1251" if "Russ" in name else "utf-8")))


def test_a_typed_7_30_is_minutes_and_seconds():
    run = [(hours / 24, "h:mm") for hours in (7.5, 5, 6)]
    rows = [["A", 0], ["B", 12.4, run[0], 2], ["C", 17, run[1]], ["D", 23, run[2]]]
    assert_is_the_line(read(workbook({"Sheet1": [["Station", "km", "Time", "Tracks"], *rows]})))


@pytest.mark.parametrize("to", ["toml", "xlsx"])
def test_it_converts_to_a_scenario_to_fill_in(to):
    assert_is_the_line(read(render(read(text(TABLES["positions"])), to)))


@pytest.mark.parametrize("header", ["Asema,Matka,Aika,Raiteet|", ""])
def test_unknown_headings_are_refused_until_they_are_mapped(header):
    table = text(f"{header}A,0,,|B,12.4,7.5,2|C,17,5,1|D,23,6,")
    assert f"--column {'Matka' if header else 'B'}=km" in complaint(table)
    columns = {"A": "station", "b": "km", "C": "run", "raiteet" if header else "D": "tracks"}
    assert_is_the_line(read(table, columns=columns))


def test_one_unknown_heading_is_named():
    notes = []
    read(text("Station,km,Height|A,0,5|B,3,9"), notes=notes)
    assert '"Height" is not known, so is not read. Give --column Height=MEANING' in notes[0]


def test_distances_that_could_be_to_either_neighbour_are_refused_until_they_are_mapped():
    table = text("Station,Distance|A,12|B,5|C,7")
    assert "--column Distance=distance-to-next, distance-from-previous or km" in complaint(table)
    for meaning, last in (("distance-to-next", 17), ("distance-from-previous", 12)):
        assert read(table, columns={"Distance": meaning}).stations[-1].km == last


def test_an_ambiguous_heading_is_named_and_can_be_mapped():
    table, notes = text("Station,Loop,Track|A,,2|B,yes,1|C,,"), []
    assert read(table, notes=notes).sections == ()
    assert '"Track" is ambiguous' in notes[0]
    sections = read(table, columns={"Track": "double"}).line.sections
    assert [section.double for section in sections] == [True, False]


def test_classes_directions_and_dwells_have_columns_of_their_own():
    header = "Station,Freight (min),Freight back (min),Local (min),Dwell"
    classes = read(text(f"{header}|A|B,10,14,8,0.5|C,9,9,7")).classes
    assert (classes["freight"].run, classes["freight"].run_back) == ((600, 540), (840, 540))
    assert (classes["local"].run, classes["local"].stops[0].dwell) == ((480, 420), 30)


def test_miles_speeds_and_double_track():
    scenario = read(text("Station,Miles,Speed (mph),Line|A,0,60,double|B,10,30,single|C,15"))
    assert scenario.classes["train"].run == (600, 600)
    assert [section.double for section in scenario.line.sections] == [True, False]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("Station,km|A,0|B,124|C,17|D,22", 'row 3, column B: "124" is out of order'),
        ("Station,km|A,0|B,5|a,9", 'row 4, column A: "a" is listed twice'),
        ("Station,km|A,0|B,5,2|C,9", 'row 3, column C: "2" has no heading'),
        ("Station,km|A,0|,5|C,9", "row 3, column B: this row has no station"),
        ("Station,Time|A,5|B,|C,4|D,", 'row 3, column B: "Time" is empty'),
        ("Station,Offset|A,0|B,9|C,8", 'row 4, column B: "8" leaves no time'),
        ("Station,Loop|A,|B,perhaps|C,", '"perhaps" does not say whether there is a loop'),
        ("Station,Loop|A,|B,600|C,", "If it is the loop's length"),
        ("Station,km,Position|A,0,1|B,5,6", '"Position" seems to mean the same as "km"'),
        ("From,To,km|A,B,5|C,D,4", 'row 3, column A: "C" is not where the row above ends'),
    ],
)
def test_a_fault_is_named(table, message):
    assert message in complaint(text(table))


@pytest.mark.parametrize(
    ("columns", "message"),
    [({"B": "trakcs"}, 'Did you mean "tracks"?'), ({"Lop": "loop"}, 'Did you mean "Loop"?')],
)
def test_a_wrong_mapping_is_named(columns, message):
    assert message in complaint(text("Station,Loop|A,|B,yes|C,"), columns=columns)


def test_it_is_laid_over_an_import(tmp_path):
    line = tmp_path / "line.csv"
    line.write_text(text("Station,km,Spor|Damson,0|Cedar,8,3|Birch,15,2|Alder,25"))
    scenario = read(STACKED, line=line, columns={"Spor": "tracks"})
    assert [(s.km, s.tracks) for s in scenario.stations[1:3]] == [(15, 2), (8, 3)]


def test_nordland_line():
    path = shared("files/tables/nordlandsbanen_F7.csv")
    scenario = read_file(path)
    marked = [
        row.partition(" (P)")[0] for row in path.read_text("utf-8").splitlines() if "(P)" in row
    ]
    assert len(scenario.stations) == 58
    assert {s.tracks for s in scenario.stations if s.name in marked} == {2}
    assert [station.km for station in scenario.stations[:3]] == [0, 0.791, 1.654]
    assert sum(scenario.classes["train"].run) == 6 * 3600 + 46 * 60 + 37
