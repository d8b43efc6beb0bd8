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
from meetpass.engine.kernel.sorting import Heap, Sorter
from meetpass.engine.kernel.survivors import MAX_WIDTH, Survivors
from meetpass.engine.kernel.tree import MAX_NODES, Tree

MAX_CHILDREN: int = 8
SEEN_SLOTS: int = 1 << 16
# Times, in 64ths of a beat. They were fitted on generated lines, where the optimum is flat.
TICK: int = 24
TOLL: int = 26
GATE_LAG: int = 160
SIGHT: int = 704
FORESIGHT: int = 484
# In 16ths of the width
WAVE: int = 11
ENOUGH: int = 12  # survivors, for no further wave to start
# Expansions in one tick, for each unit of width
PLUNGE_AFTER: int = 30
GIVE_UP_AFTER: int = 45
ALLOWANCE: int = 30


@cython.cclass
class Beam:
    """A clock advances in ticks. In each, the best nodes are expanded until ``width`` of them
    have no conflict before the clock; those survive, and the rest are dropped.

    Going from one node to a distant one costs more than expanding it. So they are taken in
    *waves*: the best few in the order of the tree, each with its descendants that are as good.
    """

    memory: Memory
    scope: Scope
    network: Network
    conflicts: Conflicts
    outlook: Outlook
    tree: Tree
    survivors: Survivors
    heap: Heap
    sorter: Sorter
    result: Plan

    width: int
    limit: int  # only a timetable with a lower score is wanted
    tick: int
    foresight: int  # how far past the clock conflicts are listed
    beat: int
    rate: int
    haste: int
    spacing: int
    trust: int
    caution: int
    noise: int
    seed: int

    clock: int
    expanded: int  # in this tick
    wave: Ints  # a stack
    keys: Ints
    waiting: int  # in the wave
    crest: int  # the worst rank that it takes
    untouched: int  # how many of the nodes that it began with are still waiting
    allowance: int  # of expansions, for the descendants of the last of those taken
    seen: Ints
    seen_score: Ints
    salt: int
    leader: int  # the best survivor of the last tick that had any
    found: bool

    def __init__(self, scope: Scope, result: Plan, beat: int, rate: int) -> None:
        self.memory, self.scope, self.network, self.result = Memory(), scope, scope.network, result
        self.conflicts = Conflicts(scope, beat * GATE_LAG >> 6)
        self.outlook, self.tree = Outlook(self.conflicts), Tree(self.conflicts)
        self.survivors, self.heap = Survivors(scope), Heap(MAX_NODES)
        self.wave, self.keys = self.memory.zeros(MAX_NODES), self.memory.zeros(MAX_WIDTH)
        self.seen, self.seen_score = self.memory.zeros(SEEN_SLOTS), self.memory.zeros(SEEN_SLOTS)
        self.sorter = Sorter(MAX_WIDTH)
        self.beat, self.rate = beat, rate
        self.tick, self.foresight = (beat * TICK >> 6) + 1, (beat * FORESIGHT >> 6) + 1
        self.outlook.sight = (beat * SIGHT >> 6) + 1
        self.outlook.toll = beat * TOLL >> (6 + scope.problem.shift)

    def start(self, style: Any, limit: int) -> None:
        """Begin at the root of a scope that is closed. ``workbench.Style`` explains the style."""
        self.width, self.limit = min(style.width, MAX_WIDTH), limit
        self.trust, self.caution, self.conflicts.early = style.trust, style.caution, style.early
        self.noise, self.seed, self.spacing = style.noise, style.seed, style.spacing
        self.haste, self.survivors.niche = style.haste, style.niche
        self.found = self.conflicts.incomplete = False
        self.clock, self.leader = -NEVER, 0
        with cython.nogil:
            self._clear()
            self.tree.plant()
            self.conflicts.horizon = self._horizon_for(self.scope.use_starts[0])
            self.conflicts.list_all()
            if self._assess(0):
                self.survivors.propose(0, 0)

    def run(self, work: int) -> bool:
        """Search for about so much work. True once the search is over."""
        until = self.network.work + work
        alive: bool = True
        with cython.nogil:
            while alive and self.network.work < until:
                if self.waiting:
                    self._step()
                elif not self._next_wave():
                    alive = self._advance()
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
    def _clear(self) -> None:
        self.heap.size = self.waiting = self.expanded = 0
        self.survivors.clear()
        self.salt += 2

    @native
    def _next_wave(self) -> bool:
        """False if the tick is over."""
        self.survivors.admit(self.width)
        survived = self.survivors.count
        if survived * 16 >= self.width * ENOUGH or not self.heap.size:
            return False
        if survived and self.expanded > GIVE_UP_AFTER * self.width:
            return False
        while self.heap.size and self.waiting <= (self.width * WAVE - 1) >> 4:
            node = self.wave[self.waiting] = self.heap.take()
            self.keys[self.waiting], self.crest = self.tree.lineage[node], self.tree.rank[node]
            self.waiting += 1
        self.sorter.sort(self.wave, self.keys, self.waiting)
        self.untouched = self.waiting
        return True

    @native
    def _step(self) -> None:
        self.waiting -= 1
        node = self.wave[self.waiting]
        if self.waiting < self.untouched:
            self.untouched, self.allowance = self.waiting, ALLOWANCE
        self.network.work += 8
        if self.tree.score[node] >= self.limit or self._is_repeat(node):
            return
        if not self.survivors.has_room():
            self.waiting = self.heap.size = 0
        elif self.tree.due[node] >= self.clock:
            if self.survivors.samples:
                self.tree.visit(node)
            self.survivors.propose(node, self.tree.rank[node])
        elif self.tree.has_room(MAX_CHILDREN):
            self._expand(node)
        else:  # unfinished, but the next tick starts with room to go on
            self.tree.visit(node)
            self.survivors.propose(node, self.tree.rank[node])
            self.waiting = self.heap.size = 0

    @native
    def _is_repeat(self, node: int) -> bool:
        """Whether a node with the same future, and no higher score, was taken in this tick."""
        future, score = self.tree.future[node], self.tree.score[node]
        if not future:
            return False
        key, slot = future ^ self.salt, (future >> 8) & (SEEN_SLOTS - 1)
        if self.seen[slot] == key and self.seen_score[slot] <= score:
            return True
        self.seen[slot], self.seen_score[slot] = key, score
        return False

    @native
    def _expand(self, node: int) -> None:
        self.tree.visit(node)
        lists, start, end = self.tree.lists, self.tree.list_start[node], self.tree.list_end[node]
        at = first_conflict(lists, start, end)
        self.conflicts.ways.list_for(lists[at], lists[at + 1])
        self.expanded += 1
        self.allowance -= 1
        # The nodes are made before any is tried, because trying one lists other ways.
        first_child, best, rank = self.tree.nodes, 0, self.tree.rank
        for way in range(min(self.conflicts.ways.count, MAX_CHILDREN)):
            if self.network.score + self.conflicts.ways.price[way] < self.limit:
                self.tree.add(node, self.conflicts.ways.first[way], self.conflicts.ways.second[way])
        for child in range(first_child, self.tree.nodes):
            if self._try(child, start, end):
                worse = child
                if not best or rank[child] < rank[best]:
                    worse, best = best, child
                self._put_by(worse, False)
        # Where best first spreads too thin, follow the best child until it reaches the clock.
        self._put_by(best, self.expanded > PLUNGE_AFTER * self.width)

    @native
    def _put_by(self, node: int, plunging: bool) -> None:
        if not node:
            return
        if plunging or (self.allowance > 0 and self.tree.rank[node] <= self.crest):
            self.wave[self.waiting] = node
            self.waiting += 1
        else:
            self.heap.add(node, self.tree.rank[node])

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
        found, task = self.conflicts.found, 0
        self.outlook.look(found, 0, size, self.clock)
        if score + ((self.outlook.least * self.caution) >> 4) >= self.limit:
            return False
        if size:
            at = first_conflict(found, 0, size)
            due = min(due, found[at + WHEN])
            task = mix((max(found[at], found[at + 1]) << 31) + min(found[at], found[at + 1]))
        self.tree.score[node], self.tree.drift[node] = score, self.network.drift
        self.tree.due[node] = due
        self.tree.future[node] = (self.outlook.future(due) ^ task) | 1 if due >= 0 else 0
        self._rank(node)
        self.tree.store_list(node)
        return True

    @native
    def _rank(self, node: int) -> None:
        """Call it once the outlook has looked at the node's conflicts."""
        likely = self.outlook.likely
        rank = self.tree.score[node] + ((self.tree.drift[node] >> 7) * self.rate * self.haste >> 4)
        if self.noise:
            rank += (likely * (mix(self.seed + self.tree.future[node]) % self.noise)) >> 8
        self.tree.rank[node] = rank + ((likely * self.trust) >> 4)

    @native
    def _advance(self) -> bool:
        """Start the next tick with the survivors of this one. False if there are none."""
        count, nodes, due = self.survivors.count, self.wave, NEVER
        if not count:
            return False
        for position in range(count):
            node = nodes[position] = self.survivors.node(position)
            self.keys[position] = (self.tree.lineage[node] << 20) + node
            due = min(due, self.tree.due[node])
        self.tree.collect(nodes, count)
        self.leader = nodes[0]
        if not self.tree.has_room(MAX_CHILDREN):
            return False
        self.sorter.sort(nodes, self.keys, count)
        self._clear()
        self.clock, old_horizon = max(due, 0) + self.tick, self.conflicts.horizon
        if self.clock + self.foresight > old_horizon:
            self.conflicts.horizon = self._horizon_for(self.clock)
        for position in range(count):
            self.tree.lineage[nodes[position]] = position
            if self._look_again(nodes[position], old_horizon):
                self.heap.add(nodes[position], self.tree.rank[nodes[position]])
        if self.width > 1 and self.spacing:
            self.tree.visit(self.leader)
            spacing = self.beat * self.spacing >> 4
            self.survivors.choose_samples(self.clock, self.conflicts.horizon, spacing)
        return True

    @native
    def _horizon_for(self, clock: int) -> int:
        horizon = clock + 7 * self.foresight // 4
        listed = self.scope.uses_before(horizon)
        if listed >= self.scope.use_count:
            return NEVER
        return max(horizon, self.scope.use_starts[listed])

    @native
    def _look_again(self, node: int, old_horizon: int) -> bool:
        """Rank a survivor from the new clock. False if there is no going on from it."""
        start, end = self.tree.list_start[node], self.tree.list_end[node]
        if old_horizon == self.conflicts.horizon:
            self.outlook.look(self.tree.lists, start, end, self.clock)
            self._rank(node)
            return True
        if not self.tree.has_room(2 * MAX_CHILDREN):
            return False
        self.tree.visit(node)
        self.conflicts.list_further(self.tree.lists, start, end, old_horizon)
        return self._assess(node)
