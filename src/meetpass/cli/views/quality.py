"""A value and its distance from the best possible, in words that never claim too much."""

import math

from meetpass.model.times import format_clock, format_duration

# These sum from zero, so that a ratio of two values means something. None is DISPLIB's cost.
_SUMS = ("delay", "tardiness", None)


def format_value(objective: str | None, value: float) -> str:
    """A value with its unit."""
    if objective == "makespan":
        return format_clock(round(value * 60))
    return _amount(objective, value)


def _amount(objective: str | None, value: float) -> str:
    if objective == "max-lateness":
        return format_duration(round(value * 60))
    number = f"{round(value, 2) + 0.0:,.2f}".rstrip("0").rstrip(".")
    return number if objective in (None, "late-trains") else f"{number} min"


def _round_up(number: float, decimals: int) -> float:
    """Up, but not for the last bits of a float, and never to zero."""
    scale: int = 10**decimals
    return max(1, math.ceil(number * scale - 1e-9)) / scale


def format_difference(objective: str, difference: float) -> str:
    """The difference between two values, with its unit."""
    if objective == "makespan":
        return format_duration(round(difference * 60))
    return _amount(objective, difference)


def format_verdict(objective: str | None, value: float, bound: float | None, optimal: bool) -> str:
    """ "optimal", or how far from the best possible the value can be."""
    if optimal:
        return "optimal"
    if bound is None or (bound <= 0 and objective in (*_SUMS, "late-trains")):
        return "not proved optimal"
    gap = value - bound
    if objective in _SUMS and gap <= bound:
        amount = f"{_round_up(100 * gap / bound, 1):g}%"
    elif objective in ("makespan", "max-lateness"):
        amount = format_duration(int(_round_up(gap * 60, 0)))
    else:
        amount = _amount(objective, _round_up(gap, 2))
    return f"at most {amount} above the best possible"
