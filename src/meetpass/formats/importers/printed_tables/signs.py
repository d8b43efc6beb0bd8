"""What a cell of a printed timetable shows: a time, a mark, a number or words."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from enum import Enum, auto

from meetpass.formats.importers.printed_tables import words
from meetpass.formats.tables.clock import find_clock
from meetpass.formats.tables.sheet import Cell, Sheet, Value
from meetpass.formats.tables.values import plain_text
from meetpass.model.times import DAY

NOON = DAY // 2
_LATEST = 10 * DAY

_TIME = r"\d{1,3}(?: ?[:hч] ?|[.,])[0-5]\d(?:[:.][0-5]\d|\.5)?(?: ?[ap]\.?(?: ?m\.?)?)?"
_TWO_TIMES = re.compile(
    rf"(?:\D{{1,6}} )?({_TIME}|\d{{4}}) ?[-–—/ ] ?(?:\D{{1,6}} )?({_TIME}|\d{{4}})"
)
_WITH_NOTE = re.compile(
    rf"(\D{{0,8}}?) ?({_TIME}|\d{{4}}(?:\.5)?)(?![a-z]) ?(\D{{0,8}}|\(?\+\d\)?|\(\d\d?\))"
)
_WITH_LETTER = re.compile(r"()(\d{1,2}[:.][0-5]\d|\d{4})([a-z]{1,4}\.?)")
_LETTER_WITHIN = re.compile(r"([0-2]\d)([/a-gi-z])([0-5]\d(?:\.5)?)")  # 08/10 passes, 08a10 arrives
_HALF_OF_DAY = re.compile(r"(.*\d) ?([ap])\.?(?: ?m\.?)?")
_GARBLED = re.compile(r"[\dolоз]{1,3}[:;.,]{1,2}[\dolоз]{1,4}(?::\d*)? ?[a-z]{0,2}")
_DATE = re.compile(r"^(?!190[04]-0[12])(?:19|20)\d\d-\d\d-\d\d[ T](?=\d\d:)")
_TWELVE = {"noon": "12:00 pm", "midnight": "12:00 am"}
_NUMBER = re.compile(r"[-+]?\d[\d.,' ]*")


class Kind(Enum):
    EMPTY = auto()
    TIME = auto()
    NUMBER = auto()  # it has ``times`` if, among a train's times, it can be read as one
    GARBLED = auto()
    PASS = auto()
    WORDS = auto()


class Notation(Enum):
    """How a sheet writes its times. All but the first can be taken for other numbers."""

    CLOCK = ""
    DOTTED = r"([0-2]?\d)[., -]([0-5]\d)(\.5)?"
    DIGITS = r"([0-2]?\d)([0-5]\d)(\.5)?"
    FRACTION = r"[01][.,]\d{4,}"


@dataclass(frozen=True, slots=True)
class Sign:
    """``half`` is the "a" or "p" that ``times`` already take in, and ``role`` what they are for."""

    kind: Kind
    text: str = ""
    times: tuple[int, ...] = ()
    half: str = ""
    role: str = ""


EMPTY = Sign(Kind.EMPTY)


class SignReader:
    """Reads the cells of one sheet, in the light of how the others are written."""

    def __init__(self, sheet: Sheet) -> None:
        cells: dict[Value, Cell] = {}
        counts: Counter[Value] = Counter()
        for row in sheet.rows:
            counts.update(row.values)
            cells.update((v, row[c]) for c, v in enumerate(row.values) if v not in cells)
        texts = {value: _bare_text(cell) for value, cell in cells.items()}
        self.notation = _find_notation(cells, texts, counts)
        # Beside "8:12d" or "17:10a", the a of "8:10a" is for arrival.
        self._a_arrives = not any(re.search(r"\d ?p", text) for text in texts.values()) and any(
            re.fullmatch(r"\d+[:.]\d\d ?d|(?:1[3-9]|2\d)[:.]\d\d ?a", t) for t in texts.values()
        )
        self.signs = {value: self._read(cell, texts[value]) for value, cell in cells.items()}

    def _read(self, cell: Cell, text: str) -> Sign:
        if not text or (words.EMPTY_MARK.fullmatch(text) and text != "|"):
            return Sign(Kind.EMPTY, cell.text)
        if words.PASS_MARK.fullmatch(text):
            return Sign(Kind.PASS, cell.text)
        if isinstance(cell.value, str | int | float) or _DATE.match(cell.text):
            sign = self._read_time(cell, text) or self._read_marked_time(cell, text)
        else:
            seconds = find_clock(cell)
            sign = None if seconds is None else Sign(Kind.TIME, times=(seconds,))
        if sign and max(sign.times) < _LATEST:
            return replace(sign, text=cell.text)
        if _NUMBER.fullmatch(text):
            return Sign(Kind.NUMBER, cell.text)
        is_garbled = _GARBLED.fullmatch(text) or not isinstance(cell.value, str | bool)
        return Sign(Kind.GARBLED if is_garbled else Kind.WORDS, cell.text)

    def _read_time(self, cell: Cell, text: str) -> Sign | None:
        if _NUMBER.fullmatch(text) or re.fullmatch(Notation.DOTTED.value, text):
            return self._read_number(text) or _read_clock(cell, text, Kind.NUMBER)
        if not (match := _HALF_OF_DAY.fullmatch(text)):
            return _read_clock(cell, text)
        if self._a_arrives:
            sign = self._read_time(cell, match[1])
            return sign and replace(sign, role=words.ARRIVES)
        clock = re.sub(r"^(\d\d?) ?(\d\d)$", r"\1:\2", match[1])
        sign = _read_clock(cell, text.replace(match[1], clock, 1))
        # Without its m, 101A is a train.
        is_sure = clock == match[1] or "m" in text or self.notation is Notation.DIGITS
        return replace(sign, half=match[2]) if sign and is_sure else None

    def _read_number(self, text: str) -> Sign | None:
        if self.notation is Notation.FRACTION or re.fullmatch(Notation.FRACTION.value, text):
            if not re.fullmatch(r"[01](?:[.,]\d+)?", text):
                return None
            is_time = self.notation is Notation.FRACTION and len(text) > 1
            seconds = round(float(text.replace(",", ".")) * DAY)
            return Sign(Kind.TIME if is_time else Kind.NUMBER, times=(seconds,))
        # A spreadsheet drops the zeros of 6.10, 7.00 and 0005.
        whole = text
        if self.notation is Notation.DOTTED and re.fullmatch(r"\d\d?(?:[.,]\d)?", text):
            whole = text + (".00" if text.isdigit() else "0")
        elif self.notation is Notation.DIGITS:
            whole = text.zfill(3)
        for notation in (Notation.DOTTED, Notation.DIGITS):
            if match := re.fullmatch(notation.value, whole):
                seconds = int(match[1]) * 3600 + int(match[2]) * 60 + 30 * bool(match[3])
                is_time = notation is self.notation and not (text.isdigit() and len(text) < 3)
                return Sign(Kind.TIME if is_time else Kind.NUMBER, times=(seconds,))
        return None

    def _read_marked_time(self, cell: Cell, text: str) -> Sign | None:
        """Two times in one cell, or a time with a letter, a footnote's sign or brackets."""
        if match := _TWO_TIMES.fullmatch(text):
            first, second = (self._read_time(cell, part) for part in match.groups())
            if first and second and first.half == second.half == "":
                return replace(first, times=first.times + second.times)
            if first and second:
                # In "8:10/8:12 pm", one pm serves both.
                wait = (second.times[0] - first.times[0]) % NOON
                start = first.times[0] if first.half else (second.times[0] - wait) % DAY
                return Sign(Kind.TIME, times=(start, start + wait), half=first.half or second.half)
        if match := _LETTER_WITHIN.fullmatch(text):
            sign = _read_clock(cell, f"{match[1]}:{match[3]}")
            role = words.PASSES if match[2] == "/" else words.find_role(match[2])
            return sign and replace(sign, role=role)
        matches = filter(None, (_WITH_NOTE.fullmatch(text), _WITH_LETTER.fullmatch(text)))
        return next(filter(None, (self._read_noted(cell, *m.groups()) for m in matches)), None)

    def _read_noted(self, cell: Cell, before: str, time: str, after: str) -> Sign | None:
        note = f"{before} {after}".strip()
        role = words.find_role(note)
        if note in ("( )", "[ ]") or words.PASS_MARK.fullmatch(note):
            role = words.PASSES
        is_name = bool(before) and time[:4].isdigit()  # "R 1203" or "#1203"
        if not note or (not role and (is_name or len(re.findall(r"[^\W\d]", note)) > 1)):
            return None
        sign = self._read_time(cell, time)
        return replace(sign, role=role) if sign and sign.kind is Kind.TIME else None


