"""States a problem to a proof: each chain when it is first needed, and each conflict once met."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.arcs import Arcs
from meetpass.engine.kernel.choices import Choices
from meetpass.engine.kernel.forks import Forks
from meetpass.engine.kernel.ledger import NO, YES, Ledger
from meetpass.engine.kernel.problem import NEVER, OPEN, Problem
from meetpass.engine.kernel.shelves import ROW
from meetpass.engine.kernel.stretches import Stretches


@cython.cclass
class Encoder:
    """Variable ``e`` is the time of event ``e``. All is added at level 0, and holds for good."""

    memory: Memory
    problem: Problem
    ledger: Ledger
    arcs: Arcs
    forks: Forks
    choices: Choices
    possible: bool  # false once what is stated cannot all hold

    stretch_of: Ints  # by event, as is the next
    stands: Ints  # a literal
    is_stated: Ints  # by chain
    presence: Ints  # by use: a literal, or NO until it is needed
    is_order: Ints  # by variable: whether it says no more than that its one arc is kept

    def __init__(self, choices: Choices, stretches: Stretches) -> None:
        memory = self.memory = Memory()
        problem = self.problem = choices.learner.problem
        self.choices, self.ledger, self.arcs = choices, choices.ledger, choices.arcs
        self.forks, self.possible = choices.learner.forks, True
        self.stretch_of, self.stands = stretches.of, memory.zeros(problem.events + 1)
        self.is_stated, self.presence = memory.zeros(problem.chains), memory.zeros(problem.uses)
        self.is_order = memory.zeros(self.ledger.room)

    @native
    def add_chain(self, chain: int) -> None:
        if self.is_stated[chain]:
            return
        self.is_stated[chain] = True
        first, end = self.problem.first_event[chain], self.problem.first_event[chain + 1]
        for event in range(first, end):
            if self.problem.gate[event] == OPEN:
                self.stands[event] = self._add_minor()
            for option in range(
                self.problem.first_option[event], self.problem.first_option[event + 1]
            ):
                self.forks.add_option(event, option)
        for event in range(first, end):
            if self.problem.least[event] != -NEVER:
                self._add_step(event)
            if self.problem.first_option[event] != self.problem.first_option[event + 1]:
                self._add_fork(event)
        for event in range(first, end):
            if self.stands[event]:
                self._add_gate(event)
        self._add_links(chain)
        for term in range(self.problem.first_term[chain], self.problem.first_term[chain + 1]):
            applies = self._any_of(self.problem.term_event[term], self.problem.term_options[term])
            self.choices.learner.costs.add_term(term, applies)

    @native
    def add_pair(self, one: int, other: int) -> None:
        """Two uses of a lane: either goes first, or is not on its chain's route."""
        here, there = self._presence(one), self._presence(other)
        if here == YES and there == YES:
            first = self.ledger.add(0, 1)
            second = first ^ 1
            self._add_order(one, other, first)
            self._add_order(other, one, second)
        else:
            first, second = self.order(one, other), self.order(other, one)
        self.choices.offer(first)
        self.choices.offer(second)
        self.choices.offer(here ^ 1)
        self.choices.offer(there ^ 1)
        self.choose(one, other)

    @native
    def choose(self, one: int, other: int) -> None:
        """The literals offered are the ways out of a conflict that these two uses are in."""
        here, there = self.problem.enter[one], self.problem.enter[other]
        when = max(self.problem.earliest[here], self.problem.earliest[there])
        self._keep(self.choices.choose(self.stretch_of[here] or self.stretch_of[there], when))

    @native
    def order(self, first: int, second: int) -> int:
        """A literal for one use going before another. Equal arcs share theirs."""
        if self.problem.headway_between(first, second) >= 0:
            literal = self.ledger.add(0, 1)
            self._add_order(first, second, literal)
            return literal
        tail, head = self.problem.leave[first], self.problem.enter[second]
        length = self._on_grid(tail, head, self.problem.gap_between(first, second))
        rows, at = self.arcs.leaving.words, self.arcs.leaving.start[2 * tail]
        while at < self.arcs.leaving.end[2 * tail]:
            if rows[at] == 2 * head and rows[at + 1] == length and self.is_order[rows[at + 2] >> 1]:
                return rows[at + 2]
            at += ROW
        literal = self.ledger.add(0, 1)
        self.is_order[literal >> 1] = True
        self._add_arc(tail, head, length, literal)
        if not self.problem.options:
            self._add_arc(head, tail, 1 - length, literal ^ 1)
        return literal

    @native
    def _keep(self, possible: bool) -> None:
        self.possible = self.possible and possible

    @native
    def _add_minor(self) -> int:
        """A literal about stands. They change little, and are better decided after the orders."""
        literal = self.ledger.add(0, 1)
        self.choices.agenda.is_minor[literal >> 1] = True
        return literal

    @native
    def _on_grid(self, tail: int, head: int, length: int) -> int:
        """Only a fixed tail is off the grid, and the head must not follow it off."""
        if self.problem.earliest[head] == self.problem.latest[head]:
            return length
        return length + -(self.problem.earliest[tail] + length) % self.problem.grid

    @native
    def _add_arc(self, tail: int, head: int, length: int, literal: int) -> None:
        if self.possible and length > -(NEVER >> 1) and not self.ledger.holds(literal ^ 1):
            length = self._on_grid(tail, head, length)
            self._keep(self.arcs.add(2 * tail, 2 * head, length, literal))

    @native
    def _add_order(self, first: int, second: int, literal: int) -> None:
        enter, leave = self.problem.enter, self.problem.leave
        if self.problem.clears(first, second):
            gap = self.problem.gap_between(first, second)
            self._add_arc(leave[first], enter[second], gap, literal)
        if (headway := self.problem.headway_between(first, second)) >= 0:
            self._add_arc(enter[first], enter[second], headway, literal)
            self._add_arc(leave[first], leave[second], headway, literal)

    @native
    def _add_step(self, event: int) -> None:
        """Its least and greatest lengths depend on the stands at its two ends."""
        least, most = self.problem.least[event], self.problem.most[event]
        self._add_arc(event, event + 1, least, YES)
        self._add_arc(event + 1, event, -most, YES)
        before, accelerate = self.stands[event - 1], self.problem.accelerate[event - 1]
        after, brake = self.stands[event + 1], self.problem.brake[event + 1]
        if before and accelerate:
            self._add_arc(event, event + 1, least + accelerate, before)
            self._add_arc(event + 1, event, accelerate - most, before ^ 1)
        if after and brake:
            self._add_arc(event, event + 1, least + brake, after)
            self._add_arc(event + 1, event, brake - most, after ^ 1)
        if before and accelerate and after and brake:
            both, neither = self._add_minor(), self._add_minor()
            self._add_arc(event, event + 1, least + accelerate + brake, both)
            self._add_arc(event + 1, event, accelerate + brake - most, neither)
            self._add_both(event, before, after, both)
            self._add_both(event, before ^ 1, after ^ 1, neither)

    @native
    def _add_both(self, event: int, one: int, other: int, both: int) -> None:
        self._require(both ^ 1, one)
        self._require(both ^ 1, other)
        self.choices.offer(one ^ 1)
        self.choices.offer(other ^ 1)
        self.choices.offer(both)
        self._choose_at(event)

    @native
    def _add_gate(self, gate: int) -> None:
        stands = self.stands[gate]
        self._add_arc(gate, gate + 1, self.problem.least[gate] + self.problem.grid, stands)
        self._add_arc(gate + 1, gate, 0, stands ^ 1)
        self.choices.offer(stands)
        self.choices.offer(stands ^ 1)
        self._choose_at(gate)

    @native
    def _add_fork(self, event: int) -> None:
        """Exactly one option is taken, and it joins up with those before and after."""
        first, literal = self.problem.first_option, self.forks.literal
        for option in range(first[event], first[event + 1]):
            for earlier in range(first[event], option):
                self._require(literal[earlier] ^ 1, literal[option] ^ 1)
            if self.problem.least[event] != -NEVER:
                self._offer_options(event + 1, self.problem.onward[option])
                self._require(literal[option] ^ 1, NO)
            if self.problem.least[event - 1] != -NEVER:
                for before in range(first[event - 1], first[event]):
                    if self.problem.onward[before] >> (option - first[event]) & 1:
                        self.choices.offer(literal[before])
                self._require(literal[option] ^ 1, NO)
        self._offer_options(event, -1)
        self._choose_at(event)

    @native
    def _add_links(self, chain: int) -> None:
        for position in range(self.problem.first_link[chain], self.problem.first_link[chain + 1]):
            link = self.problem.linking[position]
            other = self.problem.tail_chain[link] + self.problem.head_chain[link] - chain
            if self.is_stated[other] or not self.stretch_of[self.problem.first_event[other]]:
                tail, head = self.problem.link_tail[link], self.problem.link_head[link]
                self._add_arc(tail, head, self.problem.link_length[link], YES)

    @native
    def _presence(self, use: int) -> int:
        if self.presence[use] == NO:
            self.presence[use] = self._any_of(
                self.problem.enter[use], self.problem.use_options[use]
            )
        return self.presence[use]

    @native
    def _any_of(self, event: int, options: int) -> int:
        """A literal for one of these options being taken at an event."""
        if not self.problem.all_options(event) & ~options:
            return YES
        first, literal = self.problem.first_option[event], NO
        if options & (options - 1):
            literal = self.ledger.add(0, 1)
            self._offer_options(event, options)
            self._require(literal ^ 1, NO)
        for option in range(first, self.problem.first_option[event + 1]):
            is_one: bool = options >> (option - first) & 1 != 0
            if literal != NO:
                self._require(self.forks.literal[option] ^ 1, literal if is_one else literal ^ 1)
            elif is_one:
                return self.forks.literal[option]
        return literal

    @native
    def _offer_options(self, event: int, options: int) -> None:
        first = self.problem.first_option[event]
        for option in range(first, self.problem.first_option[event + 1]):
            if options >> (option - first) & 1:
                self.choices.offer(self.forks.literal[option])

    @native
    def _require(self, one: int, other: int) -> None:
        """One of these two, or of the literals offered before, must hold."""
        self.choices.offer(one)
        self.choices.offer(other)
        self._keep(self.choices.require())

    @native
    def _choose_at(self, event: int) -> None:
        self._keep(self.choices.choose(self.stretch_of[event], self.problem.earliest[event]))
