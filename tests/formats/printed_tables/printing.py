"""Generates a timetable and prints it in a random mixture of the usual conventions."""

import csv
import io
from itertools import zip_longest

NAMES = [
    *("Alder", "Birch Jn", "Cedar Halt", "St. Mary's", "Разъезд 5 км", "茶园", "Böblingen"),
    *("Elm / North", "Fir Pass", "Oslo S", "Pine (Low Level)", "Sal", "A Coruña", "Mile 12"),
]
ROLES = [("arr", "dep"), ("a", "d"), ("Ar", "Lv"), ("an", "ab"), ("приб.", "отпр."), ("着", "発")]
CLOCKS = [
    lambda h, m: f"{h % 24:02}:{m:02}",
    lambda h, m: f"{h}:{m:02}",
    lambda h, m: f"{h % 24}:{m:02}:00",
    lambda h, m: f"{h % 24}.{m:02}",
    lambda h, m: f"{h % 24:02}{m:02}",
    lambda h, m: f"{h % 24:02} {m:02}",
    lambda h, m: f"{h % 24}h{m:02}",
    lambda h, m: f"{(h - 1) % 12 + 1}:{m:02}{'AP'[h % 24 >= 12]}",
    lambda h, m: f"{(h - 1) % 12 + 1}.{m:02} {'ap'[h % 24 >= 12]}.m.",
    lambda h, m: f"{(h % 24 * 60 + m) / 1440:.9f}",
]


def generate(rng):
    """Station names, and each train's (arrival, departure) in minutes wherever it stops."""
    names = rng.sample(NAMES, rng.randint(3, 8))
    runs = [rng.randint(3, 25) for _ in names]
    trains = {}
    for direction, spell in ((1, rng.choice(("{}", "R {}", "#{}"))), (-1, "{}")):
        for count, start in enumerate(sorted(rng.sample(range(300, 1435), rng.randint(2, 6)))):
            way = list(range(len(names)))[::direction]
            if count and rng.random() < 0.3:
                way = rng.choice((way[1:], way[:-1]))
            time, calls = start, {}
            for station in way:
                is_end = station in (way[0], way[-1])
                if is_end or not count or rng.random() < 0.8:
                    calls[station] = (time, time := time + (0 if is_end else rng.randint(0, 6)))
                time += runs[station - (direction < 0)]
            trains[spell.format(1201 + 2 * count + (direction < 0))] = calls
    return names, trains


def print_table(names, trains, rng):
    clock, roles = rng.choice(CLOCKS), rng.choice(ROLES)
    style = rng.choice(("role column", "name once", "role in name", "two columns"))
    corner, mark = rng.choice(("", "Station", "Train")), rng.choice(("", "|", "...", "-", "→"))
    has_km = rng.random() < 0.4

    def cell(calls, station, k):
        way = list(calls)
        if station not in calls:
            return mark if min(way) < station < max(way) else ""
        return "" if station == way[-k] else clock(*divmod(calls[station][k], 60))

    def block(own, order):
        wide = style == "two columns"
        rows = [
            [corner, *["km"] * has_km, "", *(x for name in own for x in [name, ""][: 1 + wide])]
        ]
        rows += [["", *[""] * has_km, "", *roles * len(own)]] * wide
        for station in order:
            km = [f"{station * 7.15:.2f}"] * has_km
            times = [[cell(trains[name], station, k) for name in own] for k in (0, 1)]
            if wide:
                rows.append(
                    [names[station], *km, "", *(t for p in zip(*times, strict=True) for t in p)]
                )
                continue
            for k in (k for k in (0, 1) if station != order[-k]):
                name = (
                    names[station] if style != "name once" or not k or station == order[0] else ""
                )
                label = (
                    [f"{name} {roles[k]}", *km, ""]
                    if style == "role in name"
                    else [name, *km, roles[k]]
                )
                rows.append([*label, *times[k]])
        return rows

    order = list(range(len(names)))
    down = [name for name, calls in trains.items() if list(calls) == sorted(calls)]
    blocks = [block(down, order), block([n for n in trains if n not in down], order[::-1])]
    if rng.random() < 0.5:
        blocks = [turn(rows) for rows in blocks]
    if rng.random() < 0.3:
        rows = turn([*turn(blocks[0]), *[[]] * rng.randint(1, 2), *turn(blocks[1])])
    else:
        rows = [*blocks[0], *rng.choice(([], [[]], [[], ["Up trains"]])), *blocks[1]]
    rows = [*rng.choice(([], [["Valley line"], []], [["", "Valid from 1 May"]])), *rows]
    return to_csv(rows, rng.choice(",;\t"))


def turn(rows):
    return [list(row) for row in zip_longest(*rows, fillvalue="")]


def to_csv(rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()
