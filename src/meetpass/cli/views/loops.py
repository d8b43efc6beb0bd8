"""What ``loops`` prints: the best option, how sure that is, and the ranking."""

from collections.abc import Sequence

from meetpass.cli.layout import Cell, clip, columns, left_out, listing, paragraph
from meetpass.cli.views.quality import format_value
from meetpass.model.errors import plural
from meetpass.studies.loops.answer import LoopOption, LoopRanking

_MOST_ROWS = 10
_NAME_WIDTH = 56
_VERDICTS: dict[str, Cell] = {
    "proved": ("proved", "green"),
    "likely": "likely",
    "noise": ("may be noise", "yellow"),
    "none": "",
}


def describe(answer: LoopRanking, show_all: bool) -> list[str]:
    counted = f"{plural(len(answer.options), 'option')}, ranked by {answer.objective}"
    summary: list[tuple[Sequence[Cell], Cell]] = [
        (["At present"], _present(answer)),
        (["Best"], (_best(answer), "bold")),
    ]
    if (ranking := _ranking(answer)) and answer.options[0].verdict != "none":
        summary.append((["Ranking"], ranking))
    shown = answer.options if show_all else answer.options[:_MOST_ROWS]
    lines = [
        *paragraph(f"{answer.name}: {counted}" if answer.name else counted, "bold"),
        *listing(summary),
        "",
        *_table(answer, shown),
    ]
    hidden = len(answer.options) - len(shown)
    return lines + left_out(plural(hidden, "more option")) if hidden else lines


def _amount(answer: LoopRanking, number: float) -> str:
    """A difference of values, which is never a clock time."""
    return format_value("delay" if answer.objective == "makespan" else answer.objective, number)


def _present(answer: LoopRanking) -> str:
    present, objective = answer.present, answer.objective
    if present.value is None:
        return "no timetable was found"
    value = format_value(objective, present.value)
    if present.status == "optimal":
        return f"{value}, optimal"
    bound = format_value(objective, present.bound or 0)
    spread = _amount(answer, max(present.runs) - present.value)
    return f"{value}, bound {bound}; {plural(len(present.runs), 'run')} differ by up to {spread}"


def _best(answer: LoopRanking) -> str:
    best = answer.options[0]
    if best.verdict == "none":
        return "no option was found to save anything"
    if best.saving is None:
        return f"{best}, which gives the trains a timetable"
    saving = f"{best} saves {_amount(answer, best.saving)}"
    if best.verdict == "noise":
        return f"{saving}, but that may be search noise: add more --work"
    if best.verdict == "likely":
        return f"{saving}, well beyond the spread of the runs, though not proved"
    if best.proved_saving != best.saving:
        return f"{saving}, of which {_amount(answer, best.proved_saving or 0)} is proved"
    return saving


def _ranking(answer: LoopRanking) -> str:
    best, *others = answer.options
    if not others or best.value is None:
        return ""
    if answer.best_is_proved:
        tied = sum(each.value == best.value for each in others)
        return "proved: no other option does better" + (f"; {tied:,} as well" if tied else "")
    rival = others[0]
    if rival.value is not None and rival.value - best.value <= max(
        each.runs[-1] - each.runs[0] for each in (best, rival) if each.runs
    ):
        return "not proved, and the first two are closer than the spread of their runs"
    return "not proved: the bounds leave room for another option to do better"


def _table(answer: LoopRanking, shown: Sequence[LoopOption]) -> list[str]:
    exact = all(each.status != "feasible" for each in shown)

    def figure(number: float | None) -> str:
        text = "" if number is None else format_value(answer.objective, number)
        return text.removesuffix(" min") if answer.objective != "max-lateness" else text

    heads = ["", answer.objective, *(["bound", "worst run"] * (not exact)), "saving", ""]
    rows: list[list[Cell]] = [[(head, "dim") for head in heads]]
    for each in shown:
        worst = figure(each.runs[-1]) if len(each.runs) > 1 else ""
        bound = "optimal" if each.status == "optimal" else figure(each.bound)
        saving = "" if each.saving is None else _amount(answer, each.saving)
        verdict = _VERDICTS[each.verdict]
        if each.verdict == "proved" and each.proved_saving != each.saving:
            verdict = (f"{_amount(answer, each.proved_saving or 0)} proved", "green")
        if each.verdict == "none" and each.value is not None:
            saving = "none" if each.status == "optimal" else "none found"
        rows.append(
            [
                clip(str(each), _NAME_WIDTH),
                figure(each.value) or "no timetable",
                *([bound, worst] * (not exact)),
                saving,
                verdict,
            ]
        )
    return list(columns(rows, 2))
