"""A beam search over conflicts in time order."""

from typing import Any

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.conflicts import WHEN, Conflicts
from meetpass.engine.kernel.network import Network
from meetpass.engine.kernel.outlook import Outlook, first_conflict, mix
from meetpass.engine.kernel.plan import Plan
from meetpass.engine.kernel.problem import NEVER
from meetpass.engine.kernel.scope import Scope
from meetpass.engine.kernel.sorting import Heap
from meetpass.engine.kernel.tree import MAX_NODES, Tree

MAX_WIDTH: int = 1 << 13
MAX_CHILDREN: int = 8
SEEN_SLOTS: int = 1 << 16
# Expansions in one tick, for each unit of width
PLUNGE_AFTER: int = 40
GIVE_UP_AFTER: int = 100


@cython.cclass
class Beam:
    """A clock advances in ticks. In each, nodes are expanded best first until ``width`` of them
    have no conflict before the clock; those survive, and the rest are dropped.
    """

    memory: Memory
    scope: Scope
    network: Network
    conflicts: Conflicts
    outlook: Outlook
    tree: Tree
    heap: Heap
    result: Plan

    width: int
    limit: int  # only a timetable with a lower score is wanted
    tick: int
    foresight: int  # how far past the clock conflicts are listed
    rate: int
    blur: int  # survivors whose times differ only in so many low bits count as one
    trust: int  # how many 16ths of a guess count towards a rank
    caution: int  # and how many towards the limit
    noise: int  # in 256ths of a guess
    seed: int

    clock: int
    expanded: int  # in this tick
    plunging: int  # the node to take next, or 0
    survivors: Ints
    survived: int
    seen: Ints
    salt: int
    leader: int  # the best survivor of the last tick that had any
    found: bool

    def __init__(self, scope: Scope, result: Plan, pace: int, rate: int) -> None:
        self.memory, self.scope, self.network, self.result = Memory(), scope, scope.network, result
        self.conflicts = Conflicts(scope, pace >> 2)
        self.outlook, self.tree = Outlook(self.conflicts), Tree(self.conflicts)
        self.heap = Heap(MAX_NODES)
        self.survivors, self.seen = self.memory.zeros(MAX_WIDTH), self.memory.zeros(SEEN_SLOTS)
        self.tick, self.foresight, self.rate = pace // 40 + 1, pace // 2 + 1, rate
        while pace >> (scope.problem.shift + self.blur + 4):
            self.blur += 1

    def start(self, style: Any, limit: int) -> None:
        """Begin at the root of a scope that is closed. ``workbench.Style`` explains the style."""
        self.width, self.limit = min(style.width, MAX_WIDTH), limit
        self.trust, self.caution, self.conflicts.early = style.trust, style.caution, style.early
        self.noise, self.seed = style.noise, style.seed
        self.found = self.conflicts.incomplete = False
        self.heap.size = self.survived = self.plunging = self.expanded = 0
        self.clock, self.leader = -NEVER, 0
        with cython.nogil:
            self.tree.plant()
            self.conflicts.horizon = self._horizon_for(self.scope.use_starts[0])
            self.conflicts.list_all()
            if self._assess(0):
                self._survive(0)

    def run(self, work: int) -> bool:
        """Search for about so much work. True once the search is over."""
        until = self.network.work + work
        alive: bool = True
        with cython.nogil:
            while alive and self.network.work < until:
                alive = self._advance() if self._tick_is_over() else self._step()
        return not alive

    def has_found(self) -> bool:
        """Whether ``result`` has times for the moving chains, with a score below the limit."""
        return self.found

    def salvage(self) -> int:
        """After a dead end, put the last leader's times in ``result``. How far they are sound."""
        self.tree.visit(self.leader)
        self.scope.copy_times(self.result)
        return self.tree.due[self.leader] if self.leader else 0

    @native
    def _tick_is_over(self) -> bool:
        if self.survived >= self.width or not (self.heap.size or self.plunging):
            return True
        return self.survived > 0 and self.expanded > GIVE_UP_AFTER * self.width

    @native
    def _step(self) -> bool:
        node = self.plunging or self.heap.take()
        self.plunging = 0
        self.network.work += 8
        if self.tree.score[node] >= self.limit or self._is_repeat(self.tree.future[node]):
            return True
        if self.tree.due[node] >= self.clock:
            if not self._has_a_double(node):
                self._survive(node)
        elif self.tree.has_room(MAX_CHILDREN):
            self._expand(node)
        else:
            self._survive(node)  # unfinished, but the next tick starts with room to go on
            self.heap.size = 0
        return True

    @native
    def _survive(self, node: int) -> None:
        self.survivors[self.survived] = node
        self.survived += 1

    @native
    def _has_a_double(self, node: int) -> bool:
        """Whether a better survivor has nearly the same future. Doubles would crowd out variety."""
        if self.width == 1:
            return False
        self.tree.visit(node)
        return self._is_repeat(self.outlook.future(self.clock, self.blur))

    @native
    def _is_repeat(self, future: int) -> bool:
        if not future:
            return False
        key, slot = future ^ self.salt, (future >> 8) & (SEEN_SLOTS - 1)
        if self.seen[slot] == key:
            return True
        self.seen[slot] = key
        return False

    @native
    def _expand(self, node: int) -> None:
        self.tree.visit(node)
        lists, start, end = self.tree.lists, self.tree.list_start[node], self.tree.list_end[node]
        at = first_conflict(lists, start, end)
        self.conflicts.ways.list_for(lists[at], lists[at + 1])
        self.expanded += 1
        # The nodes are made before any is tried, because trying one lists other ways.
        first_child = self.tree.nodes
        for way in range(min(self.conflicts.ways.count, MAX_CHILDREN)):
            if self.network.score + self.conflicts.ways.price[way] < self.limit:
                self.tree.add(node, self.conflicts.ways.first[way], self.conflicts.ways.second[way])
        # Where best first spreads too thin, follow the best child until it reaches the clock.
        plunge: bool = self.expanded > PLUNGE_AFTER * self.width
        for child in range(first_child, self.tree.nodes):
            if not self._try(child, start, end):
                continue
            waiting = child
            if plunge and (
                not self.plunging or self.tree.rank[child] < self.tree.rank[self.plunging]
            ):
                waiting, self.plunging = self.plunging, child
            if waiting:
                self.heap.add(waiting, self.tree.rank[waiting])

    @native
    def _try(self, child: int, start: int, end: int) -> bool:
        if not self.network.push():
            return False
        alive: bool = self.conflicts.ways.take(self.tree.first[child], self.tree.second[child])
        if alive:
            self.network.settle()
            alive = self.network.score < self.limit
        if alive:
            self.conflicts.list_after_move(self.tree.lists, start, end)
            alive = self._assess(child)
        self.network.pop()
        return alive

    @native
    def _assess(self, node: int) -> bool:
        """Rank the node whose conflicts were just listed. False if there is no going on from it."""
        if self.conflicts.incomplete and not self.conflicts.size:
            self.conflicts.list_all()
        score, size, due = self.network.score, self.conflicts.size, self.conflicts.horizon
        if self.conflicts.hopeless or score >= self.limit:
            return False
        if not size and due == NEVER:
            self.scope.copy_times(self.result)
            self.limit, self.found = score, True
            return False
        guess = self.outlook.guess()
        if score + ((guess * self.caution) >> 4) >= self.limit:
            return False
        found, task = self.conflicts.found, 0
        if size:
            at = first_conflict(found, 0, size)
            due = min(due, found[at + WHEN])
            task = mix((max(found[at], found[at + 1]) << 31) + min(found[at], found[at + 1]))
        self.tree.score[node], self.tree.due[node] = score, due
        self.tree.future[node] = (self.outlook.future(due, 0) ^ task) | 1 if due >= 0 else 0
        rank = score + ((guess * self.trust) >> 4) + (self.network.drift >> 7) * self.rate
        if self.noise:
            rank += (guess * (mix(self.seed + self.tree.future[node]) % self.noise)) >> 8
        self.tree.rank[node] = rank
        self.tree.store_list(node)
        return True

    @native
    def _advance(self) -> bool:
        """Start the next tick with the survivors of this one. False if there are none."""
        count, survivors, due = self.survived, self.survivors, NEVER
        if not count:
            return False
        self.tree.collect(survivors, count)
        self.leader = survivors[0]
        if not self.tree.has_room(MAX_CHILDREN):
            return False
        for position in range(count):
            due = min(due, self.tree.due[survivors[position]])
        self.clock = max(due, 0) + self.tick
        self.heap.size = self.survived = self.plunging = self.expanded = 0
        self.salt += 2
        old_horizon = self.conflicts.horizon
        if self.clock + self.foresight > old_horizon:
            self.conflicts.horizon = self._horizon_for(self.clock)
        for position in range(count):
            node = survivors[position]
            if old_horizon == self.conflicts.horizon or self._look_further(node, old_horizon):
                self.heap.add(node, self.tree.rank[node])
        return True

    @native
    def _horizon_for(self, clock: int) -> int:
        horizon = clock + self.foresight + (self.foresight >> 1)
        listed = self.scope.uses_before(horizon)
        if listed >= self.scope.use_count:
            return NEVER
        return max(horizon, self.scope.use_starts[listed])

    @native
    def _look_further(self, node: int, old_horizon: int) -> bool:
        if not self.tree.has_room(2 * MAX_CHILDREN):
            return False
        self.tree.visit(node)
        start, end = self.tree.list_start[node], self.tree.list_end[node]
        self.conflicts.list_further(self.tree.lists, start, end, old_horizon)
        return self._assess(node)
