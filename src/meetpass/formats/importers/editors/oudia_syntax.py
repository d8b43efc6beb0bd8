"""OuDia's syntax: nested blocks of ``Key=value`` lines."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from meetpass.formats.importers.editors.text import Text
from meetpass.formats.source import Source
from meetpass.model.errors import InputError, Place, quote

_LINE = re.compile(rb"([^\r\n]*)(?:\r\n?|\n|\Z)")
_ESCAPE = re.compile(rb"\\([\\n])")
_KANA = re.compile("[\u3041-\u30ff]")
_HALF_WIDTH_KANA = re.compile("[\uff61-\uff9f]")


class Value(NamedTuple):
    """A value as the file spells it, its line, and the position of its first byte."""

    raw: bytes
    line: int
    start: int


@dataclass(slots=True)
class Block:
    name: str
    line: int
    encoding: str
    values: dict[bytes, Value] = field(default_factory=dict)
    blocks: list["Block"] = field(default_factory=list)

    def all(self, name: str) -> list["Block"]:
        return [block for block in self.blocks if block.name == name]

    def text(self, key: str) -> str:
        """The value on one line, or nothing."""
        if (value := self.values.get(key.encode())) is None:
            return ""
        # OuDia escapes bytes, so it doubles a backslash that is the second half of a kanji.
        plain = _ESCAPE.sub(lambda match: b" " if match[1] == b"n" else b"\\", value.raw)
        return plain.decode(self.encoding, "replace").strip()


def read_text(source: Source) -> Text:
    return Text.of(source, "cp932" if _is_japanese(source.data) else None)


def _is_japanese(data: bytes) -> bool:
    """Whether the file is in OuDia's own code page. Chinese passes for half-width kana in it."""
    if b"\0" in data or data.decode(errors="ignore").encode() == data:
        return False
    try:
        text = data.decode("cp932")
    except UnicodeDecodeError:
        return False
    return bool(_KANA.search(text)) or not _HALF_WIDTH_KANA.search(text)


def parse_blocks(text: Text) -> Block:
    """The whole file as one block."""
    stack = [Block("", 0, text.encoding)]
    for number, match in enumerate(_LINE.finditer(text.body), 1):
        key, equals, value = match[1].partition(b"=")
        word = key.strip(b" \t\x1a")
        if equals:
            stack[-1].values[word] = Value(value, number, match.start() + len(key) + 1)
        elif word == b"." and len(stack) > 1:
            stack.pop()
        elif word.endswith(b".") and word != b".":
            block = Block(word[:-1].decode("ascii", "replace"), number, text.encoding)
            stack[-1].blocks.append(block)
            stack.append(block)
        elif word:
            raise InputError(
                f"{quote(word.decode(text.encoding, 'replace'))} is not a `Key=value` line, and "
                "opens or closes no block.",
                place=Place(f"line {number}"),
                fix="Remove it.",
            )
    if len(stack) > 1:
        raise InputError(
            f"the block {quote(stack[-1].name)} is never closed.",
            place=Place(f"line {stack[-1].line}"),
            fix="The file may have been cut short: save it again.",
        )
    return stack[0]
