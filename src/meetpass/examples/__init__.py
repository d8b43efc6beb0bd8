"""Commented scenarios to start from."""

from importlib.resources import files

from meetpass.model.errors import InputError, quote, suggest

_DESCRIPTIONS = {
    "starter": "the least that a scenario needs: three stations and two trains",
    "valley": "a made-up line with nine trains, which shows most keys",
    "buzau": "a real line: a day on Buzău – Nehoiașu, with 22 stations and 20 trains",
    "network": "a made-up main line with two branches, a reversal and connections",
    "hourly": "a clock-face timetable, in which two trains may leave at any minute",
    "siding": "two stations and one siding, which is solved exactly with no search",
}


def list_examples() -> dict[str, str]:
    """Each example's name, with a line that describes it."""
    return dict(_DESCRIPTIONS)


def example_text(name: str) -> str:
    """An example as a TOML file."""
    if name not in _DESCRIPTIONS:
        raise InputError(f"there is no example {quote(name)}. {suggest(name, _DESCRIPTIONS)}")
    return files(__name__).joinpath(f"{name}.toml").read_text(encoding="utf-8")
