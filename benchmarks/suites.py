"""Each suite measures one claim of docs/benchmarks.md, and prints its table."""

import json
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import meetpass
from benchmarks.cases import DATA, Case, displib, gap, lines, print_table, proved_cases, repeated
from benchmarks.plot import plot_quality
from meetpass.cli.views.moves import list_moves
from meetpass.model.objectives import value_of

Row = Sequence[object]


def small() -> None:
    """Cases with a known optimum, or known to have no timetable."""

    def row(name: str) -> Row:
        cases, right, seconds = proved_cases(name), 0, []
        for case in cases:
            start = time.perf_counter()
            try:
                result = meetpass.solve(case["scenario"], time_limit=5)
                right += result.status == "optimal" and abs(result.value - case["optimum"]) < 0.01
            except meetpass.NoTimetableError as error:
                right += error.proved and case.get("optimum") is None
            seconds.append(time.perf_counter() - start)
        return name, len(cases), right, statistics.median(seconds), max(seconds)

    header = ["set", "cases", "right and proved", "median s", "slowest s"]
    print_table("Small cases", header, map(row, ["small", "siding", "infeasible", "networks"]))


def quick() -> None:
    """The lines, in the default ten seconds."""
    _print_solves("Lines in 10 s", lines(), 10)


def proofs() -> None:
    """The lines that can be proved, given the time."""
    _print_solves("Proofs", lines("regional-16"), 60)


def command() -> None:
    """DISPLIB's nor1 to nor3 in one second and through the whole command, and the start-up."""

    def row(case: Case) -> Row:
        with tempfile.TemporaryDirectory() as folder:
            output = Path(folder, "solution.json")
            seconds, said = _run("solve", case.path, "--time-limit", "2", "-o", output)
            value = json.loads(output.read_bytes())["objective_value"]
        result, solving = _timed(case.read(), time_limit=1)
        proved = "optimal" in said and result.status == "optimal" and result.value == value
        return case.name, case.trains, value, case.excess(value), proved, solving, seconds

    header = ["instance", "trains", "value", "over the optimum", "proved", "solve, s", "command, s"]
    print_table("DISPLIB", header, map(row, displib("nor1", "nor2", "nor3")))
    times = [_run("--help")[0] for _ in range(10)]
    print_table("Start", ["median s", "slowest s"], [[statistics.median(times), max(times)]])


def networks() -> None:
    """The generated networks, in twenty seconds."""

    def row(name: str) -> Row:
        scenario = meetpass.read(DATA / f"cases/networks/{name}.json")
        result, seconds = _timed(scenario, time_limit=20)
        sizes = len(scenario.trains), len(scenario.stations), len(scenario.connections)
        return name, *sizes, result.value, gap(result.value, result.bound), seconds

    header = ["case", "trains", "stations", "connections", "value", "gap to the bound", "s"]
    names = ["hub", "region-36", "region-96", "region-720"]
    print_table("Networks in 20 s", header, map(row, names))


def feeds() -> None:
    """Whole GTFS feeds through the command, with a limit of sixty seconds."""

    def row(feed: str, date: str) -> Row:
        with tempfile.TemporaryDirectory() as folder:
            path, given, day = DATA / "files/gtfs" / feed, f"{folder}/in.json", f"{folder}/out.json"
            seconds, _ = _run("solve", path, "--date", date, "--time-limit", "60", "-o", day)
            peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1024
            _run("check", day)
            _run("convert", path, "--date", date, "-o", given)
            result = meetpass.read(day)
            moves = [
                abs(m.seconds) for m in list_moves(meetpass.read(given).instance, result.instance)
            ]
        moved = len(moves), sum(moves) / 60, max(moves, default=0) / 60
        return (
            feed,
            date,
            len(result.trains),
            gap(result.value, result.bound),
            *moved,
            seconds,
            peak,
        )

    header = ["feed", "date", "trains", "gap to the bound", "trains moved", "minutes moved"]
    header += ["most, min", "command, s", "peak MB so far"]
    days = [("sardinia_trenitalia", "2025-02-12")]
    days += [("romania.zip", date) for date in ("2026-02-04", "2026-03-15", "2026-07-18")]
    print_table("Whole feeds", header, (row(*each) for each in days))


def routes() -> None:
    """DISPLIB's smi and swi."""
    _print_solves("DISPLIB in 10 s", displib("smi", "swi"), 10)


def large() -> None:
    """DISPLIB's nor4, nor5 and wab."""
    _print_solves("DISPLIB in 60 s", displib("nor4", "nor5", "wab"), 60)


def records() -> None:
    """DISPLIB's wab in the competition's ten minutes. It keeps the solutions in build/."""
    _print_solves("DISPLIB in 600 s", displib("wab"), 600, keep_in=Path("build"))


