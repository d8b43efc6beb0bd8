"""Reads and writes files. Each format is one module, listed in ``registry``."""

from meetpass.formats.options import ReadOptions
from meetpass.formats.reading import read_file
from meetpass.formats.registry import FORMATS, Item
from meetpass.formats.source import Source
from meetpass.formats.write_options import WriteOptions
from meetpass.formats.writing import check_output, render, write_file

__all__ = [
    "FORMATS",
    "Item",
    "ReadOptions",
    "Source",
    "WriteOptions",
    "check_output",
    "read_file",
    "render",
    "write_file",
]
