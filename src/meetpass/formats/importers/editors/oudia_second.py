"""OuDiaSecond (.oud2). It is read as OuDia is, but OuDia cannot open a copy of its files."""

from meetpass.formats.importers.editors.copying import Editor
from meetpass.formats.importers.editors.oudia import parse
from meetpass.formats.source import Source


def recognises(source: Source) -> bool:
    return source.start.startswith("FileType=OuDiaSecond")


_EDITOR = Editor("OuDiaSecond (.oud2)", recognises, parse)
read, check, write = _EDITOR.read, _EDITOR.check, _EDITOR.write
