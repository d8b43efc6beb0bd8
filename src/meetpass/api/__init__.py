"""Every public function and result type. ``meetpass`` offers the same names."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from meetpass.api.appraisal import capacity, loops
    from meetpass.api.clock_face import expand
    from meetpass.api.dispatch import insert, replan
    from meetpass.api.files import convert, example, read, write
    from meetpass.api.robustness import stress
    from meetpass.api.schedule import SidingSchedule, siding
    from meetpass.api.solving import check, solve
    from meetpass.document.scenario import Scenario
    from meetpass.model.conflicts import Conflict, Report
    from meetpass.model.displib import DisplibProblem, DisplibSolution
    from meetpass.model.errors import InputError, NoTimetableError
    from meetpass.model.fleet import Fleet
    from meetpass.model.traffic import Meet, Wait
    from meetpass.solver.options import Progress
    from meetpass.studies.capacity import Capacity
    from meetpass.studies.insert import Insertion, TrainPath
    from meetpass.studies.loops import LoopRanking
    from meetpass.studies.replan import Order, Replan
    from meetpass.studies.stress import Stress
    from meetpass.timetable import Timetable

__all__ = [
    "Capacity",
    "Conflict",
    "DisplibProblem",
    "DisplibSolution",
    "Fleet",
    "InputError",
    "Insertion",
    "LoopRanking",
    "Meet",
    "NoTimetableError",
    "Order",
    "Progress",
    "Replan",
    "Report",
    "Scenario",
    "SidingSchedule",
    "Stress",
    "Timetable",
    "TrainPath",
    "Wait",
    "capacity",
    "check",
    "convert",
    "example",
    "expand",
    "insert",
    "loops",
    "read",
    "replan",
    "siding",
    "solve",
    "stress",
    "write",
]

# Each name is imported when it is first used, so that a job loads only what it needs.
_HOMES = {
    "api.appraisal": ("capacity", "loops"),
    "api.arguments": ("build_options", "find_objective"),
    "api.clock_face": ("expand",),
    "api.dispatch": ("insert", "replan"),
    "api.files": ("FilePath", "Input", "Item", "convert", "example", "read", "write"),
    "api.robustness": ("stress",),
    "api.schedule": ("SidingSchedule", "siding"),
    "api.solving": ("check", "check_item", "solve", "solve_item"),
    "document.scenario": ("Scenario",),
    "model.conflicts": ("Conflict", "Report"),
    "model.displib": ("DisplibProblem", "DisplibSolution"),
    "model.errors": ("InputError", "NoTimetableError"),
    "model.fleet": ("Fleet",),
    "model.traffic": ("Meet", "Wait"),
    "solver.options": ("Progress",),
    "studies.capacity": ("Capacity",),
    "studies.insert": ("Insertion", "TrainPath"),
    "studies.loops": ("LoopRanking",),
    "studies.replan": ("Order", "Replan"),
    "studies.stress": ("Stress",),
    "timetable": ("Timetable",),
}


def _find(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"meetpass.{module}"), name)
    raise AttributeError(f"module 'meetpass.api' has no attribute {name!r}")


if not TYPE_CHECKING:  # or a type checker would accept any misspelt name
    __getattr__ = _find


def __dir__() -> list[str]:
    return list(__all__)
