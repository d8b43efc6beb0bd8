"""What the headings of somebody's line table mean."""

import re
from dataclasses import dataclass, replace

from meetpass.formats.importers.printed_tables.layout import PrintedTable
from meetpass.formats.importers.printed_tables.words import index_words
from meetpass.formats.tables.headings import IGNORE, UNIT_OF, split_heading
from meetpass.formats.tables.sheet import Cell, Row, Sheet, column_letters, fold
from meetpass.model.errors import Option, quote

STATION, FROM, TO = "station", "from", "to"
KM, DISTANCE, RUN, ELAPSED = "km", "distance", "run", "elapsed"
TRACKS, LOOP, LENGTH, DOUBLE, DWELL, SPEED = "tracks", "loop", "length", "double", "dwell", "speed"
# These two could count a station's tracks, or name one of them, or count a section's.
PLATFORM, TRACK = "platform", "track"
KIND = "kind"
NEXT, PREVIOUS = "-to-next", "-from-previous"
# What a user may say that a column means.
MEANINGS = (
    *(STATION, FROM, TO, KM, DISTANCE + NEXT, DISTANCE + PREVIOUS),
    *(RUN, RUN + NEXT, RUN + PREVIOUS, "run-back", ELAPSED),
    *(DWELL, SPEED, TRACKS, LOOP, LENGTH, DOUBLE, IGNORE),
)

_TITLE_ROWS = 30
_HEADINGS = index_words(
    {
        STATION: "station, stations, station name, name, stop, stop name, location, place, point, "
        "timing point, operating point, станция, станции, название, наименование, раздельный "
        "пункт, раздельные пункты, название станции, наименование станции, остановочный пункт, "
        "наименование раздельного пункта, наименование раздельных пунктов, пункт, bahnhof, "
        "betriebsstelle, gare, stazione, estación, stasjon, stacja, 駅名, 站名",
        FROM: "from, from station, start, от, откуда, начало, начальная станция, von",
        TO: "to, to station, end, до, куда, конец, конечная станция, nach",
        KM: "km, kms, kilometre, kilometres, kilometer, kilometers, kilometrage, km post, "
        "kilometre post, position, chainage, mi, mile, miles, mileage, milepost, mp, pk, "
        "cumulative km, cumulative distance, total distance, distance from start, distance from "
        "origin, км, километр, километраж, ордината, ось станции, расстояние от начала, 営業キロ",
        DISTANCE: "distance, dist, section length, section distance, расстояние, длина перегона, "
        "протяжённость, entfernung",
        ELAPSED: "offset, elapsed, elapsed time, cumulative time, total time, time from start, "
        "время от начала, время в пути, нарастающим итогом",
        TRACKS: "tracks, number of tracks, no of tracks, # tracks, station tracks, "
        "пути, путей, число путей, количество путей, кол во путей, станционные пути, gleise",
        LOOP: "loop, loops, passing loop, passing loops, crossing loop, has loop, siding, "
        "sidings, passing siding, passing, passing place, crossing, can cross, разъезд, "
        "скрещение, боковые пути, ausweiche",
        LENGTH: "loop length, siding length, track length, usable length, length, длина, "
        "полезная длина, длина пути, длина путей, полезная длина путей",
        DOUBLE: "double, double track, single/double, section tracks, line tracks, main tracks, "
        "двухпутный, путность, главные пути, число главных путей, путей на перегоне",
        DWELL: "dwell, dwell time, wait, stop time, стоянка, время стоянки",
        SPEED: "speed, line speed, max speed, speed limit, vmax, скорость",
        PLATFORM: "platform, platforms, платформа, платформы",
        TRACK: "track, путь",
        KIND: "type, kind, station type, тип, вид",
        IGNORE: "no, nr, #, # п/п, п/п, id, code, notes, note, remarks, comment, comments, код, "
        "примечание, примечания",
    }
)
_RUN = re.compile(
    r"\b(?:(?:running|run|travel|journey|section) ?times?|run|running|times?|min|mins|minutes|srt|"
    r"(?:перегонное )?врем(?:я|ена)(?: хода)?|ход|мин|fahrzeit)\b"
)
_SIDES = {
    NEXT: re.compile(r"\b(?:to (?:the )?next|до след\w*)(?: (?:station|stop|станции))?\b"),
    PREVIOUS: re.compile(
        r"\b(?:from (?:the )?(?:prev|previous|last)|от пред\w*)(?: (?:station|stop|станции))?\b"
    ),
}
_BACK = re.compile(r"\b(?:back|return|reverse|обратно)\b")
_DIRECTION = re.compile(
    r"\b(?:up|down|out|outward|forward|inbound|outbound|(?:north|south|east|west)(?:bound)?|"
    r"туда|(?:не)?четн?\w*)\b"
)


