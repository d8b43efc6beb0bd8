"""Times the two-station methods on generated cases: ``python -m benchmarks.siding``."""

import random
import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from typing import NamedTuple

import meetpass
from meetpass.document.entries import Objective, Train
from meetpass.two_station import solve_exactly

P1, P2, TAU = 10, 7, 3
SIZES = (500, 1_000, 2_000, 3_000)  # trains on each side


class Problem(NamedTuple):
    objective: Objective
    released: bool  # whether the trains become ready one by one, rather than together

    def __str__(self) -> str:
        return f"{self.objective}, {'release times' if self.released else 'all ready together'}"


QUADRATIC = (Problem("makespan", True), Problem("max-lateness", False), Problem("delay", False))
OTHERS = (Problem("max-lateness", True), Problem("delay", True), Problem("tardiness", True))


def generate(problem: Problem, count: int) -> meetpass.Scenario:
    """``count`` trains on each side, one every 10 minutes on average, in a provable order."""
    rng, span = random.Random(count), count * 600
    empty = meetpass.siding(P1, P2, TAU, 0, 0).timetable()
    first, _, last = (station.name for station in empty.stations)
    trains = []
    for class_, (origin, end) in zip(empty.classes, [(first, last), (last, first)], strict=True):
        ready = sorted(rng.randrange(span) * problem.released for _ in range(count))
        due = sorted(rng.randrange(span) + 1800 for _ in range(count))
        weights = sorted((rng.randint(1, 20) for _ in range(count)), reverse=True)
        trains += [
            Train(id=f"{origin}/{k}", class_=class_, from_=origin, to=end, ready=r, due=d, weight=w)
            for k, (r, d, w) in enumerate(zip(ready, due, weights, strict=True))
        ]
    return replace(empty, objective=problem.objective, trains=tuple(trains), result=None)


def list_trains(count: int) -> float:
    start = time.perf_counter()
    trains = list(meetpass.siding("10.1", P2, TAU, count, count).trains)
    assert len(trains) == 2 * count
    return time.perf_counter() - start


def solve_whole(problem: Problem, count: int) -> float:
    """From the scenario to its checked timetable."""
    scenario = generate(problem, count)
    start = time.perf_counter()
    result = meetpass.solve(scenario).result
    seconds = time.perf_counter() - start
    assert result is not None
    assert (result.status, result.method) == ("optimal", "two-station dynamic programme")
    return seconds


def solve_programme(problem: Problem, count: int) -> float:
    """The programme and its times alone, at the best of three runs."""
    scenario, runs = generate(problem, count), []
    for _ in range(3):
        start = time.perf_counter()
        found = solve_exactly(scenario.instance)
        runs.append(time.perf_counter() - start)
        assert found is not None
    return min(runs)


def _with_peak(job: Callable[..., float], *arguments: object) -> tuple[float, float]:
    seconds = job(*arguments)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def measure(job: Callable[..., float], *arguments: object) -> tuple[float, float]:
    """A job's seconds and peak megabytes, in a new process so that the peak is its own."""
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        return pool.submit(_with_peak, job, *arguments).result()


def print_row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def print_heading(*titles: str) -> None:
    print()
    print_row(*titles)
    print_row("---", *["---:"] * (len(titles) - 1))


def main() -> None:
    print_heading("problem", "trains", "seconds", "peak MB")
    seconds, peak = measure(list_trains, 500_000)
    print_row("closed form, every train listed", "1,000,000", f"{seconds:.2f}", f"{peak:.0f}")
    for problem in (*QUADRATIC, *OTHERS):
        seconds, peak = measure(solve_whole, problem, 1_000)
        print_row(problem, "1,000 + 1,000", f"{seconds:.2f}", f"{peak:.0f}")

    print_heading("seconds (ns for each of n1·n2)", *(f"{n:,} + {n:,}" for n in SIZES))
    for problem in QUADRATIC:
        times = {count: measure(solve_programme, problem, count)[0] for count in SIZES}
        print_row(problem, *(f"{s:.2f} ({s / count**2 * 1e9:.0f})" for count, s in times.items()))


if __name__ == "__main__":
    main()
