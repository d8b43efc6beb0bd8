"""Asks whether some stretches can keep within a cost, and learns from every answer."""

import cython

from meetpass.compiled.native import Ints, native
from meetpass.engine.kernel.choices import Choices
from meetpass.engine.kernel.encoder import Encoder
from meetpass.engine.kernel.learner import Learner
from meetpass.engine.kernel.ledger import DECIDED, NO, Ledger, truth
from meetpass.engine.kernel.plan import Plan
from meetpass.engine.kernel.problem import NEVER, STAND, Problem
from meetpass.engine.kernel.stretches import Stretches
from meetpass.engine.kernel.survey import Survey

# In dead ends
FIRST_RESTART: int = 50  # and a quarter more each time
WEEDING: int = 2500
IDLE_AGE: int = 24_000  # for which a clause is kept idle, divided by its glue


@cython.cclass
class Proof:
    """A search over the choices, under a limit on a cost, which is its first decision.

    It starts with no conflict stated. Whenever the earliest times keep all that is, their
    conflicts are stated too. Each cost is a view, from ``cost_of`` or ``add_sum``.
    """

    problem: Problem
    stretches: Stretches
    survey: Survey
    ledger: Ledger
    learner: Learner
    choices: Choices
    encoder: Encoder
    trial: Plan

    cost: int
    limit: int
    found: bool
    restart: int
    next_restart: int
    next_weeding: int

    def __init__(self, stretches: Stretches, spare: int) -> None:
        self.problem, self.stretches, self.survey = stretches.problem, stretches, stretches.survey
        self.learner, self.trial = Learner(self.problem, spare), Plan(self.problem)
        self.ledger, self.choices = self.learner.ledger, Choices(self.learner)
        self.encoder, self.next_weeding = Encoder(self.choices, stretches), WEEDING
        self.survey.network.overflowed = False

    def cost_of(self, stretch: int) -> int:
        self.choices.undo(0)
        self.encoder.add_chain(self.stretches.chain[stretch])
        terms, first = self.learner.costs.cost, self.problem.term_at[stretch]
        cost = terms[first]
        for term in range(first + 1, self.stretches.end_of_terms(stretch)):
            cost = self.learner.costs.add_sum(cost, terms[term])
        return cost

    def add_sum(self, one: int, other: int) -> int:
        self.choices.undo(0)
        return self.learner.costs.add_sum(one, other)

    def grant(self, cost: int, least: int) -> None:
        """Take a bound that was proved before."""
        self.choices.undo(0)
        self.ledger.lift(cost, least, DECIDED)

    def ask(self, stretches: list[int], cost: int, limit: int) -> None:
        """Can these stretches keep a cost to a limit, with no others in their way?"""
        self.choices.undo(0)
        self.choices.focus_on(stretches)
        self.cost, self.limit, self.found = cost, limit, False
        self.restart, self.next_restart = FIRST_RESTART, self.learner.clauses.now + FIRST_RESTART

    def run(self, work: int) -> bool:
        """Search for about so much work. True once there is an answer, or no room for one."""
        until = self._effort() + work
        alive: bool = True
        with cython.nogil:
            while alive and self._effort() < until:
                alive = self.encoder.possible and not self._is_full() and self._step()
        return not alive

    def has_found(self) -> bool:
        """Whether they can. The draft then has their times."""
        return self.found

    def is_full(self) -> bool:
        """Whether it has run out of room. Nothing that it says then counts."""
        return self._is_full()

    def least(self) -> int:
        """What is proved of the cost that was asked about; NEVER if there is no timetable."""
        return self.ledger.bound_before(self.cost, 1) if self.encoder.possible else NEVER

    def effort(self) -> int:
        return self.ledger.work

    @native
    def _effort(self) -> int:
        return self.ledger.work + self.survey.network.work

    @native
    def _is_full(self) -> bool:
        return self.ledger.is_full or self.survey.network.overflowed

    @native
    def _step(self) -> bool:
        """False once the question is answered."""
        now = self.learner.clauses.now
        if not self.learner.propagate():
            self._back_out()
        elif not self.ledger.level:
            if self.ledger.bound[self.cost] > self.limit:
                return False
            if now >= self.next_weeding or self.learner.clauses.is_crowded():
                self._weed()
            self.ledger.decide(self.cost ^ 1, -self.limit)
        elif now >= self.next_restart:
            self.restart += self.restart >> 2
            self.next_restart = now + self.restart
            self.choices.undo(0)
        elif (literal := self.choices.next_literal()) != NO:
            self.ledger.decide(literal, truth(literal))
        else:
            self._try_earliest_times()
        return not self.found

    @native
    def _back_out(self) -> None:
        while self.ledger.level and not self.ledger.is_full:
            if (level := self.learner.analyse()) < 0:
                break
            self.choices.undo(level)
            if self.learner.learn():  # or else the next time on the grid is too far
                return
        self.encoder.possible = False

    @native
    def _weed(self) -> None:
        self.learner.clauses.weed(IDLE_AGE)
        self.ledger.is_full = self.ledger.is_full or self.learner.clauses.is_crowded()
        self.next_weeding = self.learner.clauses.now + WEEDING

    @native
    def _try_earliest_times(self) -> None:
        self.survey.begin()
        for position in range(self.choices.stretches):
            stretch = self.choices.focus[position]
            for event in range(stretch, self.stretches.end[stretch]):
                self.trial.time[event] = self.ledger.bound[2 * event]
                if self.problem.options:
                    self.trial.route[event] = self.learner.forks.taken_at(event)
            for event in range(stretch, self.stretches.end[stretch]):
                self.survey.add(self.trial, event)
        self.survey.close()
        self.choices.undo(0)
        self.found = True
        while not self.ledger.is_full and self.survey.next_conflict():
            self.found = False
            self._state(self.survey.members, self.survey.size)
        self.found = self.found and not self._is_full()
        for position in range(self.choices.stretches if self.found else 0):
            self.stretches.take_one(self.trial, self.choices.focus[position])

    @native
    def _state(self, uses: Ints, size: int) -> None:
        """In a crowd, one must leave before another comes, or pass and so have more tracks."""
        if not self.problem.capacity[self.problem.resource[uses[0]]]:
            self.encoder.add_pair(uses[0], uses[1])
            return
        mover = uses[0]
        for position in range(size):
            one, gate = uses[position], self.problem.enter[uses[position]]
            mover = one if self.stretches.of[gate] else mover
            stands: bool = self.survey.network.gate[gate] == STAND
            if stands and self.problem.narrows[gate] and self.encoder.stands[gate]:
                self.choices.offer(self.encoder.stands[gate] ^ 1)
            for earlier in range(position):
                if self.survey.pools.compete(one, uses[earlier]):
                    self.choices.offer(self.encoder.order(one, uses[earlier]))
                    self.choices.offer(self.encoder.order(uses[earlier], one))
        self.encoder.choose(mover, uses[0])
