"""Writing to a terminal or a pipe, whatever its encoding and whatever the text holds."""

import codecs
import contextlib
import io
import os
import re
import shutil
import sys
import unicodedata
from collections.abc import Iterable
from typing import Literal, TextIO

from meetpass.cli.flags import as_flag
from meetpass.model.errors import InputError, Words, spell

Style = Literal["bold", "dim", "red", "green", "yellow"]

_CODES: dict[Style, int] = {"bold": 1, "dim": 2, "red": 31, "green": 32, "yellow": 33}
_STYLE_CODE = re.compile("\x1b\\[\\d+m")
# Control characters, line separators, and the marks that reorder the text after them.
UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_PLAIN_SIGNS = {"–": "-", "—": "-", "─": "-", "−": "-", "→": "->", "…": "...", "τ": "tau"}


def _escape(character: str) -> str:
    return character.encode("unicode_escape").decode()


def _nearest_plain(error: UnicodeError) -> tuple[str, int]:
    """Stand in for a character that the encoding lacks: "a" for "ă", else its escape."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    bare = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _PLAIN_SIGNS.get(character) or bare or _escape(character), error.start + 1


codecs.register_error("meetpass", _nearest_plain)


def prepare_streams() -> None:
    """Let standard output and standard error take any character, even where they are closed."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.TextIOWrapper(io.BytesIO(), encoding="utf-8"))
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="meetpass")


def takes_unicode() -> bool:
    """Whether standard output is UTF-8."""
    return codecs.lookup(sys.stdout.encoding or "utf-8").name == "utf-8"


def printable(text: str) -> str:
    """Text as it will be shown: on one line, and with no power over the terminal."""
    text = UNPRINTABLE.sub(lambda match: _escape(match[0]), text)
    if text.isascii():
        return text
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, "meetpass").decode(encoding)


def styled(text: str, style: Style | None = None) -> str:
    """Printable text in a style, which ``show`` drops where there is no terminal to take it."""
    text = printable(text)
    return f"\x1b[{_CODES[style]}m{text}\x1b[0m" if style and text else text


def page_width() -> int:
    """The columns to fill: ``COLUMNS``, else the terminal's, else 80."""
    return max(40, shutil.get_terminal_size().columns)


def show(lines: Iterable[str], stream: TextIO | None = None) -> None:
    """Print a result. Any user's text in it has been through ``styled`` or ``printable``."""
    stream = stream or sys.stdout
    text = "".join(f"{line}\n" for line in lines)
    if not stream.isatty() or os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        text = _STYLE_CODE.sub("", text)
    _write(stream, text)


def show_bytes(content: bytes) -> None:
    """Put a file's content on standard output as it is."""
    _write(sys.stdout, content)


def tell(message: Words, label: str = "", style: Style | None = None) -> None:
    """Print a message on standard error, after a label such as "Warning"."""
    lines = [printable(line) for line in spell(message, as_flag).split("\n")]
    if label:
        lines[0] = f"{styled(f'{label}:', style)} {lines[0]}"
    show(lines, sys.stderr)


def note(message: Words) -> None:
    """Tell of a guess, or of something that a format could not hold."""
    tell(message, "Note", "yellow")


def _write(stream: TextIO, content: str | bytes) -> None:
    try:
        if isinstance(content, bytes):
            stream.buffer.write(content)
        else:
            stream.write(content)
        stream.flush()
    except OSError as error:
        # Python flushes the stream again on its way out, and must not fail a second time.
        with contextlib.suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        # A reader such as `head` may leave early. The command still finishes, with its own status.
        if stream is sys.stdout and not isinstance(error, BrokenPipeError):
            raise InputError(f"standard output cannot be written: {error.strerror}.") from None
