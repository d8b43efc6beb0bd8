"""Sheets, and the values in their cells."""

import io

import pytest
import xlsxwriter

from meetpass.formats.tables.clock import find_clock, read_clock, read_duration
from meetpass.formats.tables.headings import Vocabulary, find_table
from meetpass.formats.tables.loading import sheets_of
from meetpass.formats.tables.values import KILOMETRES, read_number
from meetpass.model.errors import InputError
from tests.formats.samples import complaint, source_of, workbook

VOCABULARY = Vocabulary({"station": ("Station", "станция"), "value": ("Value",)})


def column(*texts, heading="Value", delimiter=";", notes=None):
    lines = [f"Station{delimiter}{heading}", *(f'A{delimiter}"{text}"' for text in texts)]
    return cells_of("\n".join(lines), notes)


def typed_column(*values, heading="Value"):
    return cells_of(workbook({"S": [["Station", heading], *(["A", v] for v in values)]}))


def cells_of(content, notes=None, **options):
    table = find_table(
        sheets_of(source_of(content, notes=notes, **options))[0], VOCABULARY, ["value"]
    )
    return [record["value"] for record in table.records()]


@pytest.mark.parametrize(
    "text",
    [
        "Station,Value\nA,12.4\nB,7\n",
        "Station;Value\r\nA;12,4\r\nB;7\r\n",
        "Line 4, winter\n\n STATION \t value \n\nA\t 12,4 \n\t\nB\t7",
        "sep=|\nStation|Value\nA|12.4\nStation|Value\nB|7\n# the end\n",
        ',,\n,Станция,"Value, km"\n,A, "12,4"\n,B,7 km\n',
        "sep=;\r\nStation;Value\r\n-;m\r\nA;12400\r\nB;7000\r\nTotal;19400",
        "Station,Value (m)\nA,12 400\nB,7000\n",
    ],
)
def test_a_table_as_it_is_really_saved(text):
    assert [read_number(cell, KILOMETRES) for cell in cells_of(text)] == [12.4, 7]


def test_a_cell_knows_its_place():
    assert cells_of("Title\n\nStation,Value\nA,1")[0].place == "row 4, column B"
    assert cells_of(workbook({"S": [[], ["", "Value"], ["", 1]]}))[0].place == 'sheet "S", cell B3'


def test_an_option_maps_a_column_by_heading_or_letter():
    for name in ("odd", "B"):
        assert cells_of("Station,Odd\nA,1", columns={name: "value"})[0].text == "1"


def test_two_columns_of_one_meaning_are_refused():
    with pytest.raises(InputError, match="means the same as"):
        cells_of("Value,value (km)\n1,2")


def test_an_open_quote_does_not_swallow_the_file():
    assert "row 2: a quotation mark is never closed" in complaint('a,b\n"c,d\ne,f\n')


def test_a_thousands_mark_is_told_from_a_decimal_one_by_the_other_numbers():
    assert read_number(column("1,250", "3,5")[0]) == 1.25
    assert read_number(column("1,250", "3.5")[0]) == 1250
    assert read_number(column("1.250,5")[0]) == 1250.5
    with pytest.raises(InputError, match="decimal mark or a thousands separator"):
        read_number(column("1,250", delimiter=",")[0])


@pytest.mark.parametrize(
    "text",
    [
        "17:39",
        "17.39",
        "17h39",
        "1739",
        "5:39P",
        "5:39 p.m.",
        "17:39:00",
        "１７：３９",
        "0,735416667",
    ],
)
def test_clock_times(text):
    assert read_clock(column(text)[0]) == 17 * 3600 + 39 * 60


def test_clock_times_at_the_edges():
    cells = column("12:05 AM", "12:05 PM", "25:00", "6:05½", "6 am")
    assert list(map(read_clock, cells)) == [300, 43_500, 90_000, 21_930, 21_600]
    assert [find_clock(cell) for cell in column("7", "6:75", "13:00 PM", "A")] == [None] * 4


def test_clock_times_that_a_spreadsheet_holds_as_numbers():
    cells = typed_column(
        0.25, (0.25, "hh:mm"), (1.25, "[h]:mm"), (1.25, "hh:mm"), (1, "hh:mm"), 6.05
    )
    assert list(map(find_clock, cells)) == [21_600, 21_600, 108_000, 108_000, 86_400, None]


@pytest.mark.parametrize(
    "text", ["7.5", "7,5", "7½", "450s", "7m30s", "7 мин 30 с", "7:30", "0:07:30", "0,005208333"]
)
def test_durations(text):
    assert read_duration(column(text)[0]) == 450


def test_a_heading_gives_the_unit_of_a_duration():
    assert read_duration(column("450", heading="Value (s)")[0]) == 450
    assert read_duration(column("0:07", heading="Value (h:mm)")[0]) == 420
    assert read_duration(column("0:07", heading="Value (m:ss)")[0]) == 7


def test_minutes_and_seconds_are_noted_once_and_doubt_is_refused():
    notes = []
    assert list(map(read_duration, column("7:30", "0:45", notes=notes))) == [450, 45]
    assert len(notes) == 1
    with pytest.raises(InputError, match="could be hours and minutes or minutes and seconds"):
        read_duration(column("0:45")[0])
    with pytest.raises(InputError, match=r"Write 90 \(minutes\) or 90s"):
        read_duration(column("1:30")[0], hours_are_usual=True)


def test_a_duration_that_the_spreadsheet_took_for_hours():
    assert read_duration(typed_column((7.5 / 24, "h:mm"))[0]) == 450
    assert read_duration(typed_column((7.5 / 1440, "mm:ss"))[0]) == 450
    assert read_duration(typed_column((1 / 24, "h:mm"))[0], hours_are_usual=True) == 3600


def test_a_stray_cell_in_the_far_corner_is_an_error_and_not_a_crash():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "Station")
        sheet.write("XFD1048576", "x")
    assert "cells" in complaint(file.getvalue())


@pytest.mark.parametrize("mark", ",;\t")
def test_passing_marks_are_not_taken_for_the_separator(mark):
    table = ["Station,1,3,5", "A,6:00,7:00,8:00", "B,|,|,|", "C,|,7:20,|", "D,|,|,|", "E,|,|,8:40"]
    text = "Valley line, weekdays\n" + "\n".join(table).replace(",", mark)
    assert sheets_of(source_of(text))[0].delimiter == mark


def test_a_bar_may_still_be_the_separator():
    assert sheets_of(source_of("Line, 2026\nStation|km|Loop\nA|0,5|\nB||yes\n"))[0].delimiter == "|"
