"""Guesses the code page of text that is not UTF-8, from a short list of the usual ones."""

import re
import unicodedata
from itertools import pairwise

import chardet

from meetpass.model.errors import InputError, Option, phrase

_USUAL = ("cp1252", "cp1250", "cp1251", "cp932", "gb18030", "cp949", "cp950")
# The words that hold a byte outside ASCII. A table's digits would drown the detector.
_WORD = re.compile(rb"(?<![@-~\x80-\xff])[@-~]*+[\x80-\xff][@-~\x80-\xff]*")
_SAMPLE_WORDS = 400
_HALF_WIDTH_KANA = re.compile("[\uff61-\uff9f]")
_STRAY_SIGN = re.compile(r"\w[^\w\s’–—]+\w|[¡-ª¬-¯±´¶¸¹¼-¿×÷†‡‰ƒ]")
# The detector mistakes a few Nordic names for Czech, and Cyrillic capitals for Chinese.
_PLAIN = {
    "cp1252": re.compile("[ -~äöüßåøæéÄÖÜÅØÆÉ–—]*"),
    "cp1251": re.compile("[ -~А-ЯЁІЇЄ№]*"),
}


def guess_code_page(data: bytes) -> tuple[str, str]:
    """The likeliest encoding, and a few of the words that it gives."""
    words = list(dict.fromkeys(_WORD.findall(data[: 2**22])))[:_SAMPLE_WORDS]
    _refuse_damaged_utf8(data, words)
    sample = b" ".join(words)
    fitting = [name for name in _USUAL if _decodes(data, name)]
    if not fitting or b"\0" in data:
        raise InputError(
            phrase(
                "it is not text in any usual encoding. Save it as UTF-8, or name its encoding "
                "with ",
                Option("encoding"),
                ".",
            )
        )
    oddities = {name: _count_oddities(sample.decode(name, "replace"), name) for name in fitting}
    best = [name for name in fitting if oddities[name] == min(oddities.values())]
    guess = _break_tie(sample, best)
    return guess, b" ".join(words[:3]).decode(guess, "replace")


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _refuse_damaged_utf8(data: bytes, words: list[bytes]) -> None:
    """One stray byte must not turn every other name in a UTF-8 file into nonsense."""
    if sum(_decodes(word, "utf-8") for word in words) * 3 >= len(words) * 2 > 0:
        text = data.decode(errors="replace")
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(
            phrase(
                f"line {line}: the file is UTF-8, but this line is not. Type its accented letters "
                "again, or name the encoding with ",
                Option("encoding"),
                ".",
            )
        )


def _break_tie(sample: bytes, encodings: list[str]) -> str:
    for encoding, pattern in _PLAIN.items():
        if encoding in encodings and pattern.fullmatch(sample.decode(encoding, "replace")):
            return encoding
    found = chardet.detect(
        sample, include_encodings=encodings, no_match_encoding=encodings[0], compat_names=False
    )["encoding"]
    return found if found in encodings else encodings[0]


def _count_oddities(text: str, encoding: str) -> int:
    """Words that nobody would write rule an encoding out before the detector is asked."""
    return sum(_is_odd(word, encoding) for word in text.split(" "))


def _is_odd(word: str, encoding: str) -> bool:
    foreign = [char for char in word if not char.isascii()]
    latin = sum(char.isascii() and char.isalpha() for char in word)
    if any(unicodedata.category(char) in ("Co", "Cc", "Cn") for char in foreign):
        return True
    if encoding == "cp932":
        return latin > len(foreign) or bool(_HALF_WIDTH_KANA.search(word))
    if encoding == "gb18030":
        return latin > len(foreign) or any(not c.encode("gb2312", "ignore") for c in foreign)
    if encoding == "cp949":  # Korean is written in the syllables of KS X 1001, without hanja
        usual = (len(c.encode("euc_kr", "ignore")) == 2 and not "一" <= c < "가" for c in foreign)
        return latin > len(foreign) or not all(usual) or max(foreign, default="") > "힣"
    if encoding == "cp950":  # Big5 has its usual characters first
        rare = sum(c.encode("cp950", "ignore") > b"\xc6\x7e" for c in foreign)
        return latin > len(foreign) or rare * 3 > len(foreign)
    if _STRAY_SIGN.search(word) or any(a.islower() and b.isupper() for a, b in pairwise(word)):
        return True
    letters = sum(char.isalpha() for char in foreign)
    return bool(letters and latin) if encoding == "cp1251" else letters > 1 and not latin
