"""Who searches next, and for how long: the improvers in order, and now and then the prover."""

import time
from collections.abc import Callable
from dataclasses import dataclass

from meetpass.engine.blueprint import NEVER
from meetpass.engine.improver import Improver
from meetpass.engine.loader import kernel
from meetpass.engine.prover import Prover
from meetpass.engine.workbench import Setting, Task

Member = Improver | Prover

FIRST_TURN, LONGEST_TURN = 0.001, 0.03
EFFORT_PER_SECOND = 70_000_000  # sizes the turns where the clock must not matter
NEAR = 0.7  # the share of the cost from which a bound may become a proof


@dataclass(slots=True)
class Turn:
    """A member's next ``seconds`` of search. Once played, it knows the ``effort`` spent."""

    member: Member
    task: Task[None]
    seconds: float
    effort: int = 0

    def play_by_clock(self, deadline: float) -> "Turn":
        ends = min(time.monotonic() + self.seconds, deadline)
        return self._play_until(lambda: time.monotonic() >= ends)

    def play_by_effort(self) -> "Turn":
        ends = self.member.effort + self.seconds * EFFORT_PER_SECOND
        return self._play_until(lambda: self.member.effort >= ends)

    def _play_until(self, is_over: Callable[[], bool]) -> "Turn":
        start = self.member.effort
        for _ in self.task:
            if is_over():
                break
        self.effort = self.member.effort - start
        return self


class Team:
    """Each improver has a seat, and the prover borrows the last."""

    def __init__(self, setting: Setting, seats: int, seed: int) -> None:
        self.improvers = [Improver(setting, seed, seat) for seat in range(seats)]
        self.prover = Prover(setting)
        members: list[Member] = [*self.improvers, self.prover]
        self.tasks = {member: member.run() for member in members}
        self.seat, self.cost = 0, NEVER
        self.hint: kernel.Plan | None = None
        self.seconds, self.elapsed, self.improved_at, self.credit = FIRST_TURN, 0.0, 0.0, 0.0

    def next_turn(self, best: kernel.Plan | None, bound: int) -> Turn:
        """The turn of the next seat, whose last turn must have ended."""
        if best is not None and best.cost() < self.cost:
            self.cost, self.improved_at = best.cost(), self.elapsed
        self.improvers[self.seat].bound, self.improvers[self.seat].hint = bound, self.hint
        member: Member = self.improvers[self.seat]
        seconds, seats = self.seconds, len(self.improvers)
        self.seat = (self.seat + 1) % seats
        if self.seat == 0:
            self.hint = self.prover.hint  # only now is the prover sure to be idle
            self.credit += min(1.0, seats * self._share_of_prover())
            member = self.prover if self.credit >= 1 else member
            self.credit %= 1
            self.elapsed += seconds
            self.seconds = min(1.3 * seconds, LONGEST_TURN)
        member.shared = best
        return Turn(member, self.tasks[member], seconds)

    def _share_of_prover(self) -> float:
        """More at first, and where a proof is in sight and the timetable has stopped improving."""
        if self.prover.is_done:
            return 0
        is_near = self.cost == NEVER or self.prover.bound >= NEAR * self.cost
        if is_near and self.elapsed > 3 * self.improved_at:
            return 0.5
        return 0.25 if is_near or self.elapsed < 0.5 else 0.12
