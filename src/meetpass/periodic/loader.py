"""The periodic kernel, compiled where that is possible."""

from typing import TYPE_CHECKING

from meetpass.compiled import load

if TYPE_CHECKING:
    from meetpass.periodic import kernel
else:
    kernel = load("periodic")

__all__ = ["kernel"]
