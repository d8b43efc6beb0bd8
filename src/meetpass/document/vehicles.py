"""Trains joined by ``after`` are one vehicle."""

from collections.abc import Sequence

from meetpass.document.entries import Train
from meetpass.model.errors import InputError, quote, suggest


def list_vehicles(trains: Sequence[Train]) -> list[list[int]]:
    """For each vehicle, the positions of its trains in the order that it works them."""
    successor = _successors(trains)
    vehicles = []
    for first, train in enumerate(trains):
        if train.after is None:
            vehicle = [first]
            while vehicle[-1] in successor:
                vehicle.append(successor[vehicle[-1]])
            vehicles.append(vehicle)
    if stranded := set(range(len(trains))).difference(*vehicles):
        circle = [min(stranded)]
        while successor[circle[-1]] != circle[0]:
            circle.append(successor[circle[-1]])
        names = [quote(trains[i].id) for i in [circle[0], *reversed(circle)]]
        if len(names) > 8:
            names[4:-2] = ["..."]
        raise InputError(
            f"train {names[0]}, after: the trains follow each other in a circle "
            f"({' after '.join(names)}). Remove `after` from the one that runs first."
        )
    return vehicles


def _successors(trains: Sequence[Train]) -> dict[int, int]:
    index: dict[str, int] = {}
    for position, train in enumerate(trains):
        if index.setdefault(train.id, position) != position:
            raise InputError(f"trains: the id {quote(train.id)} is used twice. Give each its own.")
    successor: dict[int, int] = {}
    for position, train in enumerate(trains):
        if train.after is None:
            continue
        place = f"train {quote(train.id)}, after"
        if train.after not in index:
            others = (name for name in index if name != train.id)
            raise InputError(
                f"{place}: there is no train {quote(train.after)}. {suggest(train.after, others)}"
            )
        before = index[train.after]
        if before in successor:
            raise InputError(
                f"{place}: {quote(trains[successor[before]].id)} also runs after "
                f"{quote(train.after)}. A vehicle works one train at a time, so chain them."
            )
        successor[before] = position
    return successor
