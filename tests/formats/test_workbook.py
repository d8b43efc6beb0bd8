"""A scenario as a workbook, or as its CSV files."""

import csv
import datetime
import io
import re
import zipfile
from dataclasses import replace

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from meetpass.document.scenario import Scenario
from meetpass.examples import list_examples
from meetpass.formats import read_file, render, write_file
from meetpass.formats.archive import pack
from tests.formats.samples import complaint, example, read, with_everything, workbook
from tests.formats.test_timetable_csv import met_at_the_loop
from tests.shared import shared_json

LINE = [["Station", "km", "Tracks"], ["West", 0], ["Middle", 10.5, 2], ["East", 22]]
TRAINS = [
    ["Train", "From", "To", "Ready", "Running times (min)"],
    ["1", "West", "East", "08:00", "10; 12.5"],
]


def as_csv(sheets, delimiter=",", encoding="utf-8"):
    def save(rows):
        csv.writer(file := io.StringIO(), delimiter=delimiter).writerows(rows)
        return file.getvalue().encode(encoding)

    return pack({f"{name}.csv": save(rows) for name, rows in sheets.items()})


def tables_of(scenario):
    archive = zipfile.ZipFile(io.BytesIO(render(scenario, "tables")))
    return {
        name[:-4]: list(csv.reader(io.StringIO(archive.read(name).decode("utf-8-sig"))))
        for name in archive.namelist()
    }


def plain(**changes):
    return {"Line": LINE, "Trains": TRAINS} | changes


@pytest.mark.parametrize("to", ["xlsx", "tables"])
@pytest.mark.parametrize("name", [*list_examples(), "everything"])
def test_a_round_trip_changes_nothing(to, name):
    scenario = with_everything() if name == "everything" else example(name)
    notes = []
    assert read(render(scenario, to), notes=notes).to_dict() == scenario.to_dict()
    assert notes == []


def test_the_outside_cases_come_back():
    for case in shared_json("cases/small.json")[::4]:
        scenario = Scenario.from_dict(case["scenario"])
        assert read(render(scenario, "tables")) == scenario


@pytest.mark.parametrize("to", ["xlsx", "tables"])
def test_names_that_are_also_the_workbooks_own_words_come_back(to):
    names = ["all", "Station", "# 1", "a", "A", "<r>x</r>", "_x0041_", "1.50"]
    runs = {"run": [1] * 7, "run_back": [2] * 7}
    classes = dict.fromkeys(("x", "x back", "Notes", "From", "y, m"), runs)
    trains = [{"id": "Train", "class": "x", "from": "a", "to": "1.50", "stops": []}]
    classes["x"] = runs | {"stops": ["all"]}
    document = {"stations": [{"name": n} for n in names], "classes": classes, "trains": trains}
    scenario = Scenario.from_dict(document)
    assert read(render(scenario, to)).to_dict() == scenario.to_dict()


def test_tables_go_to_a_folder_and_are_read_from_it_or_one_by_one(tmp_path):
    write_file(with_everything(), tmp_path / "line", "tables")
    write_file(example("valley"), tmp_path / "line", "tables")
    assert read_file(tmp_path / "line") == example("valley")
    assert read_file(list((tmp_path / "line").iterdir())) == example("valley")


def test_sheets_with_other_names_are_known_by_their_headings():
    sheets = {f"Sheet{n}": rows for n, rows in enumerate(tables_of(example("valley")).values())}
    assert read(workbook(sheets)) == example("valley")


def test_xls():
    book = xlwt.Workbook()
    for name, rows in tables_of(example("valley")).items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                sheet.write(r, c, value)
    book.save(file := io.BytesIO())
    assert read(file.getvalue()) == example("valley")


def test_ods():
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in tables_of(replace(with_everything(), name="")).items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for value in (each.removeprefix("'") for each in row):
                kind = {"valuetype": "string"}
                if clock := re.fullmatch(r"(\d\d):(\d\d)", value):
                    kind = {"valuetype": "time", "timevalue": f"PT{clock[1]}H{clock[2]}M00S"}
                line.addElement(cell := table.TableCell(**kind))
                cell.addElement(text.P(text=value))
    book.save(file := io.BytesIO())
    scenario = read(file.getvalue())
    assert scenario.stations == with_everything().stations
    assert scenario.trains[0] == with_everything().trains[0]


