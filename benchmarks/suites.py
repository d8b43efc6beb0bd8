"""Each suite measures one claim of docs/benchmarks.md, and prints its table."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import starmap
from pathlib import Path
from typing import Any

import meetpass
from benchmarks.cases import (
    DATA,
    Case,
    displib,
    lines,
    print_table,
    proved_cases,
    run_command,
    share,
)
from benchmarks.plot import plot_quality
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
    print_table(
        "Small cases", header, map(row, ["small", "siding", "infeasible", "networks", "working"])
    )


def quick() -> None:
    """The lines, in the default ten seconds."""
    _print_solves("Lines in 10 s", lines(), 10)


def bounds() -> None:
    """The lines that take longest to prove or are not proved, in sixty seconds."""
    _print_solves("Lines in 60 s", lines("regional", "corridor", "week"), 60)


def command() -> None:
    """DISPLIB's nor1 to nor3 in one second and through the whole command, and the start-up."""

    def row(case: Case) -> Row:
        with tempfile.TemporaryDirectory() as folder:
            output = Path(folder, "solution.json")
            seconds, said = run_command("solve", case.path, "--time-limit", "2", "-o", output)
            value = json.loads(output.read_bytes())["objective_value"]
            _verify(case, meetpass.read(output))
        result, solving = _timed(case.read(), time_limit=1)
        _verify(case, result)
        proved = "optimal" in said and result.status == "optimal" and result.value == value
        return case.name, case.trains, value, case.excess(value), proved, solving, seconds

    header = ["instance", "trains", "value", "over the optimum", "proved", "solve, s", "command, s"]
    print_table("DISPLIB", header, map(row, displib("nor1", "nor2", "nor3")))
    times = [run_command("--help")[0] for _ in range(10)]
    print_table("Start", ["median s", "slowest s"], [[statistics.median(times), max(times)]])


def networks() -> None:
    """The generated networks, beside twelve times as long, and CP-SAT's sixty seconds."""
    from benchmarks.baseline import improve

    def row(name: str, limit: int) -> Row:
        scenario, first = meetpass.read(DATA / f"cases/networks/{name}.json"), []
        result, seconds = _timed(
            scenario, time_limit=limit, on_progress=lambda step: first or first.append(step)
        )
        is_proved = result.status == "optimal"
        longer = result if is_proved else meetpass.solve(scenario, time_limit=12 * limit)
        rival = improve(first[0].best(), 60, workers=2, is_line=False) if name != "hub" else ""
        quality = result.value, share(result.value, result.bound), seconds
        return name, len(scenario.trains), limit, *quality, longer.value, rival

    header = ["case", "trains", "limit, s", "value", "bound", "s", "12 times as long", "CP-SAT"]
    limits = {"hub": 20, "region-36": 10, "region-96": 10, "region-720": 60}
    print_table("Networks", header, starmap(row, limits.items()))


def routes() -> None:
    """DISPLIB's smi and swi."""
    _print_solves("DISPLIB in 60 s", displib("smi", "swi"), 60)


def large() -> None:
    """DISPLIB's nor4, nor5 and wab."""
    _print_solves("DISPLIB in 60 s", displib("nor4", "nor5", "wab"), 60)


def seeds() -> None:
    """Five seeds on the busiest line. It also draws them in build/quality.svg."""
    paths: dict[Case, list[list[tuple[float, float]]]] = {}

    def row(case: Case) -> Row:
        runs = paths[case] = [[] for _ in range(5)]
        values = [
            meetpass.solve(case.read(), time_limit=30, seed=seed, on_progress=_recorder(run)).value
            for seed, run in enumerate(runs)
        ]
        return case.name, *values, f"{100 * (max(values) / min(values) - 1):.1f}%"

    header = ["line", *(f"seed {seed}" for seed in range(5)), "spread"]
    print_table("Lines in 30 s", header, map(row, lines("corridor")))
    plot_quality(paths, 30, Path("build/quality.svg"))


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


def workers() -> None:
    """The same work, and so the same timetable, on one core and on two: medians of three."""

    def row(case: Case) -> Row:
        runs = [_timed(case.read(), work=600_000, workers=n) for n in (1, 2) * 3]
        assert len({result.value for result, _ in runs}) == 1
        one, two = (statistics.median(seconds for _, seconds in runs[n::2]) for n in (0, 1))
        return case.name, one, two, two / one

    header = ["line", "one worker, s", "two, s", "ratio"]
    print_table("Workers", header, map(row, lines("regional-40", "corridor", "week")))


def _print_solves(title: str, cases: Sequence[Case], limit: float) -> None:
    def row(case: Case) -> Row:
        known = case.name, case.trains, case.best_known
        try:
            result, seconds = _timed(case.read(), time_limit=limit)
        except meetpass.NoTimetableError:
            return *known, "none", "", "", limit
        if not isinstance(result, meetpass.Timetable):
            _verify(case, result)
        value = result.value
        return *known, value, case.excess(value), share(value, result.bound), seconds

    header = ["case", "trains", "best known", "value", "over best known", "bound", "s"]
    print_table(title, header, map(row, cases))


def _verify(case: Case, solution: Any) -> None:
    """Keep a solution in build/. DISPLIB's own verifier must pass it, and find the same value."""
    kept = Path("build", f"{case.name}.solution.json")
    kept.parent.mkdir(exist_ok=True)
    meetpass.write(solution, kept)
    words = [sys.executable, "-X", "utf8", DATA / "displib/displib_verify.py", case.path, kept]
    said = subprocess.run(words, capture_output=True, encoding="utf-8", check=False).stdout
    if f"feasible with objective value {solution.value}." not in said:
        sys.exit(f"DISPLIB's verifier did not pass {kept}:\n{said}")


def _timed(item: Any, **options: Any) -> tuple[Any, float]:
    start = time.perf_counter()
    return meetpass.solve(item, **options), time.perf_counter() - start
