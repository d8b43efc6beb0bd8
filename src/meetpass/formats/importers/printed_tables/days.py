"""The marks above trains that say on which days they run."""

import re
from collections.abc import Sequence

from meetpass.formats.importers.printed_tables.runs import Run
from meetpass.formats.importers.published.wording import listed
from meetpass.formats.importers.weekdays import WEEKDAYS, choose_weekday
from meetpass.formats.source import Source
from meetpass.formats.tables.sheet import fold
from meetpass.model.errors import InputError, Option, quote

_LETTERS = ("m", "t", "w", "th", "f", "s", "su")  # before O for "only" or X for "excepted"
_LETTER = re.compile("th|su|[mtwfs]")
_DAYS = {
    **{day.lower()[:n]: [k] for k, day in enumerate(WEEKDAYS) for n in range(2, len(day) + 1)},
    **{"di": [1], "mi": [2], "do": [3], "so": [6], "休日": [6]},
    **dict.fromkeys(("weekday", "平日", "раб"), range(5)),
    **dict.fromkeys(("weekend", "土休日", "вых"), (5, 6)),
    **dict.fromkeys(("daily", "täglich", "毎日", "ежедневно"), range(7)),
}


def keep_one_day(runs: list[Run], source: Source) -> list[Run]:
    """Trains of different days never meet. One whose mark is not understood stays."""
    marks = {run.train.days: _read_mark(run.train.days) for run in runs}
    if len(marks) < 2:
        return runs
    if unknown := [quote(mark) for mark, days in marks.items() if mark and not days]:
        source.note(
            f"its trains run on different days, but those marked {listed(unknown, 6)} are read as "
            "running on all. Remove any that do not."
        )
    flags = {m: "".join("01"[k in d or not d] for k in range(7)) for m, d in marks.items()}
    trains = [(r.train.id or r.moments[0].cell.place, flags[r.train.days]) for r in runs]
    named = listed((quote(mark) for mark in marks if mark), 6)
    weekday = choose_weekday([(str(name), days) for name, days in trains], source, f" ({named})")
    if not (kept := [run for run in runs if flags[run.train.days][weekday] == "1"]):
        raise InputError(
            f"no train runs on {WEEKDAYS[weekday]}.", fix=("Choose another ", Option("day"), ".")
        )
    return kept


def _read_mark(mark: str) -> set[int]:
    """The weekdays from Monday as 0, or none if it is not understood."""
    text = fold(mark)
    if re.fullmatch(f"(?:{_LETTER.pattern}){{1,6}}[ox]", text) and mark not in ("Mo", "So"):
        days = {_LETTERS.index(letter) for letter in _LETTER.findall(text[:-1])}
        return days if text[-1] == "o" else set(range(6)) - days
    found: list[int] = []
    is_range = False
    for word in re.findall(r"[-–]|\w+", text):
        own: Sequence[int] = _DAYS.get(word) or _DAYS.get(word.removesuffix("s"), ())
        if not own and word not in ("-", "–", "to", "and", "only"):
            return set()
        if own and is_range and found:
            own = [(found[-1] + step) % 7 for step in range((own[0] - found[-1]) % 7 + 1)]
        found += own
        is_range = word in ("-", "–", "to")
    return set(found)
