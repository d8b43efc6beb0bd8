"""A cost that no timetable below a node can beat."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.conflicts import GUESS, MAX_LISTED, WORDS, Conflicts
from meetpass.engine.kernel.network import Network
from meetpass.engine.kernel.problem import NEVER, Problem
from meetpass.engine.kernel.sorting import sort_few
from meetpass.engine.kernel.ways import LINGERING, MAX_WAYS, Ways


@cython.cclass
class Bound:
    """The moving chains stand in a row, and ``rest[i]`` bounds the cost of those from ``i`` on.

    Split the row anywhere. The chains before the split cost what they do at this node, plus what
    the conflicts among them must add; the others cost at least their ``rest``.
    """

    memory: Memory
    problem: Problem
    network: Network
    conflicts: Conflicts
    ways: Ways

    count: int
    row: Ints
    rest: Ints
    place: Ints  # by chain: its position in the row
    added: Ints  # by position: what the conflicts that end there add
    paid: Ints  # by term: how much of what is added it may have to bear
    paid_in: Ints
    serial: int
    order: Ints
    keys: Ints
    victims: Ints

    def __init__(self, conflicts: Conflicts) -> None:
        memory = self.memory = Memory()
        problem = self.problem = conflicts.problem
        self.conflicts, self.network, self.ways = conflicts, conflicts.network, conflicts.ways
        self.row, self.rest = memory.zeros(problem.chains), memory.zeros(problem.chains)
        self.place, self.added = memory.zeros(problem.chains), memory.zeros(problem.chains)
        self.paid, self.paid_in = memory.zeros(problem.terms), memory.zeros(problem.terms)
        self.order, self.keys = memory.zeros(MAX_LISTED), memory.zeros(MAX_LISTED)
        self.victims, self.serial = memory.zeros(MAX_WAYS), 0

    def line_up(self, chains: list[int], rest: list[int]) -> None:
        self.count = len(chains)
        for position in range(self.count):
            self.row[position], self.rest[position] = chains[position], rest[position]
            self.place[self.row[position]] = position

    @native
    def at_node(self) -> int:
        """The bound at the node whose conflicts were just listed."""
        return self._of_largest() if self.problem.is_max else self._of_sum()

    @native
    def _of_largest(self) -> int:
        found, bound, at = self.conflicts.found, max(self.network.cost, self.rest[0]), 0
        while at < self.conflicts.size:
            if found[at + GUESS] and found[at + 1] != LINGERING:
                self.ways.list_for(found[at], found[at + 1])
                least = NEVER
                for way in range(self.ways.count):
                    least = min(least, self._cost_after(way))
                bound = max(bound, least)
            at += WORDS
        self.network.work += self.conflicts.size
        return bound

    @native
    def _of_sum(self) -> int:
        found, count, at = self.conflicts.found, 0, 0
        self.serial += 1
        while at < self.conflicts.size:
            if found[at + GUESS] and found[at + 1] != LINGERING:
                self.order[count], self.keys[count] = at, -found[at + GUESS]
                count += 1
            at += WORDS
        sort_few(self.order, self.keys, 0, count)
        for position in range(self.count):
            self.added[position] = 0
        for position in range(count):
            if not self._charge(found[self.order[position]], found[self.order[position] + 1]):
                return NEVER
        bound, before, first_term = 0, 0, self.problem.first_term
        for position in range(self.count):
            bound = max(bound, before + self.rest[position])
            before += self.added[position]
            for term in range(first_term[self.row[position]], first_term[self.row[position] + 1]):
                before += self._cost_now(term)
        self.network.work += 4 * count + (count * count >> 4) + (self.count >> 1)
        return max(bound, before)

    @native
    def _charge(self, one: int, other: int) -> bool:
        """Add what a conflict costs beyond what its possible victims may have paid already."""
        self.ways.list_for(one, other)
        gain, last = NEVER, 0
        for way in range(self.ways.count):
            victim = self.ways.victim(self.ways.first[way], self.ways.second[way])
            term = self.victims[way] = self.problem.term_ahead[self.problem.enter[victim]]
            if self.paid_in[term] != self.serial:
                self.paid_in[term], self.paid[term] = self.serial, 0
            gain = min(gain, self._cost_after(way) - self._cost_now(term) - self.paid[term])
            last = max(last, self.place[self.problem.owner[victim]])
        if gain == NEVER:
            return False
        if gain > 0:
            self.added[last] += gain
            for way in range(self.ways.count):
                if self._is_new_victim(way):
                    self.paid[self.victims[way]] += gain
        return True

    @native
    def _is_new_victim(self, way: int) -> bool:
        for earlier in range(way):
            if self.victims[earlier] == self.victims[way]:
                return False
        return True

    @native
    def _cost_now(self, term: int) -> int:
        event = self.problem.term_event[term]
        return self.problem.cost_on(term, self.network.time[event], self.network.basis[event])

    @native
    def _cost_after(self, way: int) -> int:
        first, second = self.ways.first[way], self.ways.second[way]
        term = self.problem.term_ahead[self.problem.enter[self.ways.victim(first, second)]]
        return self.problem.cost_at(term, self.ways.arrival(first, second))
