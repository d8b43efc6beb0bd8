"""The running times and the safety interval, read and written exactly."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational
from typing import NamedTuple

from meetpass.model.errors import InputError, quote
from meetpass.model.times import exact_seconds

Minutes = int | float | Fraction | Decimal | str

MAX_COUNT = 10**15

# Bounded, because `Fraction` would work out every digit of "1e999999999".
_NUMBER = re.compile(
    r"[-+]?(?:\d{1,60}/0*[1-9]\d{0,60}|(?:\d{1,60}\.?\d{0,60}|\.\d{1,60})(?:e[-+]?\d{1,3})?)",
    re.IGNORECASE,
)


class Layout(NamedTuple):
    """The line in whole ticks: each side's run to the siding, and the safety interval."""

    runs: tuple[int, int]
    tau: int

    def gap(self, before: int, after: int, left_loop: bool) -> int:
        """The least time from a pass from side ``before`` to an arrival from side ``after``.

        ``left_loop`` says that a waiting train set off as the pass was made. A train that sets
        off towards a station must get there before one from that station can start.
        """
        return self.tau if before == after and not left_loop else 2 * self.runs[after]


def in_ticks(p1: Fraction, p2: Fraction, tau: Fraction) -> tuple[Layout, int]:
    """The layout in a unit that makes every time whole, and how many of those make a minute."""
    scale = math.lcm(p1.denominator, p2.denominator, tau.denominator)
    return Layout((int(p1 * scale), int(p2 * scale)), int(tau * scale)), scale


def read_parameters(p1: Minutes, p2: Minutes, tau: Minutes) -> tuple[Fraction, Fraction, Fraction]:
    first, second, interval = _minutes("p1", p1), _minutes("p2", p2), _minutes("tau", tau)
    if interval > (shorter := min(first, second)):
        raise InputError(
            f"tau: {spell(interval)} is more than the shorter running time, "
            f"{'p1' if first < second else 'p2'} = {spell(shorter)}. "
            f"Give a safety interval of at most {spell(shorter)}."
        )
    return first, second, interval


def _minutes(name: str, value: Minutes) -> Fraction:
    if isinstance(value, Rational) and not isinstance(value, bool):
        minutes = Fraction(int(value.numerator), int(value.denominator))
    elif _NUMBER.fullmatch(text := str(value).strip()):
        minutes = Fraction(text)  # so that the float 0.1 is a tenth
    else:
        try:
            minutes = Fraction(f"{exact_seconds(text):.6f}") / 60
        except ValueError:
            raise InputError(
                f"{name}: {quote(value)} is not a duration. Write minutes above zero, such as "
                '7, 7.5 or 22/3, or text with units such as "90s".'
            ) from None
    if minutes <= 0:
        raise InputError(f"{name}: {spell(minutes)} is too short. Give minutes above zero.")
    return minutes


def read_count(name: str, value: object) -> int:
    """A number of trains."""
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < 0:
        raise InputError(
            f"{name}: {quote(value)} is not a number of trains. Give a whole number, 0 or more."
        )
    if int(value) > MAX_COUNT:
        raise InputError(f"{name}: that is past the limit of {MAX_COUNT:,} trains. Give fewer.")
    return int(value)


def spell(minutes: Fraction) -> str:
    """An exact number as it is best read: 7, 7.25 or 22/3."""
    if minutes.denominator == 1 or 10**20 % minutes.denominator:
        return str(minutes)
    whole, decimals = divmod(abs(minutes.numerator) * 10**20 // minutes.denominator, 10**20)
    return f"{'-' if minutes < 0 else ''}{whole}.{decimals:020}".rstrip("0")
