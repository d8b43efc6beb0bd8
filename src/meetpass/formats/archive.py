"""Zip files, read in place and within limits. Nothing is ever unpacked to disk."""

import io
import lzma
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from typing import IO

from meetpass.model.errors import InputError

Opener = Callable[[], AbstractContextManager[IO[bytes]]]

MAX_MEMBERS = 10_000
MAX_UNPACKED_BYTES = 16 * 2**30
# Tables pack to a twentieth or so. Far past that, a large member is made to exhaust its reader.
MAX_RATIO = 200
_ANY_RATIO_BYTES = 32 * 2**20
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, NotImplementedError)


def list_members(opener: Opener) -> list[tuple[str, Opener, int]]:
    """The name, a way to open and the unpacked size of each file in a zip."""
    with _open_zip(opener) as archive:
        entries = [entry for entry in archive.infolist() if not entry.filename.endswith("/")]
    if len(entries) > MAX_MEMBERS:
        raise InputError(
            f"the zip holds {len(entries):,} files, past the limit of {MAX_MEMBERS:,}. "
            "Pack only the timetable's files."
        )
    if any(entry.flag_bits & 1 for entry in entries):
        raise InputError("the zip has a password.", fix="Unpack it, and name the folder.")
    # `zipfile` stops at the size that a member declares, so the declared sizes can be trusted.
    unpacked = sum(entry.file_size for entry in entries)
    packed = sum(entry.compress_size for entry in entries)
    limit = min(MAX_UNPACKED_BYTES, max(_ANY_RATIO_BYTES, packed * MAX_RATIO))
    if unpacked > limit:
        raise InputError(
            f"the zip unpacks to {unpacked >> 20:,} MB, past the limit of {limit >> 20:,} MB for "
            "one of its size. If you trust it, unpack it and name the folder."
        )
    return [(e.filename, partial(_open_member, opener, e), e.file_size) for e in entries]


def pack(files: Mapping[str, bytes]) -> bytes:
    """A zip that is the same for the same files, whenever it is made."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


@contextmanager
def _open_zip(opener: Opener) -> Iterator[zipfile.ZipFile]:
    with opener() as stream:
        try:
            archive = zipfile.ZipFile(stream)
        except (*_DAMAGE, ValueError, OverflowError, OSError) as error:
            raise _damaged(error) from None
        with archive:
            yield archive


@contextmanager
def _open_member(opener: Opener, entry: zipfile.ZipInfo) -> Iterator[IO[bytes]]:
    with _open_zip(opener) as archive:
        try:
            member = archive.open(entry)
        except (*_DAMAGE, ValueError, OverflowError) as error:
            raise _damaged(error) from None
        try:
            with member:
                yield member
        except _DAMAGE as error:
            raise _damaged(error) from None


def _damaged(error: Exception) -> InputError:
    return InputError(f"the file is damaged or cut short ({error}).", fix="Copy or save it again.")
