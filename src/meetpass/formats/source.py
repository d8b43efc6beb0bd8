"""An input: a file, a folder, a zip, several files, or bytes in memory."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property, partial
from pathlib import Path, PurePosixPath
from typing import IO, Any, TypeVar

from meetpass.formats.archive import Opener, list_members
from meetpass.formats.encoding import decode, decode_roughly
from meetpass.formats.json_syntax import parse_json, starts_as_json
from meetpass.formats.options import Notify, ReadOptions, ignore
from meetpass.model.errors import InputError, Words, phrase, quote, suggest
from meetpass.model.limits import MAX_FILE_BYTES

Paths = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]
T = TypeVar("T")

HEAD_BYTES = 2**16


class Source:
    """An input with the options for reading it. Its bytes are read once, when first wanted."""

    def __init__(
        self,
        name: str,
        opener: Opener = io.BytesIO,
        options: ReadOptions | None = None,
        notify: Notify | None = None,
        size: int = 0,
    ) -> None:
        self.name, self.size = name, size
        self.options = options or ReadOptions()
        self.notify = notify or ignore
        self.is_published = False  # whether it turned out to be a published timetable
        self.inferred: Callable[[], bytes] | None = None  # ... and then, the details as a file
        self._opener = opener
        self._made: dict[object, Any] = {}

    @classmethod
    def from_bytes(
        cls,
        name: str,
        data: bytes,
        options: ReadOptions | None = None,
        notify: Notify | None = None,
    ) -> Source:
        return cls(name, partial(io.BytesIO, data), options, notify, len(data))

    @classmethod
    def from_members(cls, name: str, members: Sequence[Source]) -> Source:
        """Several inputs that are read as one."""
        source = cls(name, options=members[0].options, notify=members[0].notify)
        source.members = tuple(members)
        return source

    @classmethod
    def from_paths(
        cls, paths: Paths, options: ReadOptions | None = None, notify: Notify | None = None
    ) -> Source:
        """A file, a folder, several files, or ``-`` for standard input."""
        if not isinstance(paths, str | os.PathLike):
            members = [cls.from_paths(path, options, notify) for path in paths]
            if not members:
                raise InputError("no file is named.", fix="Give one to read.")
            name = ", ".join(member.name for member in members)
            return members[0] if len(members) == 1 else cls.from_members(name, members)
        name, path = os.fspath(paths), Path(paths)
        if name == "-":
            data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
            return cls.from_bytes("standard input", data, options, notify)
        try:
            if path.is_file():
                return cls(name, lambda: path.open("rb"), options, notify, path.stat().st_size)
            if not path.is_dir():  # a pipe gives its bytes only once
                with path.open("rb") as pipe:
                    return cls.from_bytes(name, pipe.read(MAX_FILE_BYTES + 1), options, notify)
            files = [p for p in sorted(path.iterdir()) if p.is_file() and not is_clutter(p.name)]
        except FileNotFoundError:
            raise InputError("there is no such file.", fix=_suggest_file(path), file=name) from None
        except OSError as error:
            raise InputError(f"it cannot be read: {error.strerror}.", file=name) from None
        except ValueError:
            raise InputError(f"{quote(name)} is not a path.", fix="Check its spelling.") from None
        if not files:
            raise InputError("the folder has no files.", fix="Name the file to read.", file=name)
        return cls.from_members(name, [cls.from_paths(file, options, notify) for file in files])

    @property
    def file_name(self) -> str:
        """The last part of the name, such as ``stops.txt``."""
        return PurePosixPath(self.name.replace("\\", "/")).name

    def note(self, message: Words) -> None:
        """Tell the user of a guess or an inference."""
        self.notify(phrase(f"{self.name}: ", message))

    @contextmanager
    def named_in_errors(self) -> Iterator[None]:
        """Put this file's name before any ``InputError`` that names no file yet."""
        try:
            yield
        except InputError as error:
            if error.file:
                raise
            raise error.but(file=self.name) from None

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        """A stream of the bytes, for a file too large to hold. ``data``'s limit does not apply."""
        with self.named_in_errors():
            try:
                with self._opener() as stream:
                    yield stream
            except OSError as error:
                raise InputError(f"it cannot be read: {error.strerror or error}.") from None

    @cached_property
    def head(self) -> bytes:
        """The first bytes, by which a format is recognised. A folder has none."""
        with self.open() as stream:
            return stream.read(HEAD_BYTES)

    @cached_property
    def start(self) -> str:
        """The first text without leading space, right in its ASCII whatever the encoding."""
        return decode_roughly(self.head).lstrip()

    @cached_property
    def data(self) -> bytes:
        with self.open() as stream:
            if self.size > MAX_FILE_BYTES:
                raise InputError(
                    f"it is past the limit of {MAX_FILE_BYTES >> 20} MB.", fix="Split the scenario."
                )
            return stream.read(MAX_FILE_BYTES)

    @cached_property
    def text(self) -> str:
        """The decoded bytes, with their line ends as they are. A guessed encoding is noted."""
        with self.named_in_errors():
            return decode(self.data, self.options.encoding, self.note).text

    @cached_property
    def json(self) -> Any:
        """The parsed JSON, or ``None`` where the file does not start as JSON does."""
        with self.named_in_errors():
            return parse_json(self.text) if starts_as_json(self.start) else None

    @property
    def is_zip(self) -> bool:
        return self.head.startswith((b"PK\x03\x04", b"PK\x05\x06"))

    @cached_property
    def members(self) -> tuple[Source, ...]:
        """The files of a folder, a zip or a list. A plain file has none."""
        if not self.is_zip:
            return ()
        with self.named_in_errors():
            return tuple(
                Source(f"{self.name}/{name}", opener, self.options, self.notify, size)
                for name, opener, size in list_members(self._opener)
                if not any(map(is_clutter, name.split("/")))
            )

    def once(self, work: Callable[[Source], T]) -> T:
        """What ``work`` makes of this input, however many formats ask for it."""
        if work not in self._made:
            with self.named_in_errors():
                self._made[work] = work(self)
        made: T = self._made[work]
        return made

    def member(self, file_name: str) -> Source | None:
        """The member of that name, in any letter case and at any depth."""
        wanted = file_name.casefold()
        return next((m for m in self.members if m.file_name.casefold() == wanted), None)


def is_clutter(name: str) -> bool:
    """Whether a system or a spreadsheet program left the file there."""
    is_hidden = name.startswith((".", "~$")) or name.endswith(".bak")
    return is_hidden or name in ("__MACOSX", "Thumbs.db", "desktop.ini")


def _suggest_file(path: Path) -> str:
    try:
        advice = suggest(path.name, (each.name for each in path.parent.iterdir()))
    except OSError:
        advice = ""
    return advice if advice.startswith("Did") else "Check the path."
