"""Which services run on which day."""

import datetime
from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import NamedTuple

from meetpass.formats.importers.gtfs.files import Files
from meetpass.model.errors import Choice, InputError, Option, quote
from meetpass.model.times import parse_date

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
DAYS_BACK = 3  # a trip may still be running this many days after its own

_read_date = lru_cache(maxsize=2**12)(parse_date)


class _Period(NamedTuple):
    """Days are ordinals."""

    weekdays: tuple[bool, ...]
    start: int
    end: int

    def has(self, day: int) -> bool:
        return self.start <= day <= self.end and self.weekdays[(day - 1) % 7]


class Calendar:
    def __init__(self, files: Files) -> None:
        self.files = files
        self.periods: dict[str, list[_Period]] = defaultdict(list)
        if not files.has("calendar.txt") and not files.has("calendar_dates.txt"):
            raise InputError(
                "the feed has neither calendar.txt nor calendar_dates.txt, so its trips run on "
                "no day.",
                fix="Fetch it again.",
            )
        if files.has("calendar.txt"):
            columns = f"service_id start_date end_date {' '.join(WEEKDAYS)}"
            with files.rows("calendar.txt", columns) as rows:
                for service, start, end, *flags in rows:
                    weekdays = tuple(_is_one(flag, "a weekday", "0") for flag in flags)
                    span = (_read_date(start).toordinal(), _read_date(end).toordinal())
                    self.periods[service.strip()].append(_Period(weekdays, *span))

    def _exceptions(self) -> Iterator[tuple[str, int, bool]]:
        """A service, a day, and whether it runs then. There may be too many to keep."""
        if self.files.has("calendar_dates.txt"):
            with self.files.rows("calendar_dates.txt", "service_id date exception_type") as rows:
                for service, date, kind in rows:
                    runs = _is_one(kind, "exception_type", "2")
                    yield service.strip(), _read_date(date).toordinal(), runs

    def running(self, date: datetime.date) -> dict[str, tuple[int, ...]]:
        """For each service, how many days before ``date`` it runs: 0 is the day itself."""
        today, backs = date.toordinal(), range(DAYS_BACK + 1)
        found = defaultdict(set)
        for service, periods in self.periods.items():
            found[service] = {b for b in backs if any(p.has(today - b) for p in periods)}
        for service, day, runs in self._exceptions():
            if today - day in backs:
                (found[service].add if runs else found[service].discard)(today - day)
        return {service: tuple(sorted(days)) for service, days in found.items() if days}

    def survey(self, services: Collection[str]) -> tuple[str, datetime.date | None, list[Choice]]:
        """The days of these services in words, and one to stand for all if they are all alike."""
        days: set[int] = set()
        removed: set[int] = set()
        digests = {service: hash(tuple(self.periods.get(service, ()))) for service in services}
        for service, day, runs in self._exceptions():
            if service in digests:
                digests[service] += hash((day, runs))
                (days if runs else removed).add(day)
        is_alike = len(set(digests.values())) == 1
        for period in {p for service in services for p in self.periods.get(service, ())}:
            every = range(period.start, period.end + 1)
            days.update(day for day in (*every[:14], *every[-7:]) if period.has(day))
        if not (dates := sorted(days - removed if is_alike else days)):
            return "on no day", None, []
        first, last = (datetime.date.fromordinal(day) for day in (dates[0], dates[-1]))
        # Where it can, it takes a day that the night trains of the day before run into.
        typical = next((day for day in dates[:7] if day - 1 in dates[:7]), dates[0])
        words = f"on {first}" if first == last else f"from {first} to {last}"
        span = {last: "the last day", first: "the first day"}
        choices = [Choice(Option("date", str(day)), span[day]) for day in sorted(span)]
        return words, datetime.date.fromordinal(typical) if is_alike else None, choices


def _is_one(text: str, what: str, otherwise: str) -> bool:
    if text.strip() not in ("1", otherwise):
        raise InputError(f"{what} is {quote(text)}.", fix=f"Write 1 or {otherwise}.")
    return text.strip() == "1"
