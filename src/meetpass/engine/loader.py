"""The engine's kernel, compiled where that is possible."""

from typing import TYPE_CHECKING

from meetpass.compiled import load

if TYPE_CHECKING:
    from meetpass.engine import kernel
else:
    kernel = load("engine")

__all__ = ["kernel"]
