"""What ``insert`` prints: the paths or what is in the way, and the price of moving the others."""

from collections.abc import Sequence

from meetpass.cli.layout import Cell, left_out, listing, paragraph
from meetpass.cli.terminal import styled
from meetpass.cli.views.replan import describe_changes, format_delay
from meetpass.model.errors import plural
from meetpass.model.times import format_clock, format_duration
from meetpass.studies.insert import Insertion, TrainPath

_MOST_OBSTACLES = 12


def describe(answer: Insertion, may_move: bool, show_all: bool) -> list[str]:
    train, window = answer.train, answer.window
    kind = f" ({train.class_})" if train.class_ else ""
    via = f" via {', '.join(train.via)}" if train.via else ""
    lines = paragraph(
        f"{train.id}{kind} from {train.from_} to {train.to}{via}, "
        f"{'arriving' if window.by_arrival else 'leaving'} between "
        f"{format_clock(window.opens)} and {format_clock(window.closes)}",
        "bold",
    )
    if answer.paths:
        lines += ["", *_table(answer.paths, numbered=True)]
        if answer.more:
            lines += paragraph("… and more. Raise --paths to see them.", "dim", 2)
    elif answer.obstacles:
        lines += _no_path(answer, show_all)
    else:
        lines += ["", *paragraph("No path was found, though one may exist.", "red")]
    if answer.cut_short:
        lines += paragraph("The search was cut short. Raise --time-limit to finish it.", "dim", 2)
    return lines + (_moved(answer, show_all) if may_move else [])


def _no_path(answer: Insertion, show_all: bool) -> list[str]:
    shown = answer.obstacles if show_all else answer.obstacles[:_MOST_OBSTACLES]
    lines = ["", *paragraph("There is no path. In the way:", "red")]
    lines += listing([(["-"], obstacle) for obstacle in shown])
    if hidden := len(answer.obstacles) - len(shown):
        lines += left_out(f"{hidden:,} more")
    if answer.nearest:
        lines += ["", styled("Nearest paths", "bold"), *_table(answer.nearest)]
    return lines


def _moved(answer: Insertion, show_all: bool) -> list[str]:
    lines, path = ["", styled("If the others move", "bold")], answer.moved
    if path is None and answer.cut_short:
        return lines + paragraph("No path was found in the time given.", indent=2)
    if path is None:
        return lines + paragraph("No path was found that keeps every train's limits.", indent=2)
    lines += _table([path])
    late = sum(seconds > 0 for seconds in path.lateness.values())
    price = "none, as no other train arrives later"
    if late:
        price = f"{format_delay(path.timetable, path.price)} of delay to {plural(late, 'train')}"
    rows = [(["Price"], price)]
    if answer.paths:
        best, gain = answer.paths[0], "none"
        if answer.window.by_arrival and path.departure > best.departure:
            gain = f"it leaves {format_duration(path.departure - best.departure)} later"
        elif not answer.window.by_arrival and path.arrival < best.arrival:
            gain = f"it arrives {format_duration(best.arrival - path.arrival)} earlier"
        rows.append((["Gain"], gain))
    changes = describe_changes(path.timetable, path.orders, path.lateness, show_all)
    return [*lines, "", *listing(rows), *changes]


def _table(paths: Sequence[TrainPath], numbered: bool = False) -> list[str]:
    heads: list[Cell] = [(head, "dim") for head in ("", "leaves", "arrives", "takes")]
    rows: list[tuple[Sequence[Cell], Cell]] = [(heads[not numbered :], ("on the way", "dim"))]
    for number, path in enumerate(paths, 1):
        cells = [
            str(number),
            format_clock(path.departure),
            format_clock(path.arrival),
            format_duration(path.arrival - path.departure),
        ]
        rows.append((cells[not numbered :], _on_the_way(path)))
    return list(listing(rows))


def _on_the_way(path: TrainPath) -> str:
    name, events = path.timetable.trains[-1].id, []
    for meet in path.meets:
        first, second = meet.trains
        what = f"meets {second if first == name else first}"
        if meet.overtakes:
            what = f"is overtaken by {second}" if first == name else f"overtakes {first}"
        events.append((meet.time, f"{what} at {meet.at}"))
    for wait in path.waits:
        events.append((wait.start, f"waits {format_duration(wait.duration)} at {wait.at}"))
    phrases = [text for _, text in sorted(events)] or ["a clear run"]
    if path.latest > path.departure:
        phrases.append(f"may leave until {format_clock(path.latest)}")
    if path.earliest < path.departure:
        phrases.append(f"may leave from {format_clock(path.earliest)}")
    return "; ".join(phrases)
