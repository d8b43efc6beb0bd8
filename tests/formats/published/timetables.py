"""Published timetables in a few words."""

from dataclasses import replace

from meetpass.checker import check_timetable
from meetpass.formats import ReadOptions, Source
from meetpass.formats.importers.published import (
    PublishedCall,
    PublishedStation,
    PublishedTimetable,
    PublishedTrain,
    to_scenario,
)
from meetpass.model.times import format_clock, parse_clock


def publish(names, *trains, resolution=None):
    """Each train is "id: A 08:00, B 08:10-08:12, C ~08:20, D". `~` marks a departure alone."""
    stations = tuple(PublishedStation(name) for name in names)
    return PublishedTimetable(
        stations=stations, trains=tuple(_train(t, names) for t in trains), resolution=resolution
    )


def on_map(places, *trains, for_passengers=False):
    """A network whose stations are at these (x, y) in km, or are only names."""
    published = publish(list(places), *trains)
    if isinstance(places, dict):
        stations = (PublishedStation(n, lat=y / 111, lon=x / 111) for n, (x, y) in places.items())
        published = replace(published, stations=tuple(stations))
    return replace(published, lines=(), for_passengers=for_passengers)


def lines(scenario):
    """Each line's one-letter stations as a word, from the lower end."""
    every = [line.stations for line in scenario.lines] or [[s.name for s in scenario.stations]]
    return sorted("".join(min(line, line[::-1])) for line in every)


def hourly(*trains, hours=3):
    return [train.replace("@", f"{hour:02}") for hour in range(8, 8 + hours) for train in trains]


def _train(text, names):
    id_, calls = text.split(": ")
    parts = (call.partition(" ") for call in calls.split(", "))
    return PublishedTrain(
        id_,
        tuple(_call(names.index(at), times, (id_, k)) for k, (at, _, times) in enumerate(parts)),
    )


def _call(station, text, key):
    times = [parse_clock(time) for time in text.lstrip("~").split("-") if time] or [None]
    return PublishedCall(station, None if "~" in text else times[0], times[-1], key=key)


def load(published, *, choose=False, **options):
    """The scenario, and its notes as one text."""
    notes = []
    source = Source("file", options=ReadOptions(**options), notify=notes.append)
    scenario = to_scenario(replace(published, lines=()) if choose else published, source)
    return scenario, "\n".join(notes)


def spell(train):
    """A train's times as `publish` takes them, with a star where they are estimated."""
    return ", ".join(
        f"{t.at} {'-'.join(map(format_clock, dict.fromkeys((t.comes, t.goes))))}{'*' * t.estimated}"
        for t in train.times
    )


def conflicts(scenario):
    return [(each.rule, each.at) for each in check_timetable(scenario.instance).conflicts]
