"""A DISPLIB problem as the engine's blueprint: a chain for each train, an event for each layer."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby
from statistics import median_low
from typing import TypeVar

from meetpass.engine.blueprint import MAX_MASK_BITS, NEVER, Blueprint, Option, Resource, Term, Use
from meetpass.engine.search import Solution
from meetpass.model.displib import DisplibProblem, Event
from meetpass.model.errors import InputError
from meetpass.solver.lowering.layers import Costs, Layer, Member, are_tracks, list_layers

# The lowest bits of a time order the events of one instant. An arc of no length gets one of them,
# so that trains which would swap places in an instant make a cycle.
SHIFT = 24
MAX_TIME = NEVER >> (SHIFT + 2)

Key = TypeVar("Key")


class LoweredDisplib:
    """A layer of interchangeable tracks is a use of a pool. Any other choice is a fork."""

    def __init__(self, problem: DisplibProblem) -> None:
        costs: dict[int, dict[int, Costs]] = defaultdict(lambda: defaultdict(tuple))
        for cost in problem.objective:
            costs[cost.train][cost.operation] += ((cost.threshold, cost.coeff, cost.increment),)
        self.trains = [list_layers(each, costs[train]) for train, each in enumerate(problem.trains)]
        self.horizon = _horizon(problem)
        paces = [sum(min(map(_duration, layer)) for layer in train) for train in self.trains]
        pace = max(1, median_low(paces or [1])) << SHIFT
        # A problem does not say whether it is a line, and a network gains more than a line loses.
        self.blueprint = Blueprint(shift=SHIFT, pace=pace, is_spread=True)
        self.resources: dict[object, int] = {}
        self.pools: dict[str, tuple[str, ...]] = {}
        self.mixed: set[tuple[str, ...]] = set()
        self.track_uses: dict[int, int] = {}  # by event
        self._find_pools()
        for number, train in enumerate(self.trains):
            self._add_train(number, train)

    def lift(self, solution: Solution) -> tuple[Event, ...]:
        """The events of a solution, in an order that hands each resource over in turn."""
        events = []
        for train, layers in enumerate(self.trains):
            for event, layer in enumerate(layers, self.blueprint.first_event[train]):
                choice = solution.route[event].bit_length() - 1
                if event in self.track_uses:
                    names = _names(layer)
                    track = solution.tracks[self.track_uses[event]]
                    choice = names.index(self.pools[names[0]][track])
                if (number := layer[choice].number) is not None:
                    events.append((solution.times[event], train, number))
        return tuple(Event(time >> SHIFT, train, number) for time, train, number in sorted(events))

    def _find_pools(self) -> None:
        """Pools spare the search from trying equal tracks, but need every choice to be one."""
        pairs = (pair for train in self.trains for pair in zip([(), *train], train, strict=False))
        if not all(len(layer) == 1 or are_tracks(before, layer) for before, layer in pairs):
            return
        choices: set[tuple[str, ...]] = set()
        for layer in (layer for train in self.trains for layer in train):
            names = _names(layer)
            choices.update([names] if len(layer) > 1 else [(name,) for name in names])
        for choice in sorted(choice for choice in choices if len(choice) > 1):
            joined = {other for name in choice for other in self.pools.get(name, (name,))}
            self.pools.update(dict.fromkeys(joined, tuple(sorted(joined))))
        self.mixed = {
            self.pools[each[0]] for each in choices if len(each) < len(self.pools.get(each[0], ()))
        }
        if any(len(pool) > MAX_MASK_BITS for pool in self.mixed):
            self.pools, self.mixed = {}, set()

    def _add_train(self, train: int, layers: Sequence[Layer]) -> None:
        blueprint, least, first = self.blueprint, -NEVER, len(self.blueprint.earliest)
        has_forks = not self.pools and any(len(layer) > 1 for layer in layers)
        if has_forks and (widest := max(map(len, layers))) > MAX_MASK_BITS:
            raise InputError(
                f"train {train}: it has {widest} routes side by side, past the limit of "
                f"{MAX_MASK_BITS}. Leave out routes that it would never take."
            )
        for layer in layers:
            options = [self._option(member) for member in (layer if has_forks else layer[:1])]
            earliest, latest = min(o.earliest for o in options), max(o.latest for o in options)
            event = blueprint.add_event(earliest, latest, least)
            least = min(option.least for option in options)
            if has_forks:
                blueprint.forks[event] = options
            for cost, mask in _masks(_numbered(member.costs) for member in layer).items():
                blueprint.terms.append(Term(event, *cost[0], options=mask))
        if layers[-1][0].operation.resources:  # the exit holds them for good
            end = (self.horizon + 1) << SHIFT
            event = blueprint.add_event(end, end, 1)
            if has_forks:
                blueprint.forks[event - 1][0] = blueprint.forks[event - 1][0]._replace(onward=1)
                blueprint.forks[event] = [Option(end, end, 1, 0, 0)]
        self._add_stretches(layers, first)
        for event, layer in enumerate(layers, first):
            self._add_uses(event, layer)
        blueprint.end_chain()

    def _option(self, member: Member) -> Option:
        each = member.operation
        latest = self.horizon if each.start_ub is None else min(each.start_ub, self.horizon)
        fee = sum(increment for threshold, _, increment in member.costs if not threshold)
        duration = each.min_duration if each.successors else 0
        return Option(
            earliest=each.start_lb << SHIFT,
            latest=((latest + 1) << SHIFT) - 1,
            least=_length(duration),
            onward=sum(1 << position for position in each.successors[:MAX_MASK_BITS]),
            price=duration + fee,
        )

    def _add_uses(self, event: int, layer: Layer) -> None:
        if self.pools and len(layer) > 1:
            self.track_uses[event] = len(self.blueprint.uses)
            self._hold(_names(layer), event, layer[0].operation.resources[0][1])
            return
        for (name, release), mask in _masks(m.operation.resources for m in layer).items():
            self._hold((name,), event, release, mask)

    def _hold(self, names: Sequence[str], event: int, release: int, options: int = -1) -> None:
        pool = self.pools.get(names[0], ())
        resource = self._resource(pool or names[0], Resource(len(pool), exclusive=True))
        mask = sum(1 << pool.index(name) for name in names) if pool in self.mixed else 0
        use = Use(resource, event, event + 1, _length(release), mask=mask, stand_mask=mask)
        self.blueprint.uses.append(use._replace(options=options))

    def _add_stretches(self, layers: Sequence[Layer], first: int) -> None:
        """Trains that take the same lone resources in opposite orders cannot pass among them."""

        def is_lone(each: tuple[int, Layer]) -> bool:
            return len(each[1]) == len(each[1][0].operation.resources) == 1

        for lone, group in groupby(enumerate(layers, first), is_lone):
            run = list(group)
            names = tuple(_names(layer)[0] for _, layer in run) if lone else ()
            if len(set(names)) == len(names) > 1:
                lane = self._resource(("stretch", min(names, names[::-1])), Resource())
                gap, side = _length(run[-1][1][0].operation.resources[0][1]), names > names[::-1]
                self.blueprint.uses.append(Use(lane, run[0][0], run[-1][0] + 1, gap, side))

    def _resource(self, key: object, resource: Resource) -> int:
        if key not in self.resources:
            self.resources[key] = self.blueprint.add_resource(resource)
        return self.resources[key]


def _length(duration: int) -> int:
    return duration << SHIFT or 1


def _duration(member: Member) -> int:
    return member.operation.min_duration


def _names(layer: Layer) -> tuple[str, ...]:
    return tuple(name for member in layer for name, _ in member.operation.resources)


def _numbered(costs: Costs) -> list[tuple[tuple[int, int, int], int]]:
    """Equal costs on one operation add up, so each gets its own number."""
    return [(cost, costs[:position].count(cost)) for position, cost in enumerate(costs)]


def _masks(members: Iterable[Iterable[Key]]) -> dict[Key, int]:
    """For each thing that some members have, which they are; -1 where they all do."""
    masks: dict[Key, int] = defaultdict(int)
    bit = 1
    for things in members:
        for thing in things:
            masks[thing] |= bit
        bit <<= 1
    return {thing: -1 if mask == bit - 1 else mask for thing, mask in masks.items()}


def _horizon(problem: DisplibProblem) -> int:
    """Later than any event that is as early as its order allows."""
    operations = [operation for train in problem.trains for operation in train]
    horizon = max((operation.start_lb for operation in operations), default=0) + sum(
        each.min_duration + max((release for _, release in each.resources), default=0)
        for each in operations
    )
    weight = sum(cost.coeff * horizon + cost.increment for cost in problem.objective)
    if horizon > MAX_TIME or weight > NEVER >> 10:
        raise InputError(
            f"its times or costs are too large to solve: times may add up to {MAX_TIME:,}. "
            "Use coarser units."
        )
    return horizon
