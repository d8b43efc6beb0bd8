"""Small files in each editor's format, on the line A, B, C with 10 minutes a section."""

import json
import re

from meetpass import api
from meetpass.checker import check_timetable
from meetpass.cli.flags import as_flag
from meetpass.formats import ReadOptions, Source, WriteOptions, read_file, render
from meetpass.model.errors import spell
from meetpass.model.times import format_clock

FORMATS = ("oud", "oud2", "fpl", "network", "qetrc")
# With a crossing margin of 3 minutes, one of them has to be 3 minutes later.
MEET = {"D1": "A 08:00, B 08:10, C 08:20", "U1": "C 08:00, B 08:10, A 08:20"}


def oud(down=(), up=(), stations="ABC", version="OuDia.1.02", more=""):
    """Trains are pairs of a number and an `EkiJikoku`."""
    rows = "".join(f"Eki.\nEkimei={name}\n.\n" for name in stations)
    return (
        f"FileType={version}\nRosen.\nRosenmei=Line L\n{rows}"
        f"Ressyasyubetsu.\nSyubetsumei=local\n.\n{dia('Weekdays', down, up)}{more}"
        "Comment=It ends in a dot.\n.\nDispProp.\nUnknown=1\n.\n"
    )


def dia(name, down=(), up=()):
    def block(direction, trains):
        ressya = "Ressya.\nSyubetsu=0\nRessyabangou={}\nEkiJikoku={}\n.\n"
        return f"{direction}.\n{''.join(ressya.format(*train) for train in trains)}.\n"

    return f"Dia.\nDiaName={name}\n{block('Kudari', down)}{block('Nobori', up)}.\n"


def fpl(stations, trains, version="012", more=""):
    return (
        f'<?xml version="1.0"?>\n<jTrainGraph_timetable version="{version}" name="Line L">\n'
        f"<!-- d='08:00' -->\n<stations>\n{stations}</stations>\n<trains>\n{trains}</trains>\n"
        f"{more}</jTrainGraph_timetable>\n"
    )


def qetrc(trains, stations="ABC", **more):
    """The document, to be changed or given to ``json.dumps``."""
    line = [{"zhanming": name, "licheng": 10 * k} for k, name in enumerate(stations)]
    rows = {
        id_: [{"zhanming": at, "ddsj": full(a), "cfsj": full(d)} for at, a, d in calls(text)]
        for id_, text in trains.items()
    }
    listed = [{"checi": [id_, "", ""], "timetable": rows[id_]} for id_ in trains]
    return {"line": {"name": "Line L", "stations": line}, "trains": listed, **more}


def full(clock):
    return f"{clock}:00"[:8]


def calls(text):
    """From text such as "A 08:00, B 08:10-08:12, C 08:20"."""
    pairs = (call.rsplit(" ", 1) for call in text.split(", "))
    return [(at, times.split("-")[0], times.split("-")[-1]) for at, times in pairs]


def build(kind, trains, stations="ABC"):
    """The text of a file of that kind."""
    if kind == "qetrc":
        return json.dumps(qetrc(trains, stations), ensure_ascii=False, indent=1)
    runs = []
    for id_, text in trains.items():
        own = calls(text)
        times = {at: ("" if a == d else a, d) for at, a, d in own}
        times[own[-1][0]] = (own[-1][1], "")
        runs.append((id_, stations.index(own[0][0]) < stations.index(own[-1][0]), times))
    return (_build_oud if kind.startswith("oud") else _build_fpl)(kind, runs, list(stations))


def _build_oud(kind, runs, stations):
    def cell(a, d):
        a, d = (re.sub("^0|:", "", time) for time in (a, d))
        return f"1;{a}{'/' * bool(a)}{d}" + "$0" * (kind == "oud2")

    def cells(times, way):
        timed = [k for k, at in enumerate(way) if at in times]
        for k, at in enumerate(way):
            yield cell(*times[at]) if at in times else "2" * (timed[0] < k < timed[-1])

    down, up = (
        [
            (id_, ",".join(cells(times, stations[::step])))
            for id_, is_down, times in runs
            if is_down == (step > 0)
        ]
        for step in (1, -1)
    )
    return oud(down, up, stations, "OuDia.1.02" if kind == "oud" else "OuDiaSecond.1.14")


def _build_fpl(kind, runs, stations):
    trains = ""
    for id_, is_down, times in runs:
        tag = "tr" if kind == "network" else "ti" if is_down else "ta"
        way = stations if is_down or kind == "fpl" else stations[::-1]
        t = '<t fpl-id="{}" a="{}" d="{}"/>\n'
        rows = "".join(t.format(stations.index(at), *times.get(at, ("", ""))) for at in way)
        trains += f'<{tag} name="{id_}" id="{id_}" d="1111111">\n{rows}</{tag}>\n'
    km = 'km="0:{0}" fpl-id="{1}"' if kind == "network" else 'kml="{0}" kmr="{0}"'
    line = "".join(f'<sta name="{n}" {km.format(10 * k, k)}/>\n' for k, n in enumerate(stations))
    return fpl(line, trains, "101" if kind == "network" else "012")


def source(data, notes=None, **options):
    data = json.dumps(data) if isinstance(data, dict) else data
    data = data.encode() if isinstance(data, str) else data
    notify = None if notes is None else notes.append
    return Source.from_bytes("in", data, ReadOptions(**options), notify)


def read(data, notes=None, **options):
    return read_file(source(data, notes, **options))


def write(timetable, kind, notes=None, original=None):
    heard = [] if notes is None else notes
    options = WriteOptions(
        original=original, notify=lambda note: heard.append(spell(note, as_flag))
    )
    return render(timetable, "fpl" if kind == "network" else kind, options)


def solve(scenario):
    return api.solve(scenario, work=300, workers=1)


def conflicts(scenario):
    return check_timetable(scenario.instance).conflicts


def show(scenario):
    """Each train's times, as ``build`` takes them."""

    def call(timing):
        times = dict.fromkeys(map(format_clock, (timing.comes, timing.goes)))
        return f"{timing.at} {'-'.join(times)}"

    return {train.id: ", ".join(map(call, train.times)) for train in scenario.trains}


def retimed(scenario, **trains):
    """The scenario with other times for some trains, as a timetable that has been edited."""
    document = scenario.to_dict()
    for train in document["trains"]:
        if train["id"] in trains:
            times = [{"at": at, "arr": a, "dep": d} for at, a, d in calls(trains[train["id"]])]
            del times[0]["arr"], times[-1]["dep"]
            train["times"] = times
    return type(scenario).from_dict(document)


def rewrite(kind, data, trains, notes=None, **options):
    """The file's text with these times written into it."""
    timetable = retimed(read(data, **options), **trains)
    return write(timetable, kind, notes, source(data, **options)).decode()
