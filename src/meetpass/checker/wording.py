"""Phrases that several rules share."""

from collections.abc import Sequence

from meetpass.model.times import format_clock, format_duration


def join(words: Sequence[str]) -> str:
    """Words as a sentence lists them: "A, B and C"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def apart(gap: int) -> str:
    """How one moment lies to another, as in "30 s after" or "just as"."""
    if gap == 0:
        return "just as"
    return f"{format_duration(abs(gap))} {'after' if gap > 0 else 'before'}"


def short_of(name: str, margin: int, gap: int) -> str:
    """The close of a message: "2 min short of the 3 min headway"."""
    missed = format_duration(margin - gap)
    return (
        f"{missed} short of the {format_duration(margin)} {name}" if margin else f"{missed} early"
    )


def clearance(margin: int, gap: int) -> str:
    """The close of a message about a section or a block, where it has a clearance."""
    return f": {short_of('clearance', margin, gap)}" if margin else ""


def during(start: int, end: int) -> str:
    """An instant or an interval: "at 08:00", "from 08:00 to 08:05"."""
    if start == end:
        return f"at {format_clock(start)}"
    return f"from {format_clock(start)} to {format_clock(end)}"
