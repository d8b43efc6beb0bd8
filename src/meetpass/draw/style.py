"""What differs between the screen and paper."""

from dataclasses import dataclass

from meetpass.draw.contents import Group
from meetpass.draw.palette import CLASS_COLOURS, CLASS_DASHES
from meetpass.draw.text import Measure, estimate_width


@dataclass(frozen=True, slots=True)
class Style:
    """A ``working`` graph has the minute at each call, and a line pattern for each class."""

    working: bool = False
    measure: Measure = estimate_width

    def dash(self, group: Group) -> tuple[float, ...]:
        turn = group.number if self.working else group.number // len(CLASS_COLOURS)
        return CLASS_DASHES[turn % len(CLASS_DASHES)]
