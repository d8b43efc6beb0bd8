"""The answers of the studies, in the words of the page. The first line of each is its gist."""

from collections.abc import Iterator, Sequence

from meetpass.draw.graph import describe_meet
from meetpass.model.errors import plural
from meetpass.model.times import format_clock, format_duration
from meetpass.studies.capacity import Capacity
from meetpass.studies.insert import Insertion, TrainPath
from meetpass.studies.loops.answer import LoopOption, LoopRanking
from meetpass.studies.replan import Order, Replan
from meetpass.web.jobs import Offer, Outcome

_WORKS_OFFERED = 3
_OBSTACLES_SHOWN = 4
_CERTAINTY = {
    "proved": "",
    "likely": " That is likely, though not proved.",
    "noise": " That may be only the luck of the search.",
}


def _figure(number: float) -> str:
    return f"{round(number, 2):,.10g}"


def _list_orders(orders: Sequence[Order]) -> Iterator[str]:
    return (f"{format_clock(order.time)}\t{order.message}" for order in orders)


def of_replan(answer: Replan) -> Outcome:
    late = sum(seconds > 0 for seconds in answer.lateness.values())
    gist = "No train arrives late."
    if late:
        weighted = "weighted " * any(
            each.weight != 1 for each in answer.timetable.instance.journeys
        )
        verdict = "the least possible" if answer.status == "optimal" else "not proved the least"
        gist = (
            f"{_figure(answer.delay)} min of {weighted}delay to {plural(late, 'train')}, {verdict}."
        )
    if answer.saved and answer.saved > 0:
        gist += f" That saves {_figure(answer.saved)} min on keeping the planned order."
    orders = list(_list_orders(answer.orders)) or ["No orders are needed."]
    return Outcome([gist, *answer.warnings, *orders], answer.timetable.to_dict())


def of_insertion(answer: Insertion) -> Outcome:
    window, paths = answer.window, answer.paths
    when = f"between {format_clock(window.opens)} and {format_clock(window.closes)}"
    found = f"{'At least ' * answer.more}{plural(len(paths), 'path')}" if paths else "No path"
    gist = (
        f"{found} for {answer.train.id}, {'arriving' if window.by_arrival else 'leaving'} {when}."
    )
    offers = [_offer_path(path) for path in paths]
    offers += [_offer_path(path, "Outside those hours: ") for path in answer.nearest]
    if (moved := answer.moved) and not any(moved is path for path in paths):
        price = f"If others move, at a price of {_figure(moved.price)} min of delay: "
        offers.append(_offer_path(moved, price))
    obstacles = list(answer.obstacles[:_OBSTACLES_SHOWN])
    if hidden := len(answer.obstacles) - len(obstacles):
        obstacles.append(f"and {hidden:,} more")
    in_the_way = [f"In the way: {'; '.join(obstacles)}."] if obstacles else []
    cut_short = ["The search was cut short, so there may be other paths."] * answer.cut_short
    return Outcome([gist, *in_the_way, *cut_short], offers=offers)


def _offer_path(path: TrainPath, condition: str = "") -> Offer:
    events = [
        *map(describe_meet, path.meets),
        *(f"waits {format_duration(wait.duration)} at {wait.at}" for wait in path.waits),
    ]
    if path.latest > path.departure:
        events.append(f"may leave until {format_clock(path.latest)}")
    times = f"{format_clock(path.departure)} → {format_clock(path.arrival)}"
    title = f"{condition}{times}, {format_duration(path.arrival - path.departure)}"
    return Offer(title, "; ".join(events) or "a clear run", path.timetable.to_dict())


def of_capacity(answer: Capacity) -> Outcome:
    which = f" of class {answer.class_}" if answer.class_ else ""
    line = answer.corridor or "The line"
    lines = [
        f"{line} can take {plural(answer.pairs_a_day, 'pair')} of trains{which} a day.",
        f"The ruling section is {' – '.join(answer.ruling_section)}, where one train each way "
        f"takes {format_duration(answer.period)}.",
    ]
    hours, offers = " and ".join(map(format_clock, answer.window)), []
    if answer.further_pairs and answer.timetable:
        title = f"{plural(answer.further_pairs, 'more train')} each way"
        how = f"fitted between {hours}, in groups where that lets more through"
        offers.append(Offer(title, how, answer.timetable.to_dict()))
    elif answer.further_pairs == 0:
        lines.append(f"No further pair was found to fit between {hours}.")
    return Outcome([*lines, *answer.notes], offers=offers, chart=answer.to_svg())


def of_ranking(answer: LoopRanking) -> Outcome:
    def saving(option: LoopOption) -> str:
        if option.saving is None:
            return "gives the trains a timetable"
        unit = "" if answer.objective == "late-trains" else " min"
        amount, sure = _figure(option.saving), _figure(option.proved_saving or 0)
        partly = option.verdict == "proved" and sure != amount
        return f"saves {amount}{unit}" + f", of which {sure}{unit} is proved" * partly

    useful = [each for each in answer.options if each.verdict != "none"][:_WORKS_OFFERED]
    gist = "No option was found to save anything."
    if useful:
        gist = f"Best: {useful[0]}, which {saving(useful[0])}.{_CERTAINTY[useful[0].verdict]}"
    offers = [Offer(str(each), saving(each), each.scenario().to_dict()) for each in useful]
    return Outcome([gist, *answer.notes], offers=offers, chart=answer.to_svg())
