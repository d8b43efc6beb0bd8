"""Two stations and one siding: blocks, the closed form, and exact dynamic programmes."""

from meetpass.two_station.blocks import Block, Blocks
from meetpass.two_station.decompose import decompose
from meetpass.two_station.exact import solve_exactly
from meetpass.two_station.schedule import SidingSchedule, SidingStep, siding
from meetpass.two_station.trains import SidingTrain

__all__ = [
    "Block",
    "Blocks",
    "SidingSchedule",
    "SidingStep",
    "SidingTrain",
    "decompose",
    "siding",
    "solve_exactly",
]
