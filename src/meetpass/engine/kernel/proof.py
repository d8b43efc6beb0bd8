"""Branch and bound: the beam's tree, searched depth first, with no node merged or dropped."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.bound import Bound
from meetpass.engine.kernel.conflicts import MAX_LISTED, Conflicts
from meetpass.engine.kernel.network import MAX_DEPTH, Network
from meetpass.engine.kernel.outlook import first_conflict
from meetpass.engine.kernel.plan import Plan
from meetpass.engine.kernel.problem import NEVER
from meetpass.engine.kernel.scope import Scope
from meetpass.engine.kernel.ways import CROWD, MAX_WAYS, Ways

STACK_ROOM: int = 1 << 21


@cython.cclass
class Proof:
    """For each open node the stack holds its conflicts, then the ways out of the chosen one."""

    memory: Memory
    scope: Scope
    network: Network
    conflicts: Conflicts
    ways: Ways
    bound: Bound
    result: Plan

    limit: int  # only a timetable with a lower cost is wanted
    root_bound: int
    found: bool

    open_nodes: int
    stack: Ints
    list_start: Ints  # by depth, as are the rest
    first_way: Ints
    next_way: Ints
    end: Ints

    def __init__(self, scope: Scope, result: Plan) -> None:
        memory = self.memory = Memory()
        self.scope, self.network, self.result = scope, scope.network, result
        self.conflicts = Conflicts(scope, NEVER >> 1)
        self.ways, self.bound = self.conflicts.ways, Bound(self.conflicts)
        self.stack = memory.zeros(STACK_ROOM)
        self.list_start, self.end = memory.zeros(MAX_DEPTH + 1), memory.zeros(MAX_DEPTH + 1)
        self.first_way, self.next_way = memory.zeros(MAX_DEPTH + 1), memory.zeros(MAX_DEPTH + 1)

    def start(self, chains: list[int], rest: list[int], limit: int) -> None:
        """Begin at the root of a closed scope. ``Bound`` explains the lists."""
        self.bound.line_up(chains, rest)
        self.limit, self.found, self.open_nodes = limit, False, 0
        self.conflicts.horizon, self.conflicts.incomplete = NEVER, False
        with cython.nogil:
            self.conflicts.list_all()
            self.root_bound = NEVER if self.conflicts.hopeless else self.bound.at_node()
            self._open()

    def run(self, work: int, limit: int) -> bool:
        """Search for about so much work, perhaps under a new limit. True once it is over."""
        until = self.network.work + work
        self.limit = min(self.limit, limit)
        with cython.nogil:
            while self.open_nodes and self.network.work < until:
                if self.limit <= self.root_bound:
                    self.open_nodes = 0
                else:
                    self._step()
        return not self.open_nodes

    def first_clash(self) -> list[int]:
        """The chains of some conflict at the root of a closed scope; none if there is none."""
        self.conflicts.horizon = NEVER
        with cython.nogil:
            self.conflicts.list_all()
        if not self.conflicts.size:
            return []
        one, other = self.conflicts.found[0], self.conflicts.found[1]
        pools, owner = self.conflicts.pools, self.scope.problem.owner
        if other >= 0:
            return [owner[one], owner[other]]
        if other == CROWD and pools.find_crowd(one):
            return [owner[pools.crowd[position]] for position in range(pools.size)]
        return [self.scope.moving[0]]

    def has_found(self) -> bool:
        """Whether ``result`` has times for the moving chains, with a cost below the first limit."""
        return self.found

    def is_sound(self) -> bool:
        """False if some part of the tree was left out for want of room."""
        return not self.network.overflowed

    @native
    def _step(self) -> None:
        depth, stack = self.open_nodes - 1, self.stack
        way = self.next_way[depth]
        if way == self.end[depth]:
            self.open_nodes -= 1
            if depth:
                self.network.pop()
            return
        self.next_way[depth] += 2
        if not self.network.push():
            return
        alive: bool = self.ways.take(stack[way], stack[way + 1])
        # Some ways overlap. Refusing those already tried searches nothing twice.
        while alive and way > self.first_way[depth]:
            way -= 2
            alive = self.ways.refuse(stack[way], stack[way + 1])
        if alive:
            self.network.settle()
            alive = self.network.cost < self.limit
        if alive:
            self.conflicts.list_after_move(stack, self.list_start[depth], self.first_way[depth])
            alive = self._open()
        if not alive:
            self.network.pop()

    @native
    def _open(self) -> bool:
        """Put the node whose conflicts were just listed on the stack, if it is worth searching."""
        if self.conflicts.incomplete and not self.conflicts.size:
            self.conflicts.list_all()
        if self.conflicts.hopeless or self.bound.at_node() >= self.limit:
            return False
        if not self.conflicts.size:
            self.scope.copy_times(self.result)
            self.limit, self.found = self.network.cost, True
            return False
        depth, stack, found = self.open_nodes, self.stack, self.conflicts.found
        top = self.list_start[depth] = self.end[depth - 1] if depth else 0
        if top + MAX_LISTED + 2 * MAX_WAYS > STACK_ROOM:
            self.network.overflowed = True
            return False
        for word in range(self.conflicts.size):
            stack[top + word] = found[word]
        top += self.conflicts.size
        self.first_way[depth] = self.next_way[depth] = top
        at = first_conflict(found, 0, self.conflicts.size)
        self.ways.list_for(found[at], found[at + 1])
        for way in range(self.ways.count):
            stack[top], stack[top + 1] = self.ways.first[way], self.ways.second[way]
            top += 2
        self.end[depth] = top
        self.open_nodes += 1
        return True
