"""Lowers a problem to the engine, picks the method, and lifts and checks the result."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from meetpass.solver.displib import solve_displib
    from meetpass.solver.scenario import solve_scenario

__all__ = ["solve_displib", "solve_scenario"]


def __getattr__(name: str) -> Any:
    """Explaining a finished timetable needs no engine, so the engine loads only for a solve."""
    if name not in __all__:
        raise AttributeError(name)
    return getattr(import_module(f"{__name__}.{name.removeprefix('solve_')}"), name)
