"""The dynamic programmes over the passes at the siding, which ``passes.py`` describes."""

from meetpass.two_station.kernel.backward import Backward
from meetpass.two_station.kernel.forward import Forward
from meetpass.two_station.kernel.grid import Grid, Side
from meetpass.two_station.kernel.pareto import Pareto

__all__ = ["Backward", "Forward", "Grid", "Pareto", "Side"]