@dataclass(frozen=True, slots=True)
class Heading:
    """``side`` says which section a value is for, where the heading does.

    Running times may be for a ``class_``, and ``is_back`` against the table's order.
    """

    cell: Cell
    meaning: str = ""
    unit: str = ""
    side: str = ""
    class_: str = ""
    is_back: bool = False
    is_chosen: bool = False

    @property
    def names(self) -> tuple[str, ...]:
        """What the user may call the column."""
        text = self.cell.text[:200]
        return fold(text), split_heading(text)[0], column_letters(self.cell.column).lower()

    @property
    def subject(self) -> str:
        """How a message about the column starts."""
        letters = column_letters(self.cell.column)
        if self.cell.text == letters:  # the table has no header
            return f"column {letters}"
        return f"{self.cell.place}: {quote(self.cell.text)}"

    def meant_as(self, meaning: str) -> Option:
        """The option that gives this column a meaning."""
        text = self.cell.text
        return Option(
            "columns", {text if text.isalnum() else column_letters(self.cell.column): meaning}
        )


def find_header(sheet: Sheet) -> list[Heading]:
    """The headings of the row near the top that has the most known ones, if it names stations."""
    return sheet.once(find_header, lambda: _find_header(sheet))


def _find_header(sheet: Sheet) -> list[Heading]:
    headers = filter(_has_no_values, map(read_header, sheet.rows[:_TITLE_ROWS]))
    best = max(headers, key=_count_known, default=[])
    return best if _count_known(best) else []


def _has_no_values(headings: list[Heading]) -> bool:
    """A column that is named by its letter has its meaning in every row, not just the header."""
    chosen = headings[0].cell.sheet.source.options.columns
    letters = {each.upper() for each in chosen if re.fullmatch("[A-Za-z]", each)}
    headed = {column_letters(h.cell.column) for h in headings if any(map(str.isalpha, h.cell.text))}
    is_known = any(heading.meaning and not heading.is_chosen for heading in headings)
    return is_known or (letters <= headed and not any(h.cell.text[0].isdigit() for h in headings))


def _count_known(headings: list[Heading]) -> int:
    return sum(heading.meaning not in ("", IGNORE) for heading in headings)


def read_header(row: Row) -> list[Heading]:
    chosen = {fold(name): fold(each) for name, each in row.sheet.source.options.columns.items()}
    headings = []
    for cell in filter(None, row):
        text = cell.text[:200]
        heading = _read_heading(cell, text)
        if meaning := next(filter(None, map(chosen.get, heading.names)), None):
            side = next((side for side in _SIDES if meaning.endswith(side)), "")
            class_ = heading.class_ if heading.meaning == RUN else split_heading(text)[0]
            is_back = meaning == "run-back"
            meaning = meaning.removesuffix(side).removesuffix("-back")
            heading = Heading(cell, meaning, heading.unit, side, class_, is_back, is_chosen=True)
        headings.append(heading)
    return headings


def _read_heading(cell: Cell, text: str) -> Heading:
    words, unit = split_heading(text)
    side = next((side for side, pattern in _SIDES.items() if pattern.search(words)), "")
    rest = " ".join((_SIDES[side].sub("", words) if side else words).split())
    unit = unit or split_heading(rest)[1] or UNIT_OF.get(rest, "")
    heading = Heading(cell, _HEADINGS.get(words) or _HEADINGS.get(rest, ""), unit, side)
    if heading.meaning == LENGTH and unit in ("km", "mi"):
        return replace(heading, meaning=DISTANCE)
    if side and (heading.meaning == KM or (not rest and unit in ("km", "mi", "m"))):
        return replace(heading, meaning=DISTANCE)
    if side and heading.meaning in (TRACK, TRACKS):
        return replace(heading, meaning=DOUBLE)
    if heading.meaning:
        return heading
    is_direction = _DIRECTION.fullmatch(rest) or _BACK.fullmatch(rest)
    if _RUN.search(rest) or is_direction or unit in ("min", "m:ss") or (side and unit == "s"):
        class_ = " ".join(_DIRECTION.sub("", _BACK.sub("", _RUN.sub("", rest))).split())
        return replace(heading, meaning=RUN, class_=class_, is_back=bool(_BACK.search(rest)))
    if unit in ("km", "mi") and not re.search(r"\d", rest):  # "Разъезд 5 км" is a station
        return replace(heading, meaning=DISTANCE)
    return replace(heading, meaning=SPEED if unit in ("km/h", "mph") else "")


def claims_times(sheet: Sheet, table: PrintedTable) -> bool:
    """Whether what looks like the times of trains is headed as part of a line table."""
    grid, header = table.panel.grid, find_header(sheet)
    meanings = {h.cell.column: h.meaning for h in header if h.meaning not in ("", IGNORE)}
    if grid.turned:
        rows = {row for place in table.places for row in place.rows}
        has_names = not {STATION, FROM}.isdisjoint(meanings.values())
        return has_names and 2 * len(rows & meanings.keys()) >= len(rows)
    # "Run 1" or "Down" may head a train. Running times are one fewer than the stations.
    named = [row for row in table.panel.body if grid.sign(row, table.panel.names).text]
    ends = named[:1] + named[-1:]
    claimed = [
        column
        for column in table.panel.timed
        if column in meanings
        and not (meanings[column] == RUN and all(any(grid.sign(row, column).times) for row in ends))
    ]
    has_numbers = any(train.id[:1].isdigit() for train in table.trains)
    return 2 * len(claimed) >= len(table.panel.timed) and not has_numbers
