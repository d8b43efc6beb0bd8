import io

import pytest

from meetpass import formats
from meetpass.formats.write_options import WriteOptions
from meetpass.model.errors import InputError
from tests.draw import cases

pytest.importorskip("matplotlib", reason="the extra `print` is not installed")
pypdf = pytest.importorskip("pypdf")
pytestmark = pytest.mark.filterwarnings("error:Glyph")


def pages(timetable, to="pdf", notes=None):
    options = WriteOptions(notify=pytest.fail if notes is None else notes.append)
    return pypdf.PdfReader(io.BytesIO(formats.render(timetable, to, options))).pages


@pytest.mark.parametrize(
    ("to", "count", "millimetres"),
    [
        ("pdf", 1, (297, 210)),
        ("a3", 1, (420, 297)),
        ("drivers", 2, (210, 297)),
        ("stations", 3, (210, 297)),
    ],
)
def test_each_document_is_on_its_paper_and_names_the_trains(to, count, millimetres):
    printed = pages(cases.meet(), to)
    assert len(printed) == count
    assert tuple(round(side / 72 * 25.4) for side in printed[0].mediabox[2:]) == millimetres
    assert "Down" in printed[0].extract_text()


def test_a_long_day_is_split_by_hours():
    printed = pages(cases.regular(3, 60 * 4))
    assert len(printed) > 1
    assert f"page 2 of {len(printed)}" in printed[1].extract_text()


def test_a_png_has_the_trains_in_their_colours():
    from PIL import Image

    picture = Image.open(io.BytesIO(formats.render(cases.meet(), "png"))).convert("RGB")
    assert picture.size == (2338, 1653)
    plot = picture.crop((300, 400, 2338, 1500))
    assert {(11, 103, 178), (207, 117, 0)} <= {colour for _, colour in plot.getcolors(2**20)}


def test_cyrillic_and_dollar_signs_print_as_they_are():
    (page,) = pages(cases.named(["Böblingen", "Разъезд", "$x^2$"]))
    for name in ("Böblingen", "Разъезд", "$x^2$"):
        assert name in page.extract_text()


def test_chinese_and_japanese_print_or_the_font_is_named():
    notes = []
    (page,) = pages(cases.named(cases.SCRIPTS, "のぞみ"), notes=notes)
    if notes:
        assert "Install Noto Sans CJK" in notes[0]
    else:
        assert "□" not in page.extract_text()


def test_without_a_font_the_graph_is_still_written_and_the_font_is_named(monkeypatch):
    monkeypatch.setattr("meetpass.draw.paper.fonts._other_families", lambda: iter(()))
    notes = []
    assert len(pages(cases.named(cases.SCRIPTS), notes=notes)) == 1
    (note,) = notes
    assert "茶" in note
    assert "fonts-noto-cjk" in note


def test_without_matplotlib_the_extra_is_named_before_a_solve(monkeypatch, tmp_path):
    monkeypatch.setattr("meetpass.formats.printed.find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"meetpass\[print\]"):
        formats.check_output(tmp_path / "graph.pdf", None, cases.meet())
