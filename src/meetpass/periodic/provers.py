"""Two ways to a bound: prove that the best timetable is best, or prove ever higher limits."""

from collections.abc import Sequence
from dataclasses import dataclass

from meetpass.engine.blueprint import NEVER
from meetpass.periodic.loader import kernel
from meetpass.periodic.problem import Kind, Problem, Role

MAX_NODES = 700  # the distances between more do not fit a processor's cache
GROUP_NODES = 250
SLIGHT_EFFORT = 1_000_000


class Prover:
    """Searches the whole pattern for a timetable below a cost. ``times`` are the last it found."""

    def __init__(self, problem: Problem, pattern: kernel.Pattern, seed: int) -> None:
        self._solver = kernel.Solver(pattern, sum(problem.nodes) + 1)
        roles: list[int] = [Role.MOVING] * len(problem.nodes)
        self._solver.open(problem.blueprint.earliest, roles, NEVER, seed, True)
        self.times: list[int] | None = None
        self.bound = -NEVER

    @property
    def is_stuck(self) -> bool:
        """Whether it has run out of room."""
        return self._solver.is_over() and not self._solver.is_proved()

    def beat(self, cost: int) -> None:
        self._solver.lower_limit(cost)

    def play(self, effort: int) -> int:
        """Work for about so much effort, and return how much it was."""
        solver, start = self._solver, self._solver.effort()
        while not solver.is_over() and (left := start + effort - solver.effort()) > 0:
            solver.run(left)
            self.times = solver.found() or self.times
        if solver.is_proved():
            self.bound = solver.limit()
        return solver.effort() - start


@dataclass
class _Group:
    """Chains that cost from ``bound`` to ``ceiling`` with no others but those that cannot move."""

    roles: list[int]
    bound: int
    ceiling: int
    step: int
    last_effort: int = 0


class Raiser:
    """Proves that no cost is below a limit, and then a higher one that takes about twice as long.

    A large pattern is cut into groups of chains that come near each other, whose bounds add up.
    Of a pattern that is not cut, ``times`` are the last timetable that it came upon.
    """

    def __init__(self, problem: Problem, pattern: kernel.Pattern, best: list[int]) -> None:
        self._problem, self._pattern, self._best = problem, pattern, best
        self._is_whole = sum(problem.nodes) <= MAX_NODES
        self._solver = kernel.Solver(pattern, min(sum(problem.nodes), MAX_NODES) + 1)
        self._unseen = [n for n, nodes in enumerate(problem.nodes) if 0 < nodes <= MAX_NODES]
        self._groups: list[_Group] = []
        self._open: _Group | None = None
        self._opened_at = 0
        self.times: list[int] | None = None

    @property
    def bound(self) -> int:
        bounds = [self._problem.floor, *(group.bound for group in self._groups)]
        return max(bounds) if self._problem.kind is Kind.LARGEST else sum(bounds)

    def beat(self, cost: int) -> None:
        for group in self._groups if self._is_whole else ():
            group.ceiling = min(group.ceiling, cost)

    def play(self, effort: int) -> int:
        """Work for about so much effort, and return how much it was."""
        solver, start = self._solver, self._solver.effort()
        while (left := start + effort - solver.effort()) > 0 and (group := self._next()):
            solver.run(left)
            if (times := solver.found()) is not None:
                group.ceiling = min(group.ceiling, solver.limit())
                self.times = times if self._is_whole else None
            if solver.is_over():
                self._close(group)
            elif solver.effort() - self._opened_at > self._patience(group):
                # The step was too long. The next try may take longer, so that one of them ends.
                self._open, group.step = None, group.step // 3
                group.last_effort = max(2 * group.last_effort, SLIGHT_EFFORT)
        return solver.effort() - start

    def _patience(self, group: _Group) -> int:
        return 6 * max(group.last_effort, SLIGHT_EFFORT) if group.step >= 3 else NEVER

    def _next(self) -> _Group | None:
        if self._open is not None:
            return self._open
        if self._unseen:
            self._add_group(self._unseen if self._is_whole else self._gather())
        unproved = (group for group in self._groups if group.bound < group.ceiling)
        if (group := min(unproved, key=lambda each: each.last_effort, default=None)) is None:
            return self._next() if self._unseen else None
        self._open, self._opened_at = group, self._solver.effort()
        limit = min(group.bound + group.step, group.ceiling)
        self._solver.open(self._best, group.roles, limit, limit, self._is_whole)
        return group

    def _close(self, group: _Group) -> None:
        self._open, effort = None, self._solver.effort() - self._opened_at
        if self._solver.is_proved():
            group.bound = max(group.bound, self._solver.limit())
        else:
            group.ceiling = group.bound
        if effort < SLIGHT_EFFORT:
            group.step *= 2
        elif effort < 3 * group.last_effort // 2:
            group.step += group.step // 3 + 1
        elif effort > 3 * group.last_effort > 0:
            group.step -= group.step // 3
        group.last_effort = effort

    def _gather(self) -> list[int]:
        nodes, chains = self._problem.nodes, [self._unseen[0]]
        gaps, room = dict.fromkeys(self._unseen[1:], NEVER), GROUP_NODES - nodes[chains[0]]
        while gaps:
            from_last = self._pattern.gaps_from(chains[-1], self._best)
            gaps = {n: min(gap, from_last[n]) for n, gap in gaps.items() if nodes[n] <= room}
            if gaps:
                chains.append(min(gaps, key=gaps.__getitem__))
                room -= nodes[chains[-1]]
                del gaps[chains[-1]]
        return chains

    def _add_group(self, chains: Sequence[int]) -> None:
        roles: list[int] = [Role.ABSENT if nodes else Role.FROZEN for nodes in self._problem.nodes]
        for chain in chains:
            roles[chain] = Role.MOVING
        self._unseen = [chain for chain in self._unseen if not roles[chain]]
        # A chain that cannot move may have a cost too. The whole pattern's bound counts it.
        roles = [Role.MOVING] * len(roles) if self._is_whole else roles
        floor, ceiling = self._problem.floor, self._pattern.cost(self._best, roles, Role.MOVING)
        self._groups.append(_Group(roles, floor, ceiling, max(1, (ceiling - floor) // 128)))
