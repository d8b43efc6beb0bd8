"""A DISPLIB train as layers, of each of which it takes exactly one member."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from meetpass.model.displib import Operation

Costs = tuple[tuple[int, int, int], ...]  # threshold, coeff, increment


@dataclass(frozen=True, slots=True)
class Member:
    """An operation, whose ``successors`` are positions in the next layer.

    Where one route has fewer operations than another, fillers of no length pad it. They have no
    ``number``, and go on holding what the operation before them held.
    """

    number: int | None
    operation: Operation
    costs: Costs = ()

    @property
    def shape(self) -> object:
        """All but the names of its resources."""
        each = self.operation
        times = (each.start_lb, each.start_ub, each.min_duration)
        releases = [release for _, release in each.resources]
        return times, releases, each.successors, self.costs, self.number is None


Layer = tuple[Member, ...]


def list_layers(operations: Sequence[Operation], costs: Mapping[int, Costs]) -> list[Layer]:
    depth = [0] * len(operations)
    for number, operation in enumerate(operations):
        for successor in operation.successors:
            depth[successor] = max(depth[successor], depth[number] + 1)
    rows: list[dict[int, int]] = [{} for _ in range(depth[-1] + 2)]
    for number, operation in enumerate(operations):
        end = max((depth[each] for each in operation.successors), default=depth[number] + 1)
        for row in rows[depth[number] : end]:
            row[number] = len(row)

    def member(number: int, level: int) -> Member:
        operation, below = operations[number], rows[level + 1]
        later = (each for each in operation.successors if depth[each] > level)
        ahead = {each if depth[each] == level + 1 else number for each in later}
        successors = tuple(sorted(below[each] for each in ahead))
        if depth[number] == level:
            return Member(number, replace(operation, successors=successors), costs.get(number, ()))
        return Member(None, Operation(0, None, 0, operation.resources, successors))

    return [tuple(member(number, level) for number in row) for level, row in enumerate(rows[:-1])]


def are_tracks(before: Layer, layer: Layer) -> bool:
    """Whether a layer's members differ only in the one resource that each holds."""
    shape, names = layer[0].shape, {each.operation.resources for each in layer}
    return (
        len(layer[0].operation.resources) == 1
        and len(names) == len(layer) > 1
        and all(each.shape == shape for each in layer)
        and all(len(each.operation.successors) == len(layer) for each in before)
    )
