"""Names, and lists of them in notes."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from meetpass.formats.importers.published.timetable import PublishedTrain
from meetpass.model.errors import Words

_MOST_LISTED = 12


def listed(names: Iterable[str], most: int = _MOST_LISTED) -> str:
    """Some names, and how many more there are."""
    every = list(names)
    more = f" and {len(every) - most:,} more" if len(every) > most else ""
    return ", ".join(every[:most]) + more


class Remark(NamedTuple):
    """Something to tell the user of some ``items``, if there are any, and then ``advice``.

    If each item is ``about`` a train, it is told only where that train is kept.
    """

    text: str
    items: Sequence[str]
    advice: Words = ""
    about: Sequence[PublishedTrain] = ()

    def worded(self, most: int = _MOST_LISTED) -> Words:
        said = f"{self.text}: {listed(self.items, most)}".removesuffix(".") + "."
        return (said, " ", self.advice) if self.advice else said


def make_unique(names: Iterable[str]) -> list[str]:
    """The names, with a number after each that an earlier one has."""
    given = list(names)
    taken, counts, unique = set(given), dict[str, int](), []
    for name in given:
        new = name
        while name in counts and new in taken:
            counts[name] += 1
            new = f"{name} ({counts[name]})"
        counts.setdefault(name, 1)
        taken.add(new)
        unique.append(new)
    return unique
