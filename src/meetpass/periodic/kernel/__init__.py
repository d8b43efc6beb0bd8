"""The compiled part of the periodic search. ``meetpass.compiled`` says how it is built."""

from meetpass.periodic.kernel.pattern import Pattern
from meetpass.periodic.kernel.solver import Solver
from meetpass.periodic.kernel.tidier import Tidier

__all__ = ["Pattern", "Solver", "Tidier"]
