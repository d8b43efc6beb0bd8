"""Finds installed fonts that between them have every character of some text."""

import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path

from matplotlib import font_manager
from matplotlib.font_manager import FontProperties, fontManager
from matplotlib.textpath import TextToPath

from meetpass.draw.text import clean

_LATIN = ("Liberation Sans", "Arial")
_BUNDLED = "DejaVu Sans"  # comes with matplotlib, and has Greek and Cyrillic
_PREFERRED = (
    "Noto Sans CJK",
    "Source Han Sans",
    "Hiragino Sans",
    "PingFang",
    "Yu Gothic",
    "Noto Sans",
)
_EAST_ASIAN = ("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "IDEOGRAPHIC", "FULLWIDTH", "HALFWIDTH")
_STAND_IN = "□"
_PROBE_SIZE = 100


class Fonts:
    """The fonts for ``texts``. ``missing`` has the characters that no installed font draws."""

    def __init__(self, texts: Iterable[str]) -> None:
        installed = {entry.name for entry in fontManager.ttflist}
        self._families = [*[name for name in _LATIN if name in installed][:1], _BUNDLED]
        self.missing = set(clean("".join(texts)))
        for family in self._families:
            self.missing -= _drawn_by(family, self.missing)
        candidates = _other_families()
        while self.missing and (candidate := next(candidates, None)):
            if drawn := _drawn_by(candidate, self.missing):
                self._families.append(candidate)
                self.missing -= drawn
        self._stand_ins = str.maketrans(dict.fromkeys(self.missing, _STAND_IN))
        self._ruler = TextToPath()
        self._widths: dict[tuple[str, bool], float] = {}
        self.properties = lru_cache(maxsize=256)(self._properties)

    def printable(self, text: str) -> str:
        return text.translate(self._stand_ins)

    def measure(self, text: str, size: float, bold: bool) -> float:
        if (text, bold) not in self._widths:
            font = self.properties(_PROBE_SIZE, bold)
            width, _, _ = self._ruler.get_text_width_height_descent(
                self.printable(text), font, False
            )
            self._widths[text, bold] = width / _PROBE_SIZE
        return self._widths[text, bold] * size

    def advice(self) -> str:
        """Which font to install for the characters that are ``missing``."""
        characters = sorted(self.missing)
        scripts = [unicodedata.name(each, "UNNAMED").split()[0] for each in characters]
        if any(script.startswith(_EAST_ASIAN) for script in scripts):
            font = "Noto Sans CJK (on Debian or Ubuntu, the package fonts-noto-cjk)"
        elif unicodedata.category(characters[0])[0] in "LM":
            font = f"Noto Sans {scripts[0].title()} (on Debian or Ubuntu, in fonts-noto-core)"
        else:
            font = "Noto Sans Symbols 2 or Symbola"
        shown = " ".join(characters[:8]) + (" …" if len(characters) > 8 else "")
        return f"no installed font has {shown}, so {_STAND_IN} is printed instead. Install {font}."

    def _properties(self, size: float, bold: bool) -> FontProperties:
        return FontProperties(family=self._families, weight="bold" if bold else "normal", size=size)


def _drawn_by(family: str, characters: set[str]) -> set[str]:
    """The characters that a family has in both weights. Its bold face may have fewer."""
    for weight in ("normal", "bold"):
        face = FontProperties(family=[family], weight=weight)
        try:
            font = font_manager.get_font(fontManager.findfont(face, fallback_to_default=False))
        except (OSError, RuntimeError, ValueError):  # listed, but gone or unreadable
            return set()
        characters = {each for each in characters if font.get_char_index(ord(each))}
    return characters


def _other_families() -> Iterator[str]:
    # Matplotlib lists the fonts once for all time, so it misses one installed on our advice.
    listed = {Path(entry.fname).resolve() for entry in fontManager.ttflist}
    for path in font_manager.findSystemFonts():
        if Path(path).resolve() not in listed:
            try:
                fontManager.addfont(path)
            except (OSError, RuntimeError, ValueError):  # a kind of font that it cannot use
                continue
    names = {entry.name for entry in fontManager.ttflist}
    usable = (name for name in names if not name.startswith(("Last Resort", ".", "cm")))
    yield from sorted(usable, key=lambda n: ([not n.startswith(each) for each in _PREFERRED], n))
