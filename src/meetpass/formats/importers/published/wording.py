"""Names in the user's options, and lists of them in notes."""

import unicodedata
from collections.abc import Iterable, Sequence

from meetpass.model.errors import InputError, quote, suggest

_MOST_LISTED = 12
_PLAIN_LETTERS = str.maketrans("łđøı", "ldoi")


def listed(names: Iterable[str], most: int = _MOST_LISTED) -> str:
    """Some names, and how many more there are."""
    every = list(names)
    more = f" and {len(every) - most:,} more" if len(every) > most else ""
    return ", ".join(every[:most]) + more


def plain(name: str) -> str:
    """A name without letter case, accents or stray spaces, which keyboards and files differ in."""
    letters = unicodedata.normalize("NFKD", name.casefold()).translate(_PLAIN_LETTERS)
    return " ".join("".join(c for c in letters if not "\u0300" <= c <= "\u036f").split())


def find_name(wanted: str, names: Sequence[str], flag: str) -> int:
    """The position of the station that the user means, by its name or a part that only it has."""
    if wanted in names:
        return list(names).index(wanted)
    key, keys = plain(wanted), [plain(name) for name in names]
    matches = [i for i, each in enumerate(keys) if each == key]
    matches = matches or [i for i, each in enumerate(keys) if key and key in each]
    if len(matches) == 1:
        return matches[0]
    if matches:
        choices = listed(quote(names[i]) for i in matches)
        raise InputError(f"{flag}: {quote(wanted)} could be {choices}. Give the whole name.")
    raise InputError(f"{flag}: there is no station {quote(wanted)}. {suggest(wanted, names)}")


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
