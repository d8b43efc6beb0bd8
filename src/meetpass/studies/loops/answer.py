"""What a study of where to build finds."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal

from meetpass.document.entries import Objective
from meetpass.document.scenario import Scenario
from meetpass.draw.bars import Bar, Chart, Panel
from meetpass.studies.answers import Charted
from meetpass.studies.loops.works import Work, build

Verdict = Literal["proved", "likely", "noise", "none"]

_MOST_BARS = 25
_NO_SAVING = {"optimal": "none", "feasible": "none found", "no timetable": "no timetable"}
_WORDS = {"proved": "proved", "likely": "likely", "noise": "may be search noise"}


@dataclass(frozen=True)
class LoopOption:
    """The best ``value`` found with some ``works`` built, or None if no timetable was.

    ``runs`` has the value of each solve. ``saving`` compares the best timetables found, and
    ``proved_saving`` is what remains of it against the bound of the line as it is. Both are None
    where that line has no timetable.
    """

    works: tuple[Work, ...]
    value: float | None
    bound: float | None
    runs: tuple[float, ...]
    saving: float | None
    proved_saving: float | None
    verdict: Verdict
    _before: Scenario = field(repr=False, compare=False)

    @property
    def at(self) -> tuple[str, ...]:
        return tuple(work.place for work in self.works)

    @property
    def status(self) -> Literal["optimal", "feasible", "no timetable"]:
        if self.value is None:
            return "no timetable"
        return "optimal" if self.value == self.bound else "feasible"

    def scenario(self) -> Scenario:
        """The scenario with these works built, ready to solve."""
        trains = tuple(t if t.fixed else replace(t, times=()) for t in self._before.trains)
        return Scenario.from_dict(build(replace(self._before, trains=trains), self.works).to_dict())

    def __str__(self) -> str:
        return " + ".join(map(str, self.works)) or "the line as it is"


@dataclass(frozen=True, repr=False)
class LoopRanking(Charted):
    """The ``options`` for building, best first, and the ``present`` line to compare them with.

    ``notes`` say where only some of the sites were compared.
    """

    name: str
    objective: Objective
    present: LoopOption
    options: tuple[LoopOption, ...]
    notes: tuple[str, ...] = ()

    @property
    def best_is_proved(self) -> bool:
        """Whether the bounds show that no other option can beat the first."""
        best, *others = self.options
        return best.value is not None and all(
            each.bound is not None and each.bound >= best.value for each in others
        )

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        return {
            "objective": self.objective,
            "present": _figures(self.present),
            "best_is_proved": self.best_is_proved,
            "options": [
                {
                    "at": list(each.at),
                    "build": [work.kind for work in each.works],
                    **_figures(each),
                    "saving": _rounded(each.saving),
                    "proved_saving": _rounded(each.proved_saving),
                    "verdict": each.verdict,
                }
                for each in self.options
            ],
            "notes": list(self.notes),
        }

    def _chart(self) -> Chart:
        unit = "" if self.objective == "late-trains" else " min"
        shown, present = self.options[:_MOST_BARS], self.present
        if present.value is None:
            heading, footnote = f"The {self.objective}; as it is, the line has no timetable", ""
            bars = [
                Bar(str(each), each.value or 0, _amount(each.value, unit) or "no timetable")
                for each in shown
            ]
        else:
            heading = f"Saving in {self.objective}, from {_amount(present.value, unit)} at present"
            bars = [_saving_bar(each, present.value, unit) for each in shown]
            footnote = ""
            if any(each.status != "optimal" for each in (present, *shown)):
                worst = _amount(max(present.runs) - present.value, unit)
                footnote = f"Whiskers span the runs. Those of the present line differ by {worst}."
        if len(shown) < len(self.options):
            heading += f": the best {len(shown)} of {len(self.options):,} options"
        heading += ", at the busiest sites only" * bool(self.notes)
        title = f"{self.name}: where to build" if self.name else "Where to build"
        return Chart(title, [Panel(heading, bars, footnote=footnote)])

    def __repr__(self) -> str:
        best = self.options[0]
        return f"<LoopRanking of {len(self.options)}: first {best}, {self.objective} {best.value}>"


def _figures(option: LoopOption) -> dict[str, Any]:
    return {
        "value": option.value,
        "bound": option.bound,
        "status": option.status,
        "runs": list(option.runs),
    }


def _rounded(number: float | None) -> float | None:
    return None if number is None else round(number, 6)


def _amount(number: float | None, unit: str) -> str:
    return "" if number is None else f"{round(number, 1):,.10g}{unit}"


def _saving_bar(option: LoopOption, present: float, unit: str) -> Bar:
    if option.verdict == "none" or option.saving is None:
        return Bar(str(option), 0, _NO_SAVING[option.status], "doubtful")
    sure = _amount(option.proved_saving, unit)
    whole = _amount(option.saving, unit)
    words = f"{sure} of it proved" if option.verdict == "proved" and sure != whole else None
    return Bar(
        str(option),
        option.saving,
        f"{whole}, {words or _WORDS[option.verdict]}",
        "doubtful" if option.verdict == "noise" else "plain",
        (present - max(option.runs), option.saving),
    )
