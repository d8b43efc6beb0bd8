"""A file's bytes, for changing a few of them and keeping the rest."""

import codecs
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from meetpass.formats.encoding import decode
from meetpass.formats.source import Source
from meetpass.model.errors import InputError

Edit = tuple[int, int, bytes]


@dataclass(frozen=True, slots=True)
class Text:
    """``body`` spells ASCII as ASCII: it is the file's own bytes, or UTF-8 in place of UTF-16.

    Edits are made on bytes, because some code pages have two spellings for one character.
    """

    body: bytes
    encoding: str
    mark: bytes = b""
    stored_as: str | None = None

    @classmethod
    def of(cls, source: Source, usual: str | None = None) -> Self:
        """``usual`` is the encoding to take where neither the file nor the user names one."""
        text, encoding, mark = decode(source.data, source.options.encoding or usual, source.note)
        if codecs.lookup(encoding).name.startswith(("utf-16", "utf-32")):
            return cls(text.encode(), "utf-8", mark, encoding)
        return cls(source.data[len(mark) :], encoding, mark)

    def to_utf8(self) -> Self:
        """The same file for a parser that needs UTF-8."""
        if codecs.lookup(self.encoding).name.startswith("utf-8"):
            return self
        try:
            body = self.body.decode(self.encoding).encode()
        except UnicodeError:
            raise InputError(f"it is not {self.encoding} text.", fix="Save it as UTF-8.") from None
        return type(self)(body, "utf-8", self.mark, self.encoding)

    def edited(self, edits: Iterable[Edit]) -> bytes:
        """The file with each stretch of ``body``, from a start to an end, replaced."""
        parts: list[bytes] = []
        done = 0
        for start, end, new in sorted(edits, key=lambda edit: edit[:2]):
            parts += (self.body[done:start], new)
            done = end
        body = b"".join((*parts, self.body[done:]))
        return self.mark + (body.decode().encode(self.stored_as) if self.stored_as else body)
