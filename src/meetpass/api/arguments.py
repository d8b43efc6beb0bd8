"""Checks the numbers and names that a caller gives. An error names the keyword."""

import numbers
from typing import TYPE_CHECKING, Any

from meetpass.document.entries import OBJECTIVES, Objective
from meetpass.model.errors import InputError, Option, Place, Words, quote, suggest
from meetpass.model.times import DAY, parse_duration
from meetpass.studies.arguments import parsed

if TYPE_CHECKING:
    from meetpass.solver.options import Options

MAX_SECONDS = 10**8
MAX_WORKERS = 1024
MAX_WORK = 10**12
MAX_SEED = 2**63 - 1


def find_objective(name: str | None) -> Objective | None:
    """The objective of that name, or ``InputError``."""
    if name is None or name in OBJECTIVES:
        return name
    raise InputError(f"there is no objective {quote(name)}.", fix=suggest(str(name), OBJECTIVES))


def build_options(time_limit: object, workers: object, seed: object, work: object) -> "Options":
    """The limits of a solve, or ``InputError``."""
    from meetpass.solver.options import Options

    return Options(
        time_limit=None if time_limit is None else _seconds(time_limit),
        workers=None if workers is None else whole_number("workers", workers, 1, MAX_WORKERS),
        seed=whole_number("seed", seed, 0, MAX_SEED),
        work=None if work is None else whole_number("work", work, 1, MAX_WORK),
    )


def _seconds(value: Any) -> float:
    return number("time_limit", value, 0, MAX_SECONDS, "a number of seconds")


def whole_number(name: str, value: Any, least: int, most: int) -> int:
    is_whole = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    if is_whole and least <= value <= most:
        return int(value)
    raise wrong(name, f"{quote(value)} is not a whole number from {least} to {most:,}.")


def number(name: str, value: Any, least: float, most: float, what: str) -> float:
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if is_number and least <= value <= most:
        return float(value)
    raise wrong(name, f"{quote(value)} is not {what} from {least:g} to {most:,}.")


def part_of_a_day(name: str, value: object) -> int:
    if (seconds := parsed(Option(name), parse_duration, value)) >= DAY:
        raise wrong(name, f"{quote(value)} is a day or more.", "Give minutes, below 1,440.")
    return seconds


def wrong(name: str, problem: Words, fix: Words = "") -> InputError:
    """An error in the argument of that name."""
    return InputError(problem, place=Place(Option(name)), fix=fix)
