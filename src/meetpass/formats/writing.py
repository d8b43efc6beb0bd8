"""Finds an output's format by its extension or its name, and writes it."""

import io
import os
import re
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from meetpass.document.period import refuse_period
from meetpass.document.scenario import Scenario
from meetpass.formats import saving
from meetpass.formats.archive import pack
from meetpass.formats.registry import FORMATS, Format, Item
from meetpass.formats.source import Source
from meetpass.formats.write_options import WriteOptions
from meetpass.model.displib import DisplibProblem, DisplibSolution
from meetpass.model.errors import (
    InputError,
    Option,
    phrase,
    quote,
    suggest,
)

_COMMENT = re.compile(rb"""(?m)^(?:[^"'#\n]|"[^"\n]*"|'[^'\n]*')*+#""")


def render(item: Item, to: str, options: WriteOptions | None = None) -> bytes:
    """The item as a file of the format named ``to``. A format of several files gives a zip."""
    return _as_one_file(_render(item, _choose("", to, item), options))


def write_file(
    item: Item,
    path: str | os.PathLike[str],
    to: str | None = None,
    options: WriteOptions | None = None,
) -> None:
    """Write the item whole or not at all. The path ``-`` is standard output."""
    name = os.fspath(path)
    with Source(name).named_in_errors():
        format_ = _choose(name, to, item)
        saving.check_path(name, _wants_folder(name, format_))
        content = _render(item, format_, options)
        if isinstance(content, Mapping) and _wants_folder(name, format_):
            for file_name, data in content.items():
                _keep_users_work(Path(name, file_name), data, options or WriteOptions())
            saving.save_folder(name, content)
        else:
            data = _as_one_file(content)
            if not saving.is_stream(name):
                _keep_users_work(Path(name), data, options or WriteOptions())
            saving.save(name, data)


def _keep_users_work(path: Path, new: bytes, options: WriteOptions) -> None:
    """An input has comments, sheets and a layout that no output has, so it is not just replaced.

    Where the input is not known, the file's comments and sheets tell.
    """
    if not path.is_file() or not os.access(path, os.R_OK) or (old := path.read_bytes()) == new:
        return
    if source := options.original:
        names = (each.name for each in (source, *source.members))
        is_users = any(os.access(name, os.F_OK) and path.samefile(name) for name in names)
    else:
        has_comments = path.suffix.lower() == ".toml" and _COMMENT.search(old)
        is_users = bool(has_comments or _list_sheets(old) - _list_sheets(new))
    if is_users:
        options.notify(f"{path} is written anew. The old file is kept as {saving.keep_copy(path)}.")


def _list_sheets(data: bytes) -> set[bytes]:
    with suppress(zipfile.BadZipFile, KeyError), zipfile.ZipFile(io.BytesIO(data)) as book:
        return set(re.findall(rb'<sheet [^>]*?name="([^"]*)', book.read("xl/workbook.xml")))
    return set()


def check_output(
    path: str | os.PathLike[str], to: str | None, item: Item, options: WriteOptions | None = None
) -> None:
    """Refuse, before a solve, a path or a format to which its result could not be written."""
    name = os.fspath(path)
    with Source(name).named_in_errors():
        format_ = _choose(name, to, item)
        saving.check_path(name, _wants_folder(name, format_))
        if check := getattr(format_.load(), "check", None):
            check(item, options or WriteOptions())


def _wants_folder(name: str, format_: Format) -> bool:
    return format_.several_files and not Path(name).suffix and not saving.is_stream(name)


def _render(
    item: Item, format_: Format, options: WriteOptions | None
) -> bytes | Mapping[str, bytes]:
    module = format_.load()
    write = getattr(module, "write", None) or getattr(module, f"write_{format_.name}")
    content: bytes | Mapping[str, bytes] = write(item, options or WriteOptions())
    return content


def _as_one_file(content: bytes | Mapping[str, bytes]) -> bytes:
    if isinstance(content, bytes):
        return content
    return pack({name: data for name, data in content.items() if data})


def _choose(name: str, to: str | None, item: Item) -> Format:
    writers = [format_ for format_ in FORMATS if format_.writes]
    wanted = (Path(name).suffix if to is None else to).lower().removeprefix(".")
    matches = [f for f in writers if f".{wanted}" in f.extensions]
    if to is not None:
        matches = [f for f in writers if f.name == wanted] + matches
    if not matches:
        raise _no_such_format(wanted, to, writers)
    is_displib = isinstance(item, DisplibProblem | DisplibSolution)
    for format_ in matches:
        if (format_.name == "displib") == is_displib:
            if format_.needs_a_day and isinstance(item, Scenario):
                refuse_period(item.period, format_.description)
            return format_
    if is_displib:
        raise InputError(
            f"DISPLIB has no stations or clock times, so it cannot be written as {wanted}. "
            "Write it to a .json file."
        )
    raise InputError("only a DISPLIB problem or solution is written as DISPLIB. Use json.")


def _no_such_format(wanted: str, to: str | None, writers: list[Format]) -> InputError:
    if to is not None:
        advice = suggest(to, (f.name for f in writers))
        return InputError(f"there is no output format {quote(to)}.", fix=advice)
    extensions = ", ".join(sorted({each for f in writers for each in f.extensions}))
    fault = f"meetpass writes no .{wanted} files" if wanted else "the name has no extension"
    return InputError(
        f"{fault}.",
        fix=phrase(f"End it in one of {extensions}, or name a format with ", Option("to"), "."),
    )
