"""Trains joined by ``after`` are one vehicle."""

from collections.abc import Sequence

from meetpass.document.entries import Train
from meetpass.document.places import train_place
from meetpass.model.errors import InputError, Place, quote, suggest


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
            f"the trains follow each other in a circle ({' after '.join(names)}).",
            place=train_place(trains[circle[0]], circle[0]).at("after"),
            fix="Remove `after` from the one that runs first.",
        )
    return vehicles


def index_trains(trains: Sequence[Train]) -> dict[str, int]:
    """Each train's position, by its id."""
    index: dict[str, int] = {}
    for position, train in enumerate(trains):
        if index.setdefault(train.id, position) != position:
            raise InputError(
                f"the id {quote(train.id)} is used twice.",
                place=Place("trains", ("trains", position, "id")),
                fix="Give each its own.",
            )
    return index


def _successors(trains: Sequence[Train]) -> dict[int, int]:
    index, successor = index_trains(trains), dict[int, int]()
    for position, train in enumerate(trains):
        if train.after is None:
            continue
        if (before := index.get(train.after)) is None:
            problem = f"there is no train {quote(train.after)}."
            fix = suggest(train.after, (name for name in index if name != train.id))
        elif successor.setdefault(before, position) != position:
            problem = f"{quote(trains[successor[before]].id)} also runs after {quote(train.after)}."
            fix = "A vehicle works one train at a time, so chain them."
        else:
            continue
        raise InputError(problem, place=train_place(train, position).at("after"), fix=fix)
    return successor
