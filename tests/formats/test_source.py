"""Paths, folders, zips and encodings."""

import io
import zipfile

import pytest

from meetpass.examples import example_text
from meetpass.formats import Source, read_file
from meetpass.formats.archive import pack
from meetpass.formats.encoding import decode
from meetpass.model.errors import InputError
from meetpass.model.limits import MAX_FILE_BYTES
from tests.formats.samples import complaint, example, read, source_of


def test_a_misspelt_path_gets_a_suggestion(tmp_path):
    (tmp_path / "valley.toml").touch()
    with pytest.raises(
        InputError, match=r'valey.toml: there is no such file. Did you mean "valley'
    ):
        read_file(tmp_path / "valey.toml")


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "big.json").open("wb") as file:
        file.write(b"{" + b" " * 5000)
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match=r"big.json: it is past the limit of 256 MB"):
        read_file(tmp_path / "big.json")


def test_a_folder_a_zip_and_a_list_have_the_same_members(tmp_path):
    files = {"a.txt": b"1", "B.txt": b"2", ".DS_Store": b""}
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    packed = pack({f"feed/{n}": data for n, data in files.items()} | {"__MACOSX/a.txt": b""})
    listed = Source.from_paths([tmp_path / "a.txt", tmp_path / "B.txt"])
    for source in (Source.from_paths(tmp_path), source_of(packed), listed):
        assert len(source.members) == 2
        assert source.member("b.TXT").text == "2"


def test_a_zip_of_one_scenario_is_read():
    assert read(pack({"line.toml": example_text("starter").encode()})) == example("starter")
    assert complaint(pack({"line.toml": b"a ="}), "x.zip").startswith("x.zip/line.toml: line 1")


def test_a_zip_that_unpacks_out_of_all_proportion_is_refused():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=4) as archive:
        archive.writestr("line.csv", b" " * 33 * 2**20)
    assert "the zip unpacks to 33 MB" in complaint(file.getvalue())


def test_a_zip_cut_short_is_called_damaged():
    assert "damaged" in complaint(pack({"line.toml": example_text("starter").encode()})[:-30])


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("Берёзовка;Разъезд 5 км", "cp1251"),
        ("СОСНОВКА;ЛЕСНАЯ", "cp1251"),
        ("Böblingen;Mosjøen", "cp1252"),
        ("Mâcon;Besançon", "cp1252"),
        ("Łódź;Poznań", "cp1250"),
        ("西舞鶴;若狭高浜", "cp932"),
        ("茶园;攀枝花;成都", "gb18030"),
        ("청량리;원주;제천", "cp949"),
        ("강릉;동해", "cp949"),
        ("瑞芳;十分;平溪", "cp950"),
        ("花蓮;臺東", "cp950"),
    ],
)
def test_a_code_page_is_guessed_and_the_guess_is_told(names, encoding):
    notes = []
    assert decode(names.encode(encoding), notify=notes.append) == (names, encoding, b"")
    assert len(notes) == 1
    assert encoding in notes[0]


def test_a_stated_encoding_is_used_or_refused():
    assert decode("Яя".encode("koi8-r"), "koi8-r").text == "Яя"
    with pytest.raises(InputError, match="line 2: the byte 0xE9 is not utf-8"):
        decode(b"a\n\xe9", "utf-8")
    with pytest.raises(InputError, match='there is no encoding "rot13"'):
        decode(b"a", "rot13")


def test_one_stray_byte_does_not_garble_a_utf8_file():
    with pytest.raises(InputError, match="line 2: the file is UTF-8, but this line is not"):
        decode("Buzău Măgura Pârscov\n".encode() + b"caf\xe9")
