"""The outside cases that the benchmarks run on, and the tables that they print."""

import csv
import json
import math
import os
import random
import subprocess
import sys
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import meetpass

DATA = Path(os.environ.get("MEETPASS_DATA", Path(__file__).parents[2] / "shared"))
WEEK = 7 * 24 * 3600


@dataclass(frozen=True)
class Case:
    name: str
    path: Path
    trains: int
    best_known: float

    def read(self) -> Any:
        return meetpass.read(self.path)

    def excess(self, value: float) -> str:
        """How far a value is above the best known."""
        if not self.best_known:
            return "0" if not value else f"+{value:g}"
        return f"{100 * (value / self.best_known - 1):+.1f}%".replace("-0.0", "+0.0")


def lines(*prefixes: str) -> list[Case]:
    return _listed(DATA / "cases/lines", DATA / "cases/lines", prefixes)


def displib(*prefixes: str) -> list[Case]:
    return _listed(DATA / "displib", DATA / "displib/instances", prefixes)


def proved_cases(name: str) -> list[dict[str, Any]]:
    cases: list[dict[str, Any]] = json.loads((DATA / f"cases/{name}.json").read_bytes())
    return cases


def repeated(week: meetpass.Scenario, weeks: int) -> meetpass.Scenario:
    """A generated case: each later week has the same trains, up to half an hour later."""
    draw = random.Random(weeks).randrange
    trains = [
        replace(train, id=f"{train.id}/{n}", ready=ready + n * WEEK + bool(n) * 60 * draw(30))
        for n in range(weeks)
        for train in week.trains
        for ready in [train.ready or 0]
    ]
    return replace(week, trains=tuple(trains))


def share(value: float, bound: float) -> str:
    """A bound, as a share of the value."""
    return "proved" if value == bound else f"{math.floor(1000 * bound / value) / 10}%"


def run_command(*arguments: object) -> tuple[float, str]:
    """The seconds that a command takes, and what it prints. It must succeed."""
    start = time.perf_counter()
    words = [sys.executable, "-m", "meetpass", *map(str, arguments)]
    done = subprocess.run(words, capture_output=True, text=True, check=True)
    return time.perf_counter() - start, done.stdout


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """A Markdown table, each row as soon as it is measured."""
    print(f"\n{title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(_shown, row))} |", flush=True)


def _shown(cell: object) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, int):
        return f"{cell:,}"
    return f"{cell:,.2f}" if isinstance(cell, float) else str(cell)


def _listed(folder: Path, files: Path, prefixes: tuple[str, ...]) -> list[Case]:
    with (folder / "best_known.csv").open(encoding="utf-8") as table:
        rows = [row for row in csv.DictReader(table) if row["name"].startswith(prefixes or "")]
    return [
        Case(
            row["name"], files / f"{row['name']}.json", int(row["trains"]), float(row["best_known"])
        )
        for row in rows
    ]
