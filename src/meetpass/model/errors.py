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


class Command(Option):
    """A job that a message speaks of, by the name of its function."""

    def __str__(self) -> str:
        return f"`meetpass.{self.name}`"


class Key(Option):
    """A key of the scenario's file, perhaps with a ``value`` as TOML spells it."""

    def __str__(self) -> str:
        return f"`{self.name}`" if self.value is None else f"{self.name} = {self.value}"


class AnyOf(tuple[Option, ...]):
    """Options to choose from. Those that a shell offers in one place are named once."""


Words: TypeAlias = "str | Option | tuple[Words, ...]"
Spelling: TypeAlias = Callable[[Option], str]


class _Phrase(str):
    words: Words


def phrase(*words: Words) -> str:
    """The words as text for a user of Python, which ``spell`` can still word for another."""
    if not options_in(words):
        return spell(words)
    text = _Phrase(spell(words))
    text.words = words
    return text


def spell(words: Words, spelling: Spelling = str) -> str:
    """The words as text, with each option as their reader knows it."""
    if isinstance(words, _Phrase):
        return spell(words.words, spelling)
    if isinstance(words, AnyOf):
        *others, last = dict.fromkeys(map(spelling, words))
        return f"{', '.join(others)} or {last}" if others else last
    if isinstance(words, tuple):
        return "".join(spell(part, spelling) for part in words)
    return spelling(words) if isinstance(words, Option) else words


def options_in(words: Words) -> list[Option]:
    """The options that the words speak of."""
    if isinstance(words, _Phrase):
        return options_in(words.words)
    if isinstance(words, tuple):
        return [option for part in words for option in options_in(part)]
    return [words] if isinstance(words, Option) else []


def joined(separator: str, parts: Iterable[Words]) -> str:
    """``separator.join``, which keeps the options and leaves out what is empty."""
    return phrase(*[each for part in parts if spell(part) for each in (separator, part)][1:])


@dataclass(frozen=True, slots=True)
class Place:
    """Where a fault is: in the user's own names, and as the ``path`` of keys in the document."""

    words: Words = ""
    path: tuple[str | int, ...] = ()

    def at(self, key: str | int, words: str | None = None) -> "Place":
        """A key of this entry. Empty ``words`` leave it out of the text."""
        name = str(key) if words is None else words
        both = (self.words, ", ", name) if self.words and name else self.words or name
        return Place(both, (*self.path, key))  # it is spelt only if there is an error


NOWHERE = Place()


@dataclass(frozen=True, slots=True)
class Choice:
    """One answer that would do: an ``option`` with its value, and what there is to know of it.

    ``label`` is the name that people know, where the value is an id.
    """

    option: Option
    detail: str = ""
    label: str = ""


def as_rows(choices: Iterable[Choice]) -> Words:
    """The choices, each on a new line."""
    rows = ((each.option, joined(", ", (each.label, each.detail))) for each in choices)
    return tuple(("\n  ", option, about and f"  ({about})") for option, about in rows)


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
        self.problem, self.fix = phrase(problem), phrase(fix)
        self.place = Place(phrase(place.words), place.path)
        self.choices, self.file = tuple(choices), file
        super().__init__(spell(self._message(spell(place.words, lambda option: option.name))))

    @property
    def path(self) -> tuple[str | int, ...]:
        return self.place.path

    @property
    def words(self) -> Words:
        """The whole message, with a line for each choice."""
        return self._message(self.place.words)

    def _message(self, place: Words) -> Words:
        text = joined(": ", (self.file, place, joined(" ", (self.problem, self.fix))))
        return text, as_rows(self.choices)

    def worded(self, spelling: Spelling) -> str:
        """The whole message, for a reader who knows the options by this ``spelling``."""
        return spell(self.words, spelling)

    def but(self, **parts: Any) -> Self:
        """The same error with other parts, such as the place that a reader knows better."""
        own = {key: getattr(self, key) for key in ("problem", "place", "fix", "choices", "file")}
        return type(self)(**own | parts)

    def within(self, place: Place) -> Self:
        """The same error, about a part of ``place``."""
        words = joined(", ", (place.words, self.place.words))
        return self.but(place=Place(words, (*place.path, *self.path)))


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
