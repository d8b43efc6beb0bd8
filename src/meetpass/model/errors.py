"""The errors that a user can cause, as data, and the wording that they share."""

import difflib
import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Self, TypeAlias


@dataclass(frozen=True, slots=True)
class Option:
    """An argument that a message speaks of, by its keyword in Python, perhaps with a ``value``.

    The command shows it as a flag, and the page as a field.
    """

    name: str
    value: Any = None

    def __str__(self) -> str:
        return f"`{self.name}`" if self.value is None else f"{self.name}={self.value!r}"


Words: TypeAlias = str | tuple[str | Option, ...]
Spelling: TypeAlias = Callable[[Option], str]


def spell(words: Words, spelling: Spelling = str) -> str:
    """The words as text, with each option as their reader knows it."""
    if isinstance(words, str):
        return words
    return "".join(part if isinstance(part, str) else spelling(part) for part in words)


@dataclass(frozen=True, slots=True)
class Place:
    """Where a fault is: in the user's own names, and as the ``path`` of keys in the document."""

    words: Words = ""
    path: tuple[str | int, ...] = ()

    def at(self, key: str | int, words: str | None = None) -> "Place":
        """A key of this entry. Empty ``words`` leave it out of the text."""
        named = [spell(self.words), str(key) if words is None else words]
        return Place(", ".join(filter(None, named)), (*self.path, key))


NOWHERE = Place()


@dataclass(frozen=True, slots=True)
class Choice:
    """One answer that would do: an ``option`` with its value, and what there is to know of it."""

    option: Option
    detail: str = ""


class InputError(ValueError):
    """A file or an argument is wrong. The message names the place, the value and the fix.

    Its parts are data: ``file``, ``place`` and its ``path``, ``problem``, ``fix`` and ``choices``.
    """

    def __init__(
        self,
        problem: Words = "",
        *,
        place: Place = NOWHERE,
        fix: Words = "",
        choices: Iterable[Choice] = (),
        file: str = "",
    ) -> None:
        self.problem, self.place, self.fix = problem, place, fix
        self.choices, self.file = tuple(choices), file
        super().__init__(self.worded())

    @property
    def path(self) -> tuple[str | int, ...]:
        return self.place.path

    def worded(self, spelling: Spelling = str) -> str:
        """The whole message, for a reader who knows the options by this ``spelling``."""
        text = " ".join(filter(None, (spell(self.problem, spelling), spell(self.fix, spelling))))
        text = ": ".join(filter(None, (self.file, spell(self.place.words, spelling), text)))
        for choice in self.choices:
            text += f"\n  {spelling(choice.option)}" + f"  ({choice.detail})" * bool(choice.detail)
        return text

    def but(self, **parts: Any) -> Self:
        """The same error with other parts, such as the place that a reader knows better."""
        own = {key: getattr(self, key) for key in ("problem", "place", "fix", "choices", "file")}
        return type(self)(**own | parts)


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
