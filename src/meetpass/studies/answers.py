"""The one shape of a study: a request, a function that runs it, and an answer.

Each study's package offers three things:

- ``Request``, a frozen dataclass of what is asked, in seconds. ``api`` builds it, and checks every
  argument that can be checked without the scenario.
- ``run(scenario, request, ...)``. What follows the request says how hard to work, and where: the
  ``Options`` of one solve, or the ``Effort`` and ``Venue`` of many.
- A subclass of ``Answer``, which ``run`` returns.
"""

from abc import ABC, abstractmethod
from typing import Any

from meetpass.draw.bars import Chart, lay_out_chart
from meetpass.draw.svg import render_picture


def as_minutes(seconds: float) -> float:
    """Minutes for JSON: a whole number where they are one."""
    minutes = round(seconds / 60, 6)
    return int(minutes) if minutes == int(minutes) else minutes


class Answer(ABC):
    """What a study finds. In a notebook, it shows its picture."""

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """The answer as ``--json`` prints it."""

    @abstractmethod
    def to_svg(self) -> str:
        """The answer as a picture: a train graph, or a chart."""

    def _repr_svg_(self) -> str:
        return self.to_svg()


class Charted(Answer):
    """An answer whose picture is a bar chart."""

    @abstractmethod
    def _chart(self) -> Chart: ...

    def to_svg(self) -> str:
        """The answer as a chart."""
        return render_picture(lay_out_chart(self._chart()))
