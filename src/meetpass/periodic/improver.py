"""Finds a first timetable chain by chain, and then better ones, a few chains at a time."""

import random
from collections import deque
from collections.abc import Collection

from meetpass.engine.blueprint import NEVER
from meetpass.periodic.loader import kernel
from meetpass.periodic.problem import Problem, Role

USUAL_NODES = 300
MOST_SHAKEN = 12
EFFORT_FOR_A_NODE = 40_000


class Improver:
    """Its ``best`` times cost ``cost``. Those in hand may be worse, or lack some chains."""

    def __init__(self, problem: Problem, pattern: kernel.Pattern, seed: int) -> None:
        self._pattern, self._nodes, self._draw = pattern, problem.nodes, random.Random(seed)
        self._room = max(min(sum(self._nodes), USUAL_NODES), *self._nodes, 0)
        self._solver = kernel.Solver(pattern, self._room + 1)
        self._movers = [chain for chain, nodes in enumerate(self._nodes) if nodes]
        self.best, self.cost = list(problem.blueprint.earliest), NEVER
        self._patience = 1  # it grows until a chain alone is placed, or shown to have no place
        self._size = 3.0  # how many chains move at once
        self._stop_at = self._failures = 0
        self._has_found = False
        self._is_tight = False  # a chain has had to make way, so any place will do for the next
        self.start_from(self.best, range(len(self._nodes)))

    @property
    def is_placing(self) -> bool:
        return bool(self._waiting)

    def start_from(self, times: list[int], but: Collection[int] = ()) -> None:
        """Go on from these times, in which no chains clash ``but`` some, to be placed anew."""
        self._times, self._cost, self._failures = times, NEVER, 0
        self._group: list[int] = []  # the chains that are moving
        self._waiting = deque(sorted(but, key=lambda chain: self._nodes[chain] > 0))
        self._roles: list[int] = [Role.FROZEN] * len(self._nodes)
        for chain in but:
            self._roles[chain] = Role.ABSENT
        self._price()

    def play(self, effort: int) -> int:
        """Work for about so much effort, and return how much it was."""
        solver, start = self._solver, self._solver.effort()
        while (left := start + effort - solver.effort()) > 0 and (self._movers or self._waiting):
            if not self._group:
                self._open()
            solver.run(min(left, self._stop_at - solver.effort()))
            if (times := solver.found()) is not None:
                self._take(times)
            is_enough = self._has_found and self._is_tight and self.cost == NEVER
            if is_enough or solver.is_over() or solver.effort() >= self._stop_at:
                self._close()
        return solver.effort() - start

    def _open(self) -> None:
        if self._waiting:
            self._group = self._grow(self._waiting[0], 1 + min(self._failures, 3))
        else:
            size = int(self._size + self._draw.random()) if self._draw.random() < 0.7 else 1
            self._group = self._grow(self._draw.choice(self._movers), size)
        roles = list(self._roles)
        for chain in self._group:
            roles[chain] = Role.MOVING
        # A timetable that is only as good is taken too: it may lead to a better one.
        limit = NEVER if self._waiting else self._pattern.cost(self._times, roles, Role.MOVING) + 1
        self._solver.open(self._times, roles, limit, self._draw.getrandbits(30), False)
        nodes = sum(self._nodes[chain] for chain in self._group)
        effort = self._patience * EFFORT_FOR_A_NODE * (nodes + 1) * (1 + nodes // 200)
        self._stop_at = self._solver.effort() + effort
        self._has_found = False

    def _grow(self, first: int, size: int) -> list[int]:
        """A chain, and others that come near it or each other."""
        group, room = [first], self._room - self._nodes[first]
        while len(group) < size:
            gaps = self._pattern.gaps_from(self._draw.choice(group), self._times)
            near = [
                chain
                for chain in self._movers
                if gaps[chain] < NEVER and self._roles[chain] and self._nodes[chain] <= room
                if chain not in group
            ]
            if not near:
                break
            self._draw.shuffle(near)
            near.sort(key=gaps.__getitem__)
            share = self._draw.random()
            group.append(near[int(share * share * min(len(near), 16))])
            room -= self._nodes[group[-1]]
        return group

    def _take(self, times: list[int]) -> None:
        self._times, self._has_found = times, True
        if not self._roles[self._group[0]]:
            self._roles[self._waiting.popleft()], self._failures = Role.FROZEN, 0
        self._price()

    def _price(self) -> None:
        cost = NEVER if self._waiting else self._pattern.cost(self._times, self._roles, Role.FROZEN)
        if cost < self._cost:
            self._cost, self._failures = cost, 0
        if cost <= self.cost and not self._waiting:
            self.best, self.cost = self._times, cost

    def _close(self) -> None:
        group, self._group = self._group, []
        if self._waiting and len(group) == 1 and not (self._has_found or self._solver.is_over()):
            self._patience *= 2
            return
        self._failures += not self._has_found if self._waiting else len(group) + 1 > self._size
        if not self._waiting:
            step = 0.1 * (len(group) + 1 > self._size) if self._solver.is_over() else -0.3
            self._size = min(max(1.0, self._size + step), len(self._movers))
            if self._failures > len(self._movers):
                self._shake()
        elif self._failures > 4 * len(self._movers) and self.cost < NEVER:
            self._shake()
        elif self._failures % 4 == 0 and not self._has_found:
            self._is_tight = True
            for chain in self._grow(group[0], 2)[1:]:  # it takes the place of one in its way
                self._roles[chain] = Role.ABSENT
                self._waiting.append(chain)

    def _shake(self) -> None:
        """Go back to the best timetable, and take out some chains, or all."""
        self.start_from(self.best)
        if self._movers:
            most = min(len(self._movers), MOST_SHAKEN)
            chains = self._grow(self._draw.choice(self._movers), self._draw.randint(1, most) + 2)
            self.start_from(self.best, self._draw.sample(chains, len(chains)))