def _bare_text(cell: Cell) -> str:
    """Without a date before it, a footnote's raised digit, or what programs add to a number."""
    text = _DATE.sub("", cell.text[:200]).rstrip("¹²³⁴⁵⁶⁷⁸⁹")
    text = plain_text(replace(cell, value=text))
    if re.fullmatch(r"\d\.\d+e[-+]0\d", text):
        text = f"{float(text):.12g}"
    text = re.sub(r"^12(?:[:.]00)? ?(noon|midnight)$", lambda m: _TWELVE[m[1]], text)
    return re.sub(r"^(\d{3,4})\.0$", r"\1", text)


def _read_clock(cell: Cell, text: str, kind: Kind = Kind.TIME) -> Sign | None:
    seconds = None if _NUMBER.fullmatch(text) and text.count(".") < 2 else _clock(cell, text)
    return None if seconds is None else Sign(kind, times=(seconds,))


def _clock(cell: Cell, text: str) -> int | None:
    return find_clock(replace(cell, value=text)) if text[:1].isdigit() else None


def _find_notation(
    cells: dict[Value, Cell], texts: dict[Value, str], counts: Counter[Value]
) -> Notation:
    found: Counter[Notation] = Counter()
    for value, text in texts.items():
        core = re.sub(r"(?<=\d{3})[ap]$", "", text)
        numeric = (n for n in Notation if n.value and re.fullmatch(n.value, core))
        if notation := next(numeric, None):
            found[notation] += counts[value]
        elif re.search(r"\d[:hч] ?\d\d|\d ?[ap]\.?m", text) or (
            not isinstance(value, str | int | float) and find_clock(cells[value]) is not None
        ):
            # Train numbers and distances may outnumber the times of a small table.
            found[Notation.CLOCK] += 3 * counts[value]
    return max(Notation, key=lambda notation: found[notation])
