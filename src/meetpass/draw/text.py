"""Users' text made fit for a picture, and how much room it takes."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache

Measure = Callable[[str, float, bool], float]
"""The width of a text at a font size, in bold or not."""

_FORBIDDEN = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_BREAKS = re.compile("[\t-\r\u2028\u2029]+")
# Upper limits in ems for Helvetica and Arial, which the SVG asks for.
_EMS = {
    character: ems
    for characters, ems in {
        " !',./:;I[\\]fijlt|·": 0.29,
        '"()*-`r{}': 0.39,
        "0123456789abcdeghknopqsuvxyzJL#$?_–": 0.56,
        "+<=>FTZ^~": 0.62,
        "ABEKPSVXY&": 0.68,
        "CDHNRUw": 0.73,
        "GOQ": 0.78,
        "Mm": 0.84,
        "W%@…—ЖШЩЫЮФМжшщыюфмÆŒæœ": 1.02,
    }.items()
    for character in characters
}


def clean(text: str) -> str:
    """The text on one line, without the characters that XML forbids."""
    return _FORBIDDEN.sub("", _BREAKS.sub(" ", text))


def short_names(names: Sequence[str]) -> list[str]:
    """The names without the words that nearly all start with, such as "Stazione di"."""
    words = [name.split(" ") for name in names]
    while True:
        first, count = Counter(each[0] for each in words).most_common(1)[0]
        rests = [each[1:] if each[0] == first else each for each in words]
        if count <= max(3, 0.7 * len(names)) or any(len("".join(r)) < 3 for r in rests):
            return [" ".join(each) for each in words]
        words = rests


def estimate_width(text: str, size: float, bold: bool = False) -> float:
    """A width that errs on the wide side, since the viewer chooses the font."""
    return sum(map(_ems, text)) * size * (1.1 if bold else 1.0)


@lru_cache(maxsize=4096)
def _ems(character: str) -> float:
    if unicodedata.combining(character):
        return 0.0
    if unicodedata.east_asian_width(character) in "WF":
        return 1.25 if unicodedata.category(character) == "So" else 1.0
    base = unicodedata.normalize("NFD", character)[0]
    return _EMS.get(base, 0.64 if character.islower() else 0.85)


def shorten(text: str, room: float, size: float, measure: Measure, bold: bool = False) -> str:
    """The text, cut in the middle to fit ``room``: similar names mostly differ at their ends."""
    if measure(text, size, bold) <= room:
        return text
    for keep in range(min(len(text) - 1, int(room / size * 4)), 0, -1):
        tail = keep // 3
        short = f"{text[: keep - tail].rstrip()}…{text[len(text) - tail :].lstrip()}"
        if measure(short, size, bold) <= room:
            return short
    return "…"
