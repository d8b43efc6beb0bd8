"""The moving chains in parts that can be bounded apart, with the best times known for each."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.plan import Plan
from meetpass.engine.kernel.problem import NO_GATE, OPEN, Problem
from meetpass.engine.kernel.survey import Survey


@cython.cclass
class Stretches:
    """A *stretch* is a chain, or its part from one term to the next. Its first event names it.

    The ``draft`` has each stretch's times, which may clash with those of others.
    """

    memory: Memory
    problem: Problem
    survey: Survey
    draft: Plan
    of: Ints  # by event; 0 if it cannot move
    end: Ints  # by stretch, as is the next
    chain: Ints

    def __init__(self, problem: Problem, facts: Plan, draft: Plan) -> None:
        memory = self.memory = Memory()
        self.problem, self.survey, self.draft = problem, Survey(problem, facts), draft
        self.of, self.end = memory.zeros(problem.events), memory.zeros(problem.events)
        self.chain = memory.zeros(problem.events)

    def cut(self, chain: int) -> list[int]:
        """Cut a chain into stretches, and draft them with nothing in their way."""
        stretches: list[int] = []
        stretch, end = self.problem.first_event[chain], self.problem.first_event[chain + 1]
        for event in range(stretch, end):
            self.of[event], self.draft.time[event] = stretch, self.problem.earliest[event]
            if event + 1 == end or self._parts_after(event):
                self.end[stretch], self.chain[stretch] = event + 1, chain
                stretches.append(stretch)
                stretch = event + 1
        return stretches

    def least_cost(self, stretch: int) -> int:
        cost = self.problem.floor
        for term in range(self.problem.term_at[stretch], self.end_of_terms(stretch)):
            time = self.problem.earliest[self.problem.term_event[term]]
            cost = self.problem.combine(cost, self.problem.cost_on(term, time, -1))
        return cost

    def cost_in(self, plan: Plan, stretches: list[int]) -> int:
        cost = self.problem.floor
        stretch: int
        for stretch in stretches:
            for term in range(self.problem.term_at[stretch], self.end_of_terms(stretch)):
                event = self.problem.term_event[term]
                paid = self.problem.cost_on(term, plan.time[event], plan.route[event])
                cost = self.problem.combine(cost, paid)
        return cost

    def take(self, plan: Plan, stretches: list[int]) -> None:
        """Draft some stretches as they are in a plan."""
        stretch: int
        for stretch in stretches:
            self.take_one(plan, stretch)

    def start_clashes(self, pairs: set[tuple[int, int]]) -> None:
        """Add the pairs of stretches that break a step or a link in the draft."""
        time, least, most = self.draft.time, self.problem.least, self.problem.most
        for event in range(1, self.problem.events):
            if self.of[event] == event:
                step = time[event] - time[event - 1]
                if not least[event - 1] <= step <= most[event - 1]:
                    self._pair(pairs, event - 1, event)
        for link in range(self.problem.links):
            tail, head = self.problem.link_tail[link], self.problem.link_head[link]
            if time[head] - time[tail] < self.problem.link_length[link]:
                self._pair(pairs, tail, head)
        with cython.nogil:
            self.survey.begin()
            for event in range(1, self.problem.events):
                if self.of[event]:
                    self.survey.add(self.draft, event)
            self.survey.close()

    def more_clashes(self, pairs: set[tuple[int, int]], work: int) -> bool:
        """Add those that are in conflict, for about so much work. False once all are there."""
        uses, enter, until = self.survey.members, self.problem.enter, self.effort() + work
        while self.survey.network.work < until:
            if not self.survey.next_conflict():
                return False
            self.survey.network.work += 8 * self.survey.size * self.survey.size
            for position in range(self.survey.size):
                use = uses[position]
                self._pair(pairs, enter[use], self.problem.leave[use])
                for earlier in range(position):
                    self._pair(pairs, enter[use], enter[uses[earlier]])
        return True

    def effort(self) -> int:
        return self.survey.network.work

    @native
    def take_one(self, plan: Plan, stretch: int) -> None:
        for event in range(stretch, self.end[stretch]):
            self.draft.time[event] = plan.time[event]
            if self.problem.options:
                self.draft.route[event] = plan.route[event]

    @native
    def end_of_terms(self, stretch: int) -> int:
        end = self.end[stretch]
        return self.problem.term_at[end] if end < self.problem.events else self.problem.terms

    @cython.cfunc
    def _pair(self, pairs: set[tuple[int, int]], one: int, other: int) -> None:
        """A stretch that clashes with what cannot move is paired with itself."""
        one, other = self.of[one] or self.of[other], self.of[other] or self.of[one]
        if one:
            pairs.add((min(one, other), max(one, other)))

    @native
    def _parts_after(self, event: int) -> bool:
        """After a term, where nothing but a plain step joins the two sides."""
        gate = self.problem.gate
        return (
            self.problem.term_event[self.problem.term_at[event]] == event
            and self.problem.first_option[event] == self.problem.first_option[event + 1]
            and gate[event] == NO_GATE
            and gate[event - 1] != OPEN
            and gate[event + 1] != OPEN
        )
