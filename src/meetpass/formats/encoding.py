"""From bytes to text: a byte-order mark, the stated encoding, UTF-8, and only then a guess."""

import codecs
from typing import NamedTuple

from meetpass.formats.options import Notify, ignore
from meetpass.model.errors import (
    InputError,
    Option,
    phrase,
    quote,
)

# UTF-32's mark starts as UTF-16's does, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


class Decoded(NamedTuple):
    """``mark + text.encode(encoding)`` gives the file again."""

    text: str
    encoding: str
    mark: bytes = b""


def decode(data: bytes, encoding: str | None = None, notify: Notify = ignore) -> Decoded:
    """The text of a file. A byte-order mark overrules ``encoding``, and a guess is noted."""
    mark, marked = _find_mark(data)
    body = data[len(mark) :]
    if known := marked or encoding or _find_wide(body):
        return Decoded(_decode_as(body, known).lstrip("\ufeff"), known, mark)
    try:
        return Decoded(body.decode(), "utf-8")
    except UnicodeDecodeError:
        from meetpass.formats.code_pages import guess_code_page

    guess, sample = guess_code_page(body)
    notify(
        phrase(
            f"it is not UTF-8, so it was read as {guess}, which gives {quote(sample)}. "
            "If that is wrong, name the encoding with ",
            Option("encoding"),
            ".",
        )
    )
    return Decoded(body.decode(guess), guess)


def decode_roughly(head: bytes) -> str:
    """The start of a file as text, whatever is wrong with it."""
    mark, marked = _find_mark(head)
    encoding = marked or _find_wide(head) or "utf-8"
    return head[len(mark) :].decode(encoding, errors="replace").lstrip("\ufeff")


def _find_mark(data: bytes) -> tuple[bytes, str | None]:
    return next(((mark, name) for mark, name in _MARKS if data.startswith(mark)), (b"", None))


def _find_wide(data: bytes) -> str | None:
    """UTF-16 without a mark shows in the zero that goes with each digit and separator."""
    sample = data[:4096]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > max(len(sample) // 16, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, errors="replace").count("\n") + 1
        raise InputError(
            phrase(
                f"line {line}: the byte 0x{data[error.start]:02X} is not {encoding} text. "
                "Save the file as UTF-8, or name its encoding with ",
                Option("encoding"),
                ".",
            )
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"there is no encoding {quote(encoding)}. "
            "Name one such as utf-8, cp1251, cp1252, shift_jis or gbk."
        ) from None
