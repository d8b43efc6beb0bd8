"""A DISPLIB problem as the engine's blueprint, where its routes are interchangeable tracks."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from statistics import median_low

from meetpass.engine.blueprint import MAX_MASK_TRACKS, NEVER, Blueprint, Resource, Term, Use
from meetpass.model.displib import DisplibProblem, Event, Operation
from meetpass.model.errors import InputError

# The lowest bits of a time order the events of one instant. An arc of no length gets one of them,
# so that trains which would swap places in an instant make a cycle.
SHIFT = 24
MAX_TIME = NEVER >> (SHIFT + 2)

Costs = tuple[tuple[int, int, int], ...]


class RoutesDifferError(Exception):
    """Some train has a choice that is more than one of tracks."""


@dataclass(frozen=True, slots=True)
class Layer:
    """The operations of which a train takes one. They differ only in the resource held."""

    operations: tuple[int, ...]
    model: Operation
    tracks: tuple[str, ...]  # a resource for each operation, where there is a choice
    costs: Costs


class LoweredDisplib:
    """Each layer is an event, and each set of resources that trains choose among is a pool."""

    def __init__(self, problem: DisplibProblem) -> None:
        costs: dict[tuple[int, int], Costs] = defaultdict(tuple)
        for cost in problem.objective:
            costs[cost.train, cost.operation] += ((cost.threshold, cost.coeff, cost.increment),)
        self.trains = [_layers(t, ops, costs) for t, ops in enumerate(problem.trains)]
        self.horizon = _horizon(problem)
        paces = [sum(layer.model.min_duration for layer in train) for train in self.trains]
        self.blueprint = Blueprint(shift=SHIFT, pace=max(1, median_low(paces or [1])) << SHIFT)
        self.pools = _pools([layer.tracks for train in self.trains for layer in train])
        self.resources: dict[object, int] = {}
        self.choices: dict[int, int] = {}  # for an event with a choice, the use that makes it
        self.mixed = {
            pool
            for train in self.trains
            for layer in train
            for names in [layer.tracks] + [(name,) for name, _ in layer.model.resources]
            if names and (pool := self.pools.get(names[0])) and len(names) < len(pool)
            if names is layer.tracks or not layer.tracks
        }
        if any(len(pool) > MAX_MASK_TRACKS for pool in self.mixed):
            raise RoutesDifferError
        for train in self.trains:
            self._add_train(train)

    def lift(self, times: Sequence[int], tracks: Sequence[int]) -> tuple[Event, ...]:
        """The events of a solution, in an order that hands each resource over in turn."""
        events = []
        for train, layers in enumerate(self.trains):
            for event, layer in enumerate(layers, self.blueprint.first_event[train]):
                choice = 0
                if layer.tracks:
                    track = self.pools[layer.tracks[0]][tracks[self.choices[event]]]
                    choice = layer.tracks.index(track)
                events.append((times[event], train, layer.operations[choice]))
        return tuple(Event(time >> SHIFT, train, number) for time, train, number in sorted(events))

    def _add_train(self, layers: Sequence[Layer]) -> None:
        blueprint, least = self.blueprint, -NEVER
        first = len(blueprint.earliest)
        for layer in layers:
            model = layer.model
            latest = self.horizon if model.start_ub is None else min(model.start_ub, self.horizon)
            event = blueprint.add_event(model.start_lb << SHIFT, ((latest + 1) << SHIFT) - 1, least)
            least = _length(model.min_duration)
            blueprint.terms += [Term(event, *cost) for cost in layer.costs]
        if layers[-1].model.resources:  # the exit holds them for good
            blueprint.add_event((self.horizon + 1) << SHIFT, (self.horizon + 1) << SHIFT, 1)
        self._add_stretches(layers, first)
        for event, layer in enumerate(layers, first):
            if layer.tracks:
                self.choices[event] = len(blueprint.uses)
                self._hold(layer.tracks, event, layer.model.resources[0][1])
            else:
                for name, release in layer.model.resources:
                    self._hold((name,), event, release)
        blueprint.end_chain()

    def _hold(self, names: Sequence[str], event: int, release: int) -> None:
        pool = self.pools.get(names[0], ())
        resource = self._resource(pool or names[0], Resource(len(pool), exclusive=True))
        mask = sum(1 << pool.index(name) for name in names) if pool in self.mixed else 0
        use = Use(resource, event, event + 1, _length(release), mask=mask, stand_mask=mask)
        self.blueprint.uses.append(use)

    def _add_stretches(self, layers: Sequence[Layer], first: int) -> None:
        """Trains that take the same lone resources in opposite orders cannot pass among them."""

        def is_lone(each: tuple[int, Layer]) -> bool:
            return not each[1].tracks and len(each[1].model.resources) == 1

        for lone, group in groupby(enumerate(layers, first), is_lone):
            run = list(group)
            names = tuple(layer.model.resources[0][0] for _, layer in run) if lone else ()
            if len(set(names)) == len(names) > 1:
                lane = self._resource(("stretch", min(names, names[::-1])), Resource())
                gap, side = _length(run[-1][1].model.resources[0][1]), names > names[::-1]
                self.blueprint.uses.append(Use(lane, run[0][0], run[-1][0] + 1, gap, side))

    def _resource(self, key: object, resource: Resource) -> int:
        if key not in self.resources:
            self.resources[key] = self.blueprint.add_resource(resource)
        return self.resources[key]


def _length(duration: int) -> int:
    return duration << SHIFT or 1


def _layers(
    train: int, operations: Sequence[Operation], costs: dict[tuple[int, int], Costs]
) -> list[Layer]:
    def shape(number: int) -> object:
        each = operations[number]
        times = (each.start_lb, each.start_ub, each.min_duration)
        releases = [release for _, release in each.resources]
        return times, releases, set(each.successors), costs.get((train, number))

    layers = []
    numbers: tuple[int, ...] = (0,)
    while numbers:
        model, tracks = operations[numbers[0]], tuple[str, ...]()
        if len(numbers) > 1:
            wanted = shape(numbers[0])
            if len(model.resources) != 1 or any(shape(each) != wanted for each in numbers[1:]):
                raise RoutesDifferError
            by_track = {operations[each].resources[0][0]: each for each in numbers}
            numbers = tuple(by_track.values())
            tracks = tuple(by_track) if len(by_track) > 1 else ()
        layers.append(Layer(numbers, model, tracks, costs.get((train, numbers[0]), ())))
        numbers = model.successors
    return layers


def _pools(choices: Sequence[tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
    """For each resource, all those that some choice joins it to."""
    pools: dict[str, tuple[str, ...]] = {}
    for choice in dict.fromkeys(choices):
        joined = tuple(sorted({other for name in choice for other in pools.get(name, (name,))}))
        pools.update(dict.fromkeys(joined, joined))
    return pools


def _horizon(problem: DisplibProblem) -> int:
    """Later than any event that is as early as its order allows."""
    operations = [operation for train in problem.trains for operation in train]
    horizon = max((operation.start_lb for operation in operations), default=0) + sum(
        each.min_duration + max((release for _, release in each.resources), default=0)
        for each in operations
    )
    weight = sum(cost.coeff * horizon + cost.increment for cost in problem.objective)
    if horizon > MAX_TIME or weight > NEVER >> 8:
        raise InputError(
            f"its times or costs are too large to solve: times may add up to {MAX_TIME:,}. "
            "Use coarser units."
        )
    return horizon
