"""Records what the release 07439a8 does. Run it with a built checkout of that commit:

    PYTHONPATH=RELEASE/src:RELEASE:. .venv/bin/python tests/release/record.py

The inputs are stored beside the answers, so the generators may change.
"""

import dataclasses
import inspect
import json
import shutil
import threading
import typing
import warnings
from importlib import import_module

import meetpass
from tests.formats import samples
from tests.formats.editors import files as editors
from tests.generate import random_scenario
from tests.periodic_oracle import crowded_pattern, random_pattern
from tests.release import observe, surface
from tests.release.observe import FILES, RECORDED, clock

EXAMPLES = ("starter", "valley", "buzau", "hourly", "siding")
STUDIED = ("valley", "buzau", *(f"day {seed}" for seed in range(10)))
SHELF = """async () => {
  const { listWorks, fetchWork } = await import("/static/shelf.js"), [title] = await listWorks();
  return { title, work: await fetchWork(title.id) };
}"""


def save(name, entries):
    """An entry a line, so that a change shows which."""
    compact = {"ensure_ascii": False, "separators": (",", ":")}
    lines = (f"{json.dumps(key)}:{json.dumps(value, **compact)}" for key, value in entries.items())
    (RECORDED / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def without_limits(scenario):
    data = scenario.to_dict()
    for entry in (*data["trains"], *data["classes"].values()):
        entry.pop("not_after", None)
        entry.pop("max_wait", None)
    return meetpass.Scenario.from_dict(data)


def list_scenarios():
    for name in EXAMPLES:
        yield name, meetpass.example(name), 5_000
    for seed in range(48):
        yield f"line {seed}", random_scenario(seed), 2_000
    for seed in range(300, 600):
        if "reason" in observe.solved(scenario := random_scenario(seed), {"work": 2_000}):
            yield f"impossible {seed}", scenario, 2_000
    for seed in range(10):
        day = random_scenario(100 + seed, 6, stations=5, objective="delay", fixed=seed > 7)
        yield f"day {seed}", without_limits(day), 2_000
    for seed, objective in enumerate(("delay", "tardiness", "makespan")):
        large = random_scenario(200 + seed, 24, stations=8, objective=objective, fixed=False)
        yield f"large {seed}", without_limits(large), 6_000
    for seed in range(6):
        yield f"pattern {seed}", random_pattern(seed), 5_000
        yield f"free pattern {seed}", random_pattern(10 + seed, free=True), 5_000
        yield f"fixed pattern {seed}", random_pattern(20 + seed, fixed=True), 5_000
        yield f"crowded pattern {seed}", crowded_pattern(seed), 5_000


def list_questions(name, data, stored):
    if "period" in data:
        yield "expand", {"start": "06:00", "end": "08:00"}
    if name == "hourly":
        yield "capacity", {"work": 300, "workers": 1}
        yield "loops", {"work": 300, "workers": 1, "runs": 1}
    if name not in STUDIED:
        return
    limits = {"work": 300, "workers": 1, "seed": 1}
    (first, calls), (last, _) = stored[0], stored[-1]
    start = calls[0][2]
    hour = [clock(start), clock(start + 3600)]
    stretch = [calls[0][0], calls[1][0], clock(start + 300), clock(start + 1800)]
    yield "replan", {"late": {first: 12}, **limits}
    yield "replan", {"now": clock(start + 240), "closed": [stretch], "cancel": [last], **limits}
    yield "insert", {"like": first, "depart": hour, "paths": 2, **limits}
    brief = [clock(start), clock(start + 120)]
    yield "insert", {"like": last, "depart": brief, "paths": 1, "move": True, **limits}
    yield "capacity", {"window": hour, "maintenance": "2h", "group": 3, **limits}
    yield "stress", {"days": 4, "share": 0.5, **limits, "work": 100}
    if name != "buzau":
        yield "loops", {"runs": 2, "build": ["loop", "lengthen", "double"], **limits, "work": 100}


def record_answers():
    scenarios, solves, events, conflicts, studies = {}, {}, {}, {}, {}
    for seed, (name, scenario, work) in enumerate(list_scenarios()):
        data = scenarios[name] = scenario.to_dict()
        limits = {"work": work, "seed": seed % 3}
        solves[name] = {"limits": limits, **observe.solved(data, limits)}
        conflicts[name] = {"wished": observe.checked(data)} if "large" not in name else {}
        if stored := solves[name].get("times"):
            timetable = observe.with_times(data, stored)
            events[name] = observe.events(timetable)
            conflicts[name]["solved"] = observe.checked(timetable)
            broken = observe.with_times(data, observe.disturbed(stored))
            conflicts[name]["disturbed"] = observe.checked(broken)
            for n, (study, arguments) in enumerate(list_questions(name, data, stored)):
                answer = observe.studied(study, timetable, arguments)
                entry = {"case": name, "arguments": arguments, "answer": answer}
                studies.setdefault(study, {})[f"{name}, {n}"] = entry
    tables = {"scenarios": scenarios, "solves": solves, "events": events, "conflicts": conflicts}
    for name, entries in (tables | studies).items():
        save(name, entries)


def reachable(hint, found):
    """Add the package's classes that a caller can get hold of through ``hint``."""
    for inner in typing.get_args(hint):
        reachable(inner, found)
    if dataclasses.is_dataclass(hint) and hint not in found:
        found.append(hint)
        for name, inner in typing.get_type_hints(hint).items():
            if not name.startswith("_"):
                reachable(inner, found)


def record_surface():
    from meetpass.solver.options import Options
    from meetpass.two_station import decompose

    public = {f"meetpass.{name}": getattr(meetpass, name) for name in meetpass.__all__}
    classes = []
    for each in (*public.values(), Options):
        reachable(each, classes)
    public |= {f"{e.__module__}.{e.__name__}": e for e in (*public.values(), *classes)}
    for module, names in meetpass._HOMES.items():
        home = import_module(f"meetpass.{module}")
        public |= {f"{home.__name__}.{name}": getattr(home, name) for name in names}
    public["meetpass.two_station.decompose"] = decompose
    names = {}
    for path, each in sorted(public.items()):
        names[path] = {}
        is_answer = ".studies." in each.__module__  # a caller reads these, and builds none
        if not is_answer and each is not meetpass.InputError:
            names[path]["parameters"] = surface.parameters(each)
        if inspect.isclass(each):
            inner = {"line", "journeys"} if issubclass(each, meetpass.Scenario) else set()
            names[path]["attributes"] = sorted(set(surface.attributes(each)) - inner)
    save("names", names)
    save("commands", surface.commands())
    save("routes", surface.routes())


def record_files():
    shutil.rmtree(FILES)
    FILES.mkdir()
    valley, hourly = (meetpass.solve(meetpass.example(n), work=5000) for n in ("valley", "hourly"))
    everything = samples.with_everything()
    for name, timetable in {"valley": valley, "hourly": hourly, "every-key": everything}.items():
        for extension in ("json", "toml", "xlsx", "csv"):
            meetpass.write(timetable, FILES / f"{name}.{extension}")
        meetpass.write(timetable, FILES / f"{name}-tables.zip", to="tables")
    mapped = valley.to_dict()
    mapped["gtfs"] = {"agency": "Valley Railway", "url": "https://example.org", "timezone": "UTC"}
    mapped["gtfs"] |= {"start": "2026-05-01", "end": "2026-05-01"}
    for station in mapped["stations"]:
        station.update(lat=50 + station["km"] / 111, lon=10)
    for name in ("valley-gtfs.zip", "valley-mapped.xlsx", "valley-mapped.toml"):
        meetpass.convert(mapped, FILES / name)
    for kind, extension in {"oud": "oud", "oud2": "oud2", "fpl": "fpl", "qetrc": "pyetgr"}.items():
        path = FILES / f"meet.{extension}"
        path.write_text(editors.build(kind, editors.MEET), encoding="utf-8")
        meetpass.write(meetpass.solve(meetpass.read(path, crossing=3), work=300), path)
    (FILES / "problem.json").write_text(json.dumps(samples.DISPLIB))
    meetpass.convert(FILES / "problem.json", FILES / "problem.json")
    meetpass.write(meetpass.solve(FILES / "problem.json", work=300), FILES / "solution.json")
    save("files", {path.name: observe.opened(path) for path in sorted(FILES.iterdir())})


def record_page():
    """What the browser keeps of a file that `meetpass serve` was given, edited and solved."""
    from playwright.sync_api import sync_playwright

    from meetpass.web.server import Server, listen
    from meetpass.web.uploads import Upload
    from tests.web.planner import Planner

    server, listener = Server([Upload("meet.oud", (FILES / "meet.oud").read_bytes())]), listen(0)
    threading.Thread(target=server.run_on, args=(listener,), daemon=True).start()
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        planner = Planner(page, f"http://127.0.0.1:{listener.getsockname()[1]}/")
        planner.type("trains/0/ready", "08:07")
        planner.solve()
        oud = planner.download("oud").decode()
        save("page", page.evaluate(SHELF) | {"oud": oud})
    server.should_exit = True


if __name__ == "__main__":
    warnings.simplefilter("ignore", UserWarning)
    record_answers()
    record_surface()
    record_files()
    record_page()
