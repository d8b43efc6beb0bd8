"""Small scenarios for the tests of pictures, pages and sheets."""

from meetpass.document.scenario import Scenario
from meetpass.model.conflicts import Conflict
from meetpass.model.times import format_clock
from meetpass.model.traffic import Wait

STATIONS = [{"name": "A", "km": 0}, {"name": "B", "km": 10, "tracks": 2}, {"name": "C", "km": 40}]
SCRIPTS = ["Böblingen", "Разъезд 5 км", "茶园"]
MARKUP = "</script><img src=x onerror=alert(1)>&amp;\"'$x^2$"
CAUSES = [Wait("Down", "B", 8 * 3600 + 600, 360, "for Up")]
HEAD_ON = Conflict("opposing", ("Down", "Up"), "B – C", 8 * 3600 + 600, "Down meets Up", 30, (1, 2))


def scenario(trains, stations=STATIONS, **keys):
    return Scenario.from_dict({"stations": stations, "trains": trains, **keys})


def wish(name, ready, origin="A", destination="C", **keys):
    return {"id": name, "from": origin, "to": destination, "ready": ready, "run": [10, 10], **keys}


def meet(**keys):
    """Down waits six minutes in the loop at B for Up."""
    down = [
        {"at": "A", "dep": "08:00"},
        {"at": "B", "arr": "08:10", "dep": "08:16", "track": "2"},
        {"at": "C", "arr": "08:26"},
    ]
    up = [
        {"at": "C", "dep": "08:05"},
        {"at": "B", "arr": "08:15", "dep": "08:15", "track": "1"},
        {"at": "A", "arr": "08:25"},
    ]
    trains = [
        wish("Down", "08:00", times=down, **{"class": "freight"}),
        wish("Up", "08:05", "C", "A", times=up, **{"class": "local"}),
    ]
    return scenario(trains, classes={"freight": {}, "local": {}}, **{"name": "Valley", **keys})


def head_on():
    """As wished, the two trains cross at 08:15, halfway between B and C."""
    return scenario([wish("Down", "08:00"), wish("Up", "08:10", "C", "A")])


def crowded():
    """Three stations within 200 m, with long names, and five trains two minutes apart."""
    names = [
        "Upper Marlborough Parkway",
        "Kingsbridge Road Junction West",
        "Kingsbridge Road Goods Yard",
        "Kingsbridge Road Junction East",
        "Saint Bartholomew-on-Sea Harbour",
    ]
    posts = zip(names, [0, 10, 10.1, 10.2, 50], [None, 2, 1, 3, None], strict=True)
    stations = [{"name": name, "km": km, "tracks": tracks} for name, km, tracks in posts]
    trains = [
        wish(f"Regional {n + 1}", f"08:{2 * n:02}", names[0], names[-1], run=[10, 0.2, 0.2, 40])
        for n in range(5)
    ]
    return scenario(trains, stations)


def named(names, train="T1", **keys):
    stations = [{"name": name} for name in names]
    return scenario([wish(train, "08:00", names[0], names[-1])], stations, **keys)


def regular(count, minutes_apart):
    """Trains in alternate directions from 06:00."""
    return scenario(
        [
            wish(f"T{n}", format_clock((360 + n * minutes_apart) * 60), *("AC", "CA")[n % 2])
            for n in range(count)
        ]
    )


def on_network(name, ready, origin, destination, **keys):
    return {"id": name, "from": origin, "to": destination, "ready": ready, "speed": 60, **keys}


def network(trains=None, **keys):
    """A main line, a branch and a chord. As wished, Out and In cross between Fir and Gum."""
    names = ["Alder", "Birch", "Cedar", "Damson", "Fir", "Gum"]
    lines = [
        {"name": "Main", "stations": names[:4], "km": [0, 10, 20, 30]},
        {"name": "Branch", "stations": ["Birch", "Fir", "Gum"], "km": [0, 5, 9]},
        {"name": "Chord", "stations": ["Fir", "Cedar"], "km": [0, 8]},
    ]
    trains = trains or [
        on_network("Out", "08:00", "Alder", "Gum"),
        on_network("In", "08:15", "Gum", "Birch"),
        on_network("Through", "08:30", "Damson", "Alder"),
    ]
    stations = [{"name": name, "tracks": 3} for name in names]
    return scenario(trains, stations, lines=lines, **keys)


def star(count):
    """Lines from one hub, each with a train. The last has two."""
    ends = [f"End {n}" for n in range(count)]
    lines = [
        {"name": f"Spoke {n}", "stations": ["Hub", end], "km": [0, 9]} for n, end in enumerate(ends)
    ]
    trains = [on_network(f"T{n}", "08:00", "Hub", end) for n, end in enumerate([*ends, ends[-1]])]
    return scenario(trains, [{"name": name} for name in ("Hub", *ends)], lines=lines)
