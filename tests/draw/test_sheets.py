from meetpass.draw.graph import Atlas
from meetpass.draw.shapes import Text
from meetpass.draw.sheet_layout import lay_out_sheet
from meetpass.draw.sheets import Row, Sheet, driver_sheets, station_sheets
from meetpass.draw.text import estimate_width
from tests.draw import cases


def cells(sheet):
    return [row.cells for row in sheet.rows]


def test_a_driver_is_told_the_times_and_whom_the_train_meets_where():
    timetable = cases.meet()
    down, up = driver_sheets(Atlas(timetable, waits=cases.CAUSES))
    assert (down.title, down.subtitle) == ("Train Down", "A 08:00 → C 08:26 · freight")
    assert cells(down)[1] == ("10.0", "B", "08:10", "08:16", "2", "Meets Up. Waits 6 min for Up.")
    assert cells(up)[1] == ("10.0", "B", "pass", "08:15", "1", "Meets Down.")


def test_a_conflict_is_on_both_sheets_at_the_station_before_it():
    timetable = cases.head_on()
    down, up = driver_sheets(Atlas(timetable, [cases.HEAD_ON]))
    assert cells(down)[1][-1] == "CONFLICT with Up (opposing, B – C)."
    assert cells(up)[0][-1] == "CONFLICT with Down (opposing, B – C)."


def test_a_station_sheet_shows_both_calls_of_a_reversing_vehicle():
    back = cases.wish("Back", "08:25", "C", "A", after="Out", turn=5)
    timetable = cases.scenario([back, cases.wish("Out", "08:00")])
    _, at_b, at_c = station_sheets(Atlas(timetable))
    assert [(row[0], row[4]) for row in cells(at_b)] == [("Out", "08:10"), ("Back", "08:35")]
    assert [row[-1] for row in cells(at_c)] == ["Forms Back.", "Formed by Out."]


def test_long_sheets_run_on_and_long_cells_wrap_within_the_page():
    rows = [Row((f"T{n}", "茶" * 40, "", "Meets another train. " * 4), True) for n in range(60)]
    sheet = Sheet("Long " * 60, "", ("Train", "From", "Track", "Remarks"), rows)
    pages = list(lay_out_sheet(sheet, "Valley", 794, 1123, estimate_width))
    texts = [shape for page in pages for shape in page.shapes if isinstance(shape, Text)]
    assert len(pages) > 1
    assert sum(text.text.count("茶") for text in texts) == 40 * 60
    assert "Track" not in {text.text for text in texts}
    for text in (text for text in texts if text.anchor == "start"):
        assert text.x + estimate_width(text.text, text.size, text.bold) < 794 - 40
        assert text.y < 1123 - 40