def test_russian_files_as_a_spreadsheet_saves_them():
    sheets = {
        "участок": [
            ["Участок Ольховка – Кедровая, зима"],
            [],
            ["Раздельный пункт", "Км", "Число путей", "Полезная длина, м"],
            ["Ольховка", "0"],
            [" Берёзовка ", "12,4", "2", "1 050"],
            ["Кедровая", "20"],
        ],
        "времена хода": [
            ["От", "До", "грузовой, мин", "грузовой обратно, мин"],
            ["Ольховка", "БЕРЕЗОВКА", "7:30", "8,5"],
            ["Березовка", "Кедровая", "9:00", "10"],
        ],
        "поезда": [
            ["№ поезда", "Категория", "Откуда", "Куда", "Отправление", "Остановки"],
            ["2001", "Грузовой", "ольховка", "Кедровая", "0,253472222", "все"],
        ],
        "правила": [["Параметр", "Значение"], ["Интервал скрещения, с", "45"], ["Блок", "да"]],
    }
    document = read(as_csv(sheets, ";", "cp1251")).to_dict()
    assert document["stations"][1] == {"name": "Берёзовка", "km": 12.4, "tracks": 2, "length": 1050}
    assert document["classes"] == {"грузовой": {"run": [7.5, 9], "run_back": [8.5, 10]}}
    assert document["trains"] == [
        {"id": "2001", "class": "грузовой", "from": "Ольховка", "to": "Кедровая"}
        | {"ready": "06:05", "stops": [{"at": "Берёзовка"}]}
    ]
    assert (document["rules"]["clearance"], document["rules"]["block"]) == ("45s", True)


@pytest.mark.parametrize("runs", ["10;12,5", "10, 12.5", "10 12,5", "10,12.5", "600s; 12m30s"])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_a_list_in_a_cell(runs, delimiter):
    trains = [TRAINS[0], *([str(n), *TRAINS[1][1:4], runs] for n in range(5))]
    assert read(as_csv(plain(Trains=trains), delimiter)).trains[0].run == (600, 750)