def seeds() -> None:
    """Five seeds on each line. It also draws the busiest lines in build/quality.svg."""
    paths: dict[Case, list[list[tuple[float, float]]]] = {}

    def row(case: Case) -> Row:
        runs = paths[case] = [[] for _ in range(5)]
        results = [
            meetpass.solve(case.read(), time_limit=30, seed=seed, on_progress=_recorder(run))
            for seed, run in enumerate(runs)
        ]
        values, bound = [each.value for each in results], max(each.bound for each in results)
        best, worst = min(values), max(values)
        spread = f"{100 * (worst / best - 1):.1f}%"
        return case.name, best, case.excess(best), case.excess(worst), spread, gap(best, bound)

    header = ["line", "best", "over best known", "worst seed", "spread", "gap to the bound"]
    print_table("Lines in 30 s, five seeds", header, map(row, lines()))
    busy = lines("buzau-freight", "regional-24", "regional-40", "corridor", "week")
    plot_quality({case: paths[case] for case in busy}, 30, Path("build/quality.svg"))


def _recorder(run: list[tuple[float, float]]) -> Callable[[meetpass.Progress], None]:
    return lambda progress: run.append((progress.seconds, progress.value))


def baseline() -> None:
    """One second beside CP-SAT's sixty, which starts from the timetable that insertion gives."""
    from benchmarks.baseline import improve

    def row(case: Case) -> Row:
        scenario, first = case.read(), []
        ours = meetpass.solve(scenario, time_limit=1, on_progress=first.append)
        start = first[0].best()
        return case.name, start.result.value, ours.value, improve(start, 60, workers=2)

    header = ["line", "insertion", "meetpass, 1 s", "CP-SAT, 60 s"]
    print_table("Beside CP-SAT", header, map(row, lines()))


def objectives() -> None:
    """The objectives with plateaus, beside what the timetable of least delay scores on them."""

    def rows() -> Iterator[Row]:
        for case in lines("regional-40", "corridor"):
            by_delay = meetpass.solve(case.read(), time_limit=5)
            for objective in ("makespan", "max-lateness", "late-trains"):
                result = meetpass.solve(case.read(), objective=objective, time_limit=5)
                other = float(value_of(replace(by_delay, objective=objective).instance))
                yield case.name, objective, result.value, result.bound, other

    header = ["line", "objective", "value", "bound", "of the least-delay timetable"]
    print_table("Other objectives in 5 s", header, rows())


def scale() -> None:
    """One week, and ten."""

    def row(weeks: int, limit: int) -> Row:
        scenario, run = repeated(lines("week")[0].read(), weeks), []
        result = meetpass.solve(scenario, time_limit=limit, on_progress=_recorder(run))
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        count = len(scenario.trains)
        return count, limit, run[0][0], result.value / count, peak

    header = ["trains", "limit, s", "first timetable, s", "delay a train", "peak MB"]
    print_table("Scale", header, (row(*each) for each in [(1, 10), (10, 100)]))


def workers() -> None:
    """The same work, and so the same timetable, on one core and on two: medians of three."""

    def row(case: Case) -> Row:
        runs = [_timed(case.read(), work=600_000, workers=n) for n in (1, 2) * 3]
        assert len({result.value for result, _ in runs}) == 1
        one, two = (statistics.median(seconds for _, seconds in runs[n::2]) for n in (0, 1))
        return case.name, one, two, two / one

    header = ["line", "one worker, s", "two, s", "ratio"]
    print_table("Workers", header, map(row, lines("regional-40", "corridor", "week")))


def _print_solves(
    title: str, cases: Sequence[Case], limit: float, keep_in: Path | None = None
) -> None:
    def row(case: Case) -> Row:
        known = case.name, case.trains, case.best_known
        try:
            result, seconds = _timed(case.read(), time_limit=limit)
        except meetpass.NoTimetableError:
            return *known, "none", "", "", limit
        if keep_in:
            keep_in.mkdir(exist_ok=True)
            meetpass.write(result, keep_in / f"{case.name}.solution.json")
        value = result.value
        return *known, value, case.excess(value), gap(value, result.bound), seconds

    header = ["case", "trains", "best known", "value", "over best known", "gap to the bound", "s"]
    print_table(title, header, map(row, cases))


def _timed(item: Any, **options: Any) -> tuple[Any, float]:
    start = time.perf_counter()
    return meetpass.solve(item, **options), time.perf_counter() - start


def _run(*arguments: object) -> tuple[float, str]:
    start = time.perf_counter()
    words = [sys.executable, "-m", "meetpass", *map(str, arguments)]
    done = subprocess.run(words, capture_output=True, text=True, check=True)
    return time.perf_counter() - start, done.stdout
