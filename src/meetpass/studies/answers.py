"""What the answers of ``capacity``, ``loops`` and ``stress`` have in common."""

from abc import ABC, abstractmethod
from typing import Any

from meetpass.draw.bars import Chart, lay_out_chart
from meetpass.draw.svg import render_picture


def as_minutes(seconds: float) -> float:
    """Minutes for JSON: a whole number where they are one."""
    minutes = round(seconds / 60, 6)
    return int(minutes) if minutes == int(minutes) else minutes


class Answer(ABC):
    """In a notebook, it shows its chart."""

    @abstractmethod
    def to_dict(self) -> dict[str, Any]: ...

    @abstractmethod
    def _chart(self) -> Chart: ...

    def to_svg(self) -> str:
        """The answer as a chart."""
        return render_picture(lay_out_chart(self._chart()))

    def _repr_svg_(self) -> str:
        return self.to_svg()
