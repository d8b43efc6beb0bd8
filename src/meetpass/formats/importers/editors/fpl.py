"""jTrainGraph and FPLedit (.fpl), in the dialect for a line and in that for a network."""

import re
from collections.abc import Collection, Iterator, Sequence
from functools import partial

from meetpass.formats.importers.editors.copying import Editor
from meetpass.formats.importers.editors.document import Days, Document, Entry, Run, chain, clock_gap
from meetpass.formats.importers.editors.fpl_line import Layout, read_layout
from meetpass.formats.importers.editors.fpl_turns import is_copy, list_turns, qualify
from meetpass.formats.importers.editors.text import Edit, Text
from meetpass.formats.importers.editors.xml_tree import Element, parse_xml, set_attribute
from meetpass.formats.importers.published.wording import listed
from meetpass.formats.importers.weekdays import WEEKDAYS, choose_weekday
from meetpass.formats.source import Source
from meetpass.model.errors import InputError, Option, Place, phrase, plural, quote
from meetpass.model.times import DAY, format_clock, parse_clock

_ROOT = re.compile(r"<(?:!DOCTYPE\s+)?jTrainGraph_timetable\b")
_FIRST_WITH_SECONDS = "012"
_HUNDREDTHS = re.compile(r'(\d+:\d\d),(\d\d?)("?)')  # FPLedit spells five of them as ,5"
_NEAR_MIDNIGHT = 3 * 3600
_LINKED = (
    "linked trains have moved, and the editor works a linked train out from its parent, "
    "so dissolve their links there"
)
_SHUNTS = "shunting moves keep their old times, so review them"


def recognises(source: Source) -> bool:
    return source.start.startswith("<") and bool(_ROOT.search(source.start))


def _parse(source: Source) -> Document[Element]:
    text, root = parse_xml(source)
    layout = read_layout(root)
    every = root.within("trains", "ti", "ta", "tr")
    weekday = choose_weekday([(train.get("name"), _days(train)) for train in every], source)
    trains = [train for train in every if _days(train)[weekday] == "1"]
    runs = [_read_run(train, number, layout) for number, train in enumerate(trains, 1)]
    ids = qualify(every)
    positions = {ids[t.start]: k for k, t in enumerate(trains) if t.start in ids}
    turns = [t for t in root.within("transitions", "tra") if _days(t, "df")[weekday] == "1"]
    chain(runs, positions, list_turns(turns, every, ids))
    days_vary = len({_days(train) for train in every}) > 1
    _add_caveats(runs, trains, days_vary)
    if zero := [run.name for run in runs if any(0 in (e.arr, e.dep) for e in run.entries)]:
        source.note(
            f"00:00 is read as midnight in {listed(zero)}, though FPLedit takes it for no time. "
            "Write 24:00 there, or leave it empty."
        )
    others = [train for train in every if _days(train)[weekday] == "0"]
    runs += [_read_run(train, number, layout) for number, train in enumerate(others, len(runs) + 1)]
    for run, train in zip(runs, trains + others, strict=True):
        run.days = Days(*(_days(train)[(weekday + step) % 7] == "1" for step in (-1, 0, 1)))
    starts = {run.entries[0].place.start for run in runs if run.entries and not all(run.days)}
    times = (time or 0 for run in runs for e in run.entries for time in (e.arr, e.dep))
    return Document(
        name=root.get("name"),
        source="A jTrainGraph or FPLedit file" + f", {WEEKDAYS[weekday]}" * days_vary,
        stations=layout.stations,
        runs=runs,
        lines=layout.lines,
        holds_seconds=root.get("version") == _FIRST_WITH_SECONDS or any(t % 60 for t in times),
        rewrite=partial(_rewrite, text, starts),
    )


def _days(element: Element, attribute: str = "d") -> str:
    """Seven flags from Monday."""
    if not re.fullmatch("[01]{7}", days := element.get(attribute) or "1111111"):
        raise InputError(
            f"`{attribute}` is {quote(days)}, which is not running days.",
            place=Place(f"line {element.line}"),
            fix='Write seven flags from Monday, such as "1111100".',
        )
    return days


