"""Finds an input's format by its content, and reads it."""

import os

from meetpass.document.scenario import Scenario
from meetpass.formats import saving
from meetpass.formats.cutting import Cut, way_between
from meetpass.formats.options import IMPORT_OPTIONS, Notify, ReadOptions
from meetpass.formats.registry import FORMATS, Format, Item
from meetpass.formats.source import Paths, Source
from meetpass.model.collecting import seldom_collecting
from meetpass.model.errors import Command, InputError, Option, phrase, plural, quote


@seldom_collecting
def read_file(
    path: Paths | Source, options: ReadOptions | None = None, notify: Notify | None = None
) -> Item:
    """Read a file, a folder, a zip or several files. ``notify`` hears each guess and inference.

    A ``Source`` brings its own options and ``notify``.
    """
    source = path if isinstance(path, Source) else Source.from_paths(path, options, notify)
    format_ = recognise(source)
    if format_ is None and len(source.members) == 1:
        source = source.members[0]
        format_ = recognise(source)
    _check_details_path(source)
    with source.named_in_errors():
        item: Item = (format_ or _fall_back(source)).load().read(source)
        imports = [each.inferred for each in (source, *source.members) if each.inferred]
        if not imports:
            return _take_as_stated(item, source)
    if (target := source.options.save_inferred) is not None:
        with Source(os.fspath(target)).named_in_errors():
            saving.save(os.fspath(target), imports[0]())
    return item


def _check_details_path(source: Source) -> None:
    if (target := source.options.save_inferred) is not None:
        inputs = [source.options.line, *(each.name for each in (source, *source.members))]
        with Source(os.fspath(target)).named_in_errors():
            saving.check_path(os.fspath(target))
            if os.path.realpath(target) in map(os.path.realpath, filter(None, inputs)):
                raise InputError(
                    ("it is an input, which ", Option("save_inferred"), " would replace."),
                    fix="Choose another name.",
                )


def _take_as_stated(item: Item, source: Source) -> Item:
    """A file that states its own railway can be cut, but has nothing inferred to correct."""
    unused = {name for name in IMPORT_OPTIONS if getattr(source.options, name) not in (None, False)}
    if source.options.ends is not None and isinstance(item, Scenario):
        cut = Cut(
            item,
            [way_between(item, source.options.ends)],
            {s.name for s in item.stations if s.tracks},
        )
        left_out = len(cut.left_out)
        source.note(
            f"cut {plural(len(cut.shortened), 'train')} to the line, and left out {left_out:,}."
        )
        item = Scenario.from_dict(cut.scenario.to_dict())
        unused.remove("ends")
    if unused:
        source.note(
            "the options for importing a published timetable are not used, since this file states "
            "its own line and rules. Change them in the file."
        )
    return item


def recognise(source: Source) -> Format | None:
    """The first format that knows the input by its content."""
    with source.named_in_errors():
        return next((f for f in FORMATS if f.reads and f.load().recognises(source)), None)


def _fall_back(source: Source) -> Format:
    """The parser that a broken scenario was meant for can say best what is wrong with it."""
    if source.members:
        names = ", ".join(quote(member.file_name) for member in source.members[:5])
        more = ", ..." if len(source.members) > 5 else ""
        fault = f"its files ({names}{more}) do not make one timetable"
    elif not source.start:
        raise InputError(
            "the file is empty.", fix=phrase(Command("example"), " gives one to start from.")
        )
    else:
        extension = source.file_name.rpartition(".")[2].lower()
        if extension in ("json", "toml") and "\0" not in source.start:
            return next(format_ for format_ in FORMATS if format_.name == extension)
        fault = "its content is in no format that meetpass reads"
    known = "; ".join(format_.description for format_ in FORMATS if format_.reads)
    raise InputError(f"{fault}. Give one of these: {known}.")