def test_a_service_that_repeats():
    trains = [
        [*TRAINS[0], "Every (min)", "Until", "Except"],
        ["L", "West", "East", (0.25, "hh:mm"), "10; 12", "hourly", "22:00", (14 / 24, "hh:mm")],
    ]
    scenario = read(workbook(plain(Trains=trains)))
    assert [train.ready // 3600 for train in scenario.trains] == [*range(6, 14), *range(15, 23)]


def test_what_is_not_read_is_noted():
    notes = []
    line = [[*LINE[0], "Operator", "Notes"], *LINE[1:]]
    read(as_csv(plain(Line=line, Budget=[["Item", "Cost"]])), notes=notes)
    assert len(notes) == 2
    assert '"Budget.csv" is none of' in notes[0]
    assert '"Operator" is not read' in notes[1]


def with_train(*cells, headings=()):
    return plain(Trains=[[*TRAINS[0], *headings], list(cells)])


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        (with_train("1", "Wets", "East"), 'row 2, column B: there is no station "Wets". Did you'),
        (with_train("1", "West", ""), 'row 2, column C: "To" is empty'),
        (with_train("1", "West", "East", "soon"), 'column D: "soon" is not a clock time'),
        (with_train("1", "West", "East", "", "5"), 'column E: train "1", run: it has 1 running'),
        (with_train("1", "West", "East", "", "5; -1"), 'column E: "-1" is negative'),
        (with_train(*TRAINS[1], "x"), 'column F: "x" has no heading'),
        (with_train(*TRAINS[1], 2, headings=["Wieght"]), 'Did you mean "Weight"?'),
        (with_train(*TRAINS[1], 60, headings=["Every"]), 'needs a column "Until"'),
        (plain(Line=[*LINE, ["West"]]), 'row 5, column A: the station "West" is listed twice'),
        (plain(Line=[*LINE[:3], ["East", 22, 0]]), 'row 4, column C: station "East", tracks: 0'),
        (plain(Rules=[["Setting", "Value"], ["Hedway", 2]]), 'Did you mean "Headway (min)"?'),
        (plain(Rules=[["Setting", "Value"], ["Reuse", 0]]), "row 2, column B: rules, reuse"),
        (plain(Rules=[["Headway", 2]]), 'has the headings "Setting", "Value"'),
        (plain(Tracks=[["Station", "Track"], ["Middle", "a"]]), "2 tracks here and 1 in"),
        (plain(Stops=[["Station", "Dwell"], ["Middle", 1]]), "of a train or of a class"),
        (plain(Line=[*LINE, *([n] for n in range(20_000))]), "past the limit of 20,000 rows"),
        (plain(Line=[["Station"] * 20_000]), "past the limit of 16,384 columns"),
        (plain(Stations=LINE), "both hold the Line table"),
        ({"Trains": TRAINS}, "there are trains but no line"),
        (
            plain(**{"Running times": [["From", "To", "slow"], ["West", "Middle", 3]]}),
            'has no time from "Middle" to "East"',
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_names_its_cell(sheets, expected):
    assert expected in complaint(as_csv(sheets))


def test_a_misspelt_column_of_running_times_is_not_passed_over():
    sheets = tables_of(example("valley"))
    sheets["running_times"][0][3] = "frieght back (min)"
    assert 'Did you mean "freight"?' in complaint(as_csv(sheets))


def edited(change):
    book = openpyxl.load_workbook(io.BytesIO(workbook(plain())))
    change(book["Trains"])
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("value", ["#REF!", "=A1+1"])
def test_a_formula_without_a_value_is_not_an_empty_cell(value):
    message = complaint(edited(lambda sheet: sheet.cell(2, 4, value)))
    assert f'sheet "Trains", cell D2: "{value}" is not a clock time' in message


def test_a_failed_formula_in_ods_is_not_an_empty_cell():
    failed = 'office:string-value="" calcext:value-type="error"'
    cell = '<table:table-cell office:value-type="string" {}><text:p>{}</text:p></table:table-cell>'
    content = "".join(
        f'<table:table table:name="{name}">'
        + "".join(
            "<table:table-row>"
            + "".join(cell.format(failed * (value == "#REF!"), value) for value in row)
            + "</table:table-row>"
            for row in rows
        )
        + "</table:table>"
        for name, rows in with_train("1", "West", "East", "#REF!").items()
    )
    files = {
        "mimetype": b"application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": b"<manifest/>",
        "content.xml": content.encode(),
    }
    assert 'cell D2: "#REF!" is not a clock time' in complaint(pack(files))


def test_a_cell_merged_down_holds_for_each_row():
    def merge(sheet):
        sheet.append(["2", "East", "West", None, "12; 10"])
        sheet.merge_cells("D2:D3")

    assert [train.ready for train in read(edited(merge)).trains] == [8 * 3600] * 2


def test_no_cell_is_a_formula_or_a_link():
    timetable = replace(with_everything(), source="http://example.org")
    book = openpyxl.load_workbook(io.BytesIO(render(timetable, "xlsx")))
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert sum(cell.value == "=1+1" for cell in cells) > 5
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)


def test_a_timetable_opens_on_its_result_sheets():
    book = openpyxl.load_workbook(io.BytesIO(render(met_at_the_loop(), "xlsx")))
    assert book.sheetnames[:4] == ["Timetable", "Timetable back", "Meets", "Waits"]

    def clock(minutes):
        return datetime.timedelta(hours=8, minutes=minutes)

    assert [cell.value for cell in book["Timetable"]["D"][5:]] == list(
        map(clock, (0, 10, 14.5, 26.5))
    )
    assert list(book["Meets"].values)[4:] == [(clock(14), "Middle", "1", "2", "meet")]
    assert list(book["Waits"].values)[4][:5] == ("1", "Middle", clock(10), clock(14.5), 4.5)


@pytest.mark.parametrize("to", ["xlsx", "tables"])
def test_a_train_or_a_station_may_be_called_total(to):
    stations = [{"name": "West", "km": 0}, {"name": "Total", "km": 5}]
    trains = [{"id": id_, "from": "West", "to": "Total", "speed": 50} for id_ in ("7", "Total")]
    scenario = Scenario.from_dict({"stations": stations, "trains": trains})
    assert read(render(scenario, to)) == scenario


@pytest.mark.parametrize("heading", ["Miles", "Mile post", "MP", "Mileage"])
def test_miles_stand_in_for_km(heading):
    line = [["Station", heading], ["West", 0], ["Middle", 5], ["East", 10]]
    assert read(workbook({"Line": line, "Trains": TRAINS})).stations[2].km == 16.09344
    both = [[*row, km] for row, km in zip(line, ("km", 0, 8, 16), strict=True)]
    assert read(workbook({"Line": both, "Trains": TRAINS})).stations[2].km == 16


@pytest.mark.parametrize("style", ["hh:mm", "[h]:mm"])
@pytest.mark.parametrize(("hours", "ready"), [(6, "06:00"), (24, "24:00"), (49.5, "49:30")])
def test_dates_may_count_from_1904(style, hours, ready):
    trains = [TRAINS[0], ["1", "West", "East", (hours / 24, style), "10; 12"]]
    archive = zipfile.ZipFile(io.BytesIO(workbook({"Line": LINE, "Trains": trains})))
    parts = {name: archive.read(name) for name in archive.namelist()}
    book = parts["xl/workbook.xml"]
    parts["xl/workbook.xml"] = book.replace(b"<workbookPr", b'<workbookPr date1904="1"')
    assert read(pack(parts)).to_dict()["trains"][0]["ready"] == ready
