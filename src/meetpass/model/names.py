"""Finds a station, or anything else with a name, by what people type for it."""

import difflib
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property

from meetpass.model.errors import Choice, InputError, Option, Place, quote, suggest

_PLAIN_LETTERS = str.maketrans("łđøı", "ldoi")
_MOST_CHOICES = 20


def plain(name: str) -> str:
    """A name without letter case, accents or stray spaces, which keyboards and files differ in."""
    letters = unicodedata.normalize("NFKD", name.casefold()).translate(_PLAIN_LETTERS)
    return " ".join("".join(c for c in letters if not "\u0300" <= c <= "\u036f").split())


def _words(name: str) -> str:
    return " ".join(re.findall(r"\w+", plain(name)))


class Names:
    """Some names, ready for many look-ups."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = list(names)

    @cached_property
    def _keys(self) -> list[str]:
        return [_words(name) for name in self.names]

    @cached_property
    def _common(self) -> set[str]:
        """The words that most names have, such as "Stazione di"."""
        counts = Counter(word for key in self._keys for word in set(key.split()))
        return {word for word, count in counts.items() if count > max(1, len(self.names) / 2)}

    def _core(self, key: str) -> str:
        return " ".join(word for word in key.split() if word not in self._common)

    @cached_property
    def _by_core(self) -> dict[str, list[int]]:
        positions = defaultdict(list)
        for position, key in enumerate(self._keys):
            positions[self._core(key)].append(position)
        return positions

    def same(self, wanted: str) -> list[int]:
        """The names that are this one, but for case, accents, marks and words that most have."""
        key = _words(wanted)
        alike = self._by_core.get(self._core(key), [])
        for form in (str, plain, _words):
            if form(wanted) and (same := [k for k in alike if form(self.names[k]) == form(wanted)]):
                return same
        return [k for k in alike if key and (key in self._keys[k] or self._keys[k] in key)]

    def matches(self, wanted: str) -> list[int]:
        """The same names, or else those with these words, a word that starts so, or this part."""
        if (same := self.same(wanted)) or not (key := _words(wanted)):
            return same
        found = (
            [k for k, name in enumerate(self._keys) if part in f" {name} "]
            for part in (f" {key} ", f" {key}", key)
        )
        return next(filter(None, found), [])

    def find(
        self, wanted: str, option: str | Callable[[str], Option], noun: str = "station"
    ) -> int:
        """The position of the name that the user means, or an error that lists the choices.

        ``option`` is the keyword that ``wanted`` came by. Where a name is only part of its value,
        it is a function that gives the whole ``Option`` for a name.
        """
        found = self.matches(wanted)
        if len(found) == 1:
            return found[0]

        def offer(name: str) -> Option:
            return Option(option, name) if isinstance(option, str) else option(name)

        place = Place((Option(offer(wanted).name),))
        if not found:
            problem = f"there is no {noun} {quote(wanted)}."
            raise InputError(problem, place=place, fix=self.suggest(wanted))
        shown = sorted((self.names[k] for k in found), key=len)[:_MOST_CHOICES]
        raise InputError(
            f"{quote(wanted)} could be any of {len(found):,} {noun}s.",
            place=place,
            fix="Choose one:" if len(shown) == len(found) else "Give more of it, as in:",
            choices=[Choice(offer(name)) for name in shown],
        )

    def suggest(self, wanted: str) -> str:
        """The sentence that follows a name that is not there."""
        cores = dict(zip(map(self._core, self._keys), self.names, strict=True))
        close = difflib.get_close_matches(_words(wanted)[:200], cores, n=1)
        return suggest(cores[close[0]] if close else wanted, self.names)


def find_ends(ends: tuple[str, str], names: Iterable[str], option: str) -> tuple[int, int]:
    """The positions of the two different stations that are the value of ``option``."""
    known, (first, last) = Names(names), ends
    start = known.find(first, lambda name: Option(option, (name, last)))
    end = known.find(last, lambda name: Option(option, (first, name)))
    if start == end:
        problem = f"both ends are {quote(known.names[start])}."
        raise InputError(problem, place=Place((Option(option),)), fix="Give two stations.")
    return start, end
