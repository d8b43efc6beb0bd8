import json
import os
import stat
from xml.etree import ElementTree

import openpyxl
import pytest

import meetpass
from meetpass.formats import check_output, read_file, render, write_file
from meetpass.model.errors import InputError
from tests.cli.running import run
from tests.formats.samples import DISPLIB, example, read, with_everything


def test_the_extension_chooses_the_format_unless_one_is_named(tmp_path):
    write_file(example("starter"), tmp_path / "a.TOML")
    write_file(example("starter"), tmp_path / "b.toml", "json")
    assert (tmp_path / "a.TOML").read_text().startswith("format = 1")
    assert json.loads((tmp_path / "b.toml").read_text())["format"] == 1


@pytest.mark.parametrize(
    ("name", "to", "expected"),
    [
        ("out.docx", None, "writes no .docx files"),
        ("out", None, "the name has no extension"),
        ("out.json", "tmol", 'Did you mean "toml"?'),
        ("out.json", "displib", "only a DISPLIB problem or solution"),
        ("missing/out.json", None, "there is no folder"),
        ("", "json", "it is a folder"),
        ("x" * 300 + ".json", None, "cannot be written"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_output_is_refused_beforehand(tmp_path, name, to, expected):
    with pytest.raises(InputError) as caught:
        check_output(tmp_path / name, to, example("starter"))
    assert str(caught.value).startswith(f"{tmp_path / name}: ")
    assert expected in str(caught.value)


def test_checking_leaves_nothing_behind(tmp_path):
    check_output(tmp_path / "out.svg", None, example("starter"))
    assert list(tmp_path.iterdir()) == []


def test_displib_has_no_picture(tmp_path):
    with pytest.raises(InputError, match=r"Write it to a \.json file"):
        check_output(tmp_path / "out.svg", None, read(json.dumps(DISPLIB)))


def test_a_link_is_followed_and_permissions_stay(tmp_path):
    target, link = tmp_path / "target.json", tmp_path / "link.json"
    target.touch()
    target.chmod(0o640)
    link.symlink_to(target)
    write_file(example("starter"), link)
    assert link.is_symlink()
    assert read_file(target) == example("starter")
    assert stat.S_IMODE(target.stat().st_mode) == 0o640


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "out.json"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(InputError, match="No space left"):
        write_file(example("starter"), path)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("name", ["-", "/dev/stdout"])
def test_standard_output(name, capfd):
    write_file(example("starter"), name, "toml")
    assert read(capfd.readouterr().out) == example("starter")


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "out.toml")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_file(example("starter"), pipe)
    assert read(os.read(reader, 9999)) == example("starter")
    os.close(reader)


def test_the_graph_has_the_names_as_text():
    picture = ElementTree.fromstring(render(with_everything(), "svg"))
    assert "Разъезд 5 км" in "".join(picture.itertext())


def test_an_input_that_is_written_over_is_kept(tmp_path):
    path = tmp_path / "line.toml"
    for note, copy in ((b"# first\n", "line.toml.bak"), (b"# second\n", "line.toml.2.bak")):
        path.write_bytes(old := note + render(example("starter"), "toml"))
        assert copy in run("convert", path, "-o", path).err
        assert (tmp_path / copy).read_bytes() == old
    (tmp_path / "other.toml").write_text("an earlier output")
    assert run("convert", path, "-o", tmp_path / "other.toml").status == 0
    assert len(list(tmp_path.iterdir())) == 4


def test_a_program_does_not_destroy_a_sheet_of_the_users(tmp_path):
    meetpass.write(example("starter"), path := tmp_path / "line.xlsx")
    book = openpyxl.load_workbook(path)
    book.create_sheet("Costs")
    book.save(path)
    with pytest.warns(UserWarning, match="kept as .*line.xlsx.bak"):
        meetpass.write(example("starter"), path)
    with (tmp_path / "line.xlsx.bak").open("rb") as copy:
        assert "Costs" in openpyxl.load_workbook(copy).sheetnames
