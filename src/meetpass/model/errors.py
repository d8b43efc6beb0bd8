"""The errors that a user can cause, and the wording that they share."""

import difflib
import json
from collections.abc import Iterable


class InputError(ValueError):
    """A file or an argument is wrong. The message names the place, the value and the fix."""


class NoTimetableError(Exception):
    """No timetable keeps the hard limits, or none was found in the time given.

    ``proved`` tells the first case from the second.
    """

    def __init__(self, message: str, proved: bool = False) -> None:
        super().__init__(message)
        self.proved = proved


def quote(value: object) -> str:
    """A user's value as a file would spell it, on one line and cut to a readable length."""
    text = json.dumps(value, ensure_ascii=False, default=str)
    text = text.encode(errors="backslashreplace").decode()
    return text if len(text) <= 60 else text[:57] + "..."


def suggest(word: str, known: Iterable[str]) -> str:
    """The sentence that follows an unknown name: the nearest known one, or else the choices."""
    names = list(known)
    folded = {name.casefold(): name for name in names}
    if close := difflib.get_close_matches(word.strip().casefold()[:200], folded, n=1):
        return f"Did you mean {quote(folded[close[0]])}?"
    if not names:
        return "There are none to choose from."
    more = f" and {len(names) - 20} more" if len(names) > 20 else ""
    return f"Choose from {', '.join(map(quote, names[:20]))}{more}."


def plural(count: int, noun: str) -> str:
    """A count with its noun: "1 train", "2,000 trains"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
