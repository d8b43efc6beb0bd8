"""The compiled part of the engine. ``meetpass.compiled`` says how it is built and loaded."""

from meetpass.engine.kernel.beam import Beam
from meetpass.engine.kernel.keeper import Keeper
from meetpass.engine.kernel.plan import Plan
from meetpass.engine.kernel.problem import Problem
from meetpass.engine.kernel.proof import Proof
from meetpass.engine.kernel.scope import Scope
from meetpass.engine.kernel.stretches import Stretches
from meetpass.engine.kernel.tracks import Tracks
from meetpass.engine.kernel.vicinity import Vicinity

__all__ = ["Beam", "Keeper", "Plan", "Problem", "Proof", "Scope", "Stretches", "Tracks", "Vicinity"]