def _read_run(train: Element, number: int, layout: Layout) -> Run[Element]:
    name = train.get("name") or f"Train {number}"
    calls, times, entries = _list_calls(train, name, layout), [], []
    for call, station in calls:
        where = f"train {quote(name)}, at {quote(layout.stations[station].name)}"
        times += [_read_time(call, attribute, where) for attribute in "ad"]
    if 0 in times and not _runs_at_midnight(times):
        times = [time or None for time in times]
    for (call, station), arr, dep in zip(calls, times[::2], times[1::2], strict=True):
        track = call.get("at") or call.get("dt")
        entries.append(Entry(station, arr, dep, (arr, dep) != (None, None), call, track))
    # An empty call is a pass between two times, and is not on the run outside them.
    timed = [k for k, entry in enumerate(entries) if entry.is_timed]
    return Run(name, entries[timed[0] : timed[-1] + 1] if timed else [])


def _runs_at_midnight(times: Sequence[int | None]) -> bool:
    """FPLedit takes 00:00 for no time, but other programs write it for midnight.

    It is that only in a train that leaves other times empty, and where it fits those around it.
    """
    given = [time for time in times if time is not None]
    first, end = given.index(0), len(given) - given[::-1].index(0)
    gaps = [-time % DAY for time in given[:first][-1:]] + [time % DAY for time in given[end:][:1]]
    fits = not any(given[first:end]) and max(gaps, default=DAY) <= _NEAR_MIDNIGHT
    return fits and None in times and end - first <= 2


def _list_calls(train: Element, name: str, layout: Layout) -> list[tuple[Element, int]]:
    """Each `t` with its station, in running order."""
    calls = train.all("t")
    if layout.ids is None:
        if calls and len(calls) != len(layout.stations):
            raise InputError(
                f"it has {plural(len(calls), 'call')} (`t`) for {len(layout.stations):,} stations.",
                place=Place(f"line {train.line}, train {quote(name)}"),
                fix="Give it one for each.",
            )
        pairs = [(call, station) for station, call in enumerate(calls)]
        return pairs[::-1] if train.tag == "ta" else pairs
    for call in calls:
        if call.get("fpl-id") not in layout.ids:
            raise InputError(
                f"no station has the `fpl-id` {quote(call.get('fpl-id'))}.",
                place=Place(f"line {call.line}, train {quote(name)}"),
                fix="Give that of a `sta`.",
            )
    return [(call, layout.ids[call.get("fpl-id")]) for call in calls]


def _read_time(call: Element, attribute: str, where: str) -> int | None:
    try:
        if match := _HUNDREDTHS.fullmatch(call.get(attribute)):
            hundredths = int(match[2] if match[3] else match[2].ljust(2, "0"))
            return parse_clock(match[1]) + round(hundredths * 0.6)
        return parse_clock(call.get(attribute)) if call.get(attribute) else None
    except InputError as error:
        raise error.within(Place(f"line {call.line}, {where}")) from None


def _add_caveats(runs: Sequence[Run[Element]], trains: Sequence[Element], days_vary: bool) -> None:
    for run, train in zip(runs, trains, strict=True):
        if train.all("tl") or is_copy(train):
            run.caveats.append(_LINKED)
        if train.within("t", "shMove"):
            run.caveats.append(_SHUNTS)
        if days_vary and _days(train).count("1") > 1:
            run.caveats.append(
                phrase("the new times hold on other days too, so check those with ", Option("day"))
            )


def _rewrite(text: Text, starts: Collection[int], entries: Sequence[Entry[Element]]) -> bytes:
    """``starts`` are the first calls of the trains that do not run every day."""
    return text.edited(edit for e in entries for edit in _edit(text, e, e.place.start in starts))


def _edit(text: Text, entry: Entry[Element], sets_the_day: bool) -> Iterator[Edit]:
    for attribute, time in (("a", entry.arr), ("d", entry.dep)):
        old = _read_time(entry.place, attribute, "") or 0
        if time is None or (old and (time - old) % DAY == 0):
            continue
        time %= DAY
        # FPLedit takes 00:00 for no time, and a train that now leaves after it keeps its weekday.
        is_late = (old >= DAY or sets_the_day) and old + clock_gap(old, time) >= DAY
        time += DAY * (is_late or time == 0)
        yield set_attribute(text, entry.place, attribute, format_clock(time))


_EDITOR = Editor("jTrainGraph or FPLedit (.fpl)", recognises, _parse)
read, check, write = _EDITOR.read, _EDITOR.check, _EDITOR.write
