"""Times whole feeds, and replans of a country's day: ``python -m benchmarks.country``."""

import random
import resource
import statistics
import tempfile
import time
from pathlib import Path

import meetpass
from benchmarks.cases import DATA, print_table, run_command, share
from benchmarks.generated import in_own_process
from meetpass.cli.views.moves import list_moves
from meetpass.model.times import format_clock

DAYS = [
    ("sardinia_trenitalia", "2025-02-12"),
    *(("romania.zip", date) for date in ("2026-03-15", "2026-07-18", "2026-02-04")),
]
LONGEST, DRAWN, MINUTES = 10, 20, 30  # trains that are made late, and by how much


def solve(feed: str, date: str, day: Path) -> tuple[object, ...]:
    """A value that is not proved is compared with that of a search for 120 s."""
    path = DATA / "files/gtfs" / feed
    seconds, _ = run_command("solve", path, "--date", date, "-o", day)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1024
    run_command("check", day)
    run_command("convert", path, "--date", date, "-o", day.with_stem("given"))
    result, given = meetpass.read(day), meetpass.read(day.with_stem("given"))
    best = result if result.status == "optimal" else meetpass.solve(given, time_limit=120)
    moves = [abs(each.seconds) / 60 for each in list_moves(given.instance, result.instance)]
    quality = result.value, share(result.value, result.bound), best.value
    moved = len(moves), float(sum(moves)), max(moves, default=0.0)
    return feed, date, len(result.trains), seconds, peak, *quality, *moved


def replan(path: Path) -> None:
    """The trains with the longest ways, and others at random. Every other day has begun."""
    start = time.perf_counter()
    day = meetpass.read(path)
    reading, seconds = time.perf_counter() - start, []
    trains = sorted((each for each in day.trains if not each.fixed), key=lambda t: -len(t.times))
    chosen = [*trains[: 3 * LONGEST : 3], *random.Random(0).sample(trains, DRAWN)]

    def row(number: int) -> tuple[object, ...]:
        train = chosen[number]
        now = format_clock(train.times[len(train.times) // 4].goes) if number % 2 else None
        start = time.perf_counter()
        answer = meetpass.replan(day, late={train.id: MINUTES}, now=now)
        seconds.append(time.perf_counter() - start)
        kept = answer.kept_delay
        minutes = answer.delay, answer.bound, kept, kept is None or answer.delay <= kept
        return train.id, len(train.times), now or "", seconds[-1], *minutes

    header = ["train", "calls", "now", "s", "delay", "bound", "order kept", "no worse"]
    print_table(f"One train {MINUTES} minutes late", header, map(row, range(len(chosen))))
    print(
        f"\nMedian {statistics.median(seconds):.2f} s, slowest {max(seconds):.2f} s. "
        f"Reading the timetable first takes {reading:.2f} s."
    )


def main() -> None:
    header = ["feed", "date", "trains", "command, s", "peak MB", "value", "bound"]
    header += ["at 120 s", "trains moved", "minutes moved", "most, min"]
    with tempfile.TemporaryDirectory() as folder:
        day = Path(folder, "day.json")
        print_table("Whole feeds", header, (in_own_process(solve, *each, day) for each in DAYS))
        in_own_process(replan, day)


if __name__ == "__main__":
    main()
