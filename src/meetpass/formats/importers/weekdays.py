"""Chooses the weekday to read, where a file's trains run on different ones."""

from collections.abc import Sequence

from meetpass.formats.importers.published.wording import listed
from meetpass.formats.source import Source
from meetpass.model.errors import InputError, Option, phrase, quote, suggest

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


def choose_weekday(trains: Sequence[tuple[str, str]], source: Source, marks: str = "") -> int:
    """Each train is its name and seven flags from Monday. ``marks`` are the file's own for them."""
    if (day := source.options.day) is not None:
        word = day.strip().title()
        if len(found := [k for k, name in enumerate(WEEKDAYS) if name.startswith(word)]) != 1:
            raise InputError(f"there is no weekday {quote(day)}.", fix=suggest(day, WEEKDAYS))
        return found[0]
    busiest = max(range(7), key=lambda weekday: sum(days[weekday] == "1" for _, days in trains))
    if len({days for _, days in trains}) > 1:
        others = [name for name, days in trains if days[busiest] == "0"]
        source.note(
            phrase(
                f"its trains run on different days{marks}. {WEEKDAYS[busiest]}, which has the "
                f"most, was read{f', without {listed(others)}' if others else ''}. Choose another "
                "with ",
                Option("day"),
                ".",
            )
        )
    return busiest
