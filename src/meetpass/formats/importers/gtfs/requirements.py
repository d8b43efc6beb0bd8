"""What GTFS needs of a scenario. Nothing is made up in its place."""

import re
import zoneinfo
from collections.abc import Iterator

from meetpass.document.entries import Feed
from meetpass.document.scenario import Scenario
from meetpass.formats.importers.gtfs.days import WEEKDAYS
from meetpass.formats.importers.published.wording import listed
from meetpass.model.errors import (
    InputError,
    Key,
    joined,
    phrase,
    quote,
    suggest,
)

_EXAMPLES = {
    "agency": "Valley Railway",
    "url": "https://example.org",
    "timezone": "Europe/London",
    "start": "2026-05-01",
    "end": "2026-09-30",
}
_URL = re.compile(r"https?://[^\s/.]+\.[^\s/]+(/\S*)?", re.IGNORECASE)


def require_facts(scenario: Scenario) -> Feed:
    """The scenario's ``gtfs``, or one ``InputError`` that asks for all that is missing."""
    feed = scenario.gtfs or Feed()
    if wants := [*_list_missing(scenario, feed), *_list_wrong(feed)]:
        raise InputError(
            joined("\n  - ", ["a GTFS feed needs more than the scenario has:", *wants])
        )
    return feed


def list_weekdays(feed: Feed) -> list[bool]:
    days = WEEKDAYS if feed.days is None else [_find_day(day) for day in feed.days]
    return [day in days for day in WEEKDAYS]


def _find_day(word: str) -> str | None:
    return next((day for day in WEEKDAYS if word.lower() in (day, day[:3])), None)


def _list_missing(scenario: Scenario, feed: Feed) -> Iterator[str]:
    if not scenario.trains:
        yield "at least one train."
    if keys := [key for key in _EXAMPLES if not str(getattr(feed, key) or "").strip()]:
        pairs = ", ".join(f'{key} = "{_EXAMPLES[key]}"' for key in keys)
        yield phrase(
            "who runs the trains, and when. Give your own values in ",
            Key("gtfs", "{ " + pairs + " }"),
        )
    served = {
        call.station
        for journey in scenario.instance.journeys
        for call in journey.calls
        if call.booked
    }
    stations = (scenario.stations[position] for position in sorted(served))
    if unmapped := [s.name for s in stations if s.lat is None or s.lon is None]:
        yield phrase(
            Key("lat"),
            " and ",
            Key("lon"),
            f" for each station where trains stop: {listed(map(quote, unmapped))}.",
        )


def _list_wrong(feed: Feed) -> Iterator[str]:
    if feed.url and not _URL.fullmatch(feed.url):
        yield f"gtfs, url: a whole address that starts with https://, not {quote(feed.url)}."
    zones = zoneinfo.available_timezones()  # none, on a system without the database
    if feed.timezone and zones and feed.timezone not in zones:
        advice = suggest(feed.timezone, sorted(zones))
        advice = advice if advice.startswith("Did") else 'Write one such as "Europe/London".'
        yield f"gtfs, timezone: a known zone, not {quote(feed.timezone)}. {advice}"
    if unknown := [day for day in feed.days or () if not _find_day(day)]:
        yield f'gtfs, days: days of the week such as "mon" or "monday", not {quote(unknown[0])}.'
    elif feed.start and feed.end:
        days, weekdays = (
            range(feed.start.toordinal(), feed.end.toordinal() + 1),
            list_weekdays(feed),
        )
        if not any(weekdays[(day - 1) % 7] for day in days[:7]):
            yield f"gtfs: a day on which trains run. There is none from {feed.start} to {feed.end}."
