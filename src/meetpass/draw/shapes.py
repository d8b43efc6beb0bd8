"""What a layout is made of. Units are pixels, from the top left corner."""

from dataclasses import dataclass
from typing import Literal

from meetpass.draw.palette import INK

Point = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Stroke:
    """Open lines through each run of points. ``role`` says what they depict."""

    runs: list[list[Point]]
    colour: str
    width: float = 1
    dash: tuple[float, ...] = ()
    opacity: float = 1
    role: str = ""
    tip: str = ""


@dataclass(frozen=True, slots=True)
class Patch:
    """A filled polygon."""

    corners: list[Point]
    fill: str
    edge: str = ""
    width: float = 1
    opacity: float = 1
    role: str = ""
    tip: str = ""


@dataclass(frozen=True, slots=True)
class Text:
    """One line of text whose middle is at height ``y``, turned clockwise by ``angle`` degrees."""

    x: float
    y: float
    text: str
    size: float
    colour: str = INK
    anchor: Literal["start", "middle", "end"] = "start"
    bold: bool = False
    angle: float = 0
    role: str = ""
    tip: str = ""


Shape = Stroke | Patch | Text
BASELINE = 0.35  # ems from the middle of a line of text down to its baseline


@dataclass(frozen=True, slots=True)
class Picture:
    """Shapes in the order in which they are painted."""

    width: float
    height: float
    title: str
    shapes: list[Shape]


def rectangle(left: float, top: float, right: float, bottom: float) -> list[Point]:
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def diamond(x: float, y: float, radius: float) -> list[Point]:
    return [(x, y - radius), (x + radius, y), (x, y + radius), (x - radius, y)]


def hatching(left: float, top: float, right: float, bottom: float) -> list[list[Point]]:
    """Diagonal lines that fill a rectangle."""
    width, height = right - left, bottom - top
    return [
        [
            (left + max(0, step - height), top + min(step, height)),
            (left + min(step, width), top + max(0, step - width)),
        ]
        for step in range(4, int(width + height), 7)
    ]
