"""The nodes of a beam. A node is one decision more than its parent, and its list of conflicts."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.conflicts import MAX_LISTED, Conflicts
from meetpass.engine.kernel.network import Network

MAX_NODES: int = 1 << 18
LIST_ROOM: int = 1 << 21


@cython.cclass
class Tree:
    """Its memory is fixed. ``collect`` makes room by dropping what the beam has left behind."""

    memory: Memory
    network: Network
    conflicts: Conflicts

    nodes: int
    parent: Ints
    first: Ints  # the way that leads here
    second: Ints
    depth: Ints
    score: Ints
    drift: Ints
    rank: Ints
    lineage: Ints  # of this tick. Nodes that are close in the tree are close in this order.
    due: Ints  # the time of its first conflict
    future: Ints  # a hash of the times from then on, or 0
    list_start: Ints
    list_end: Ints

    lists: Ints
    spare_lists: Ints
    listed: int

    path: Ints  # the nodes whose decisions the network holds, by depth
    scratch: Ints

    def __init__(self, conflicts: Conflicts) -> None:
        memory = self.memory = Memory()
        self.conflicts, self.network = conflicts, conflicts.network
        self.parent, self.depth = memory.zeros(MAX_NODES), memory.zeros(MAX_NODES)
        self.first, self.second = memory.zeros(MAX_NODES), memory.zeros(MAX_NODES)
        self.score, self.rank = memory.zeros(MAX_NODES), memory.zeros(MAX_NODES)
        self.due, self.future = memory.zeros(MAX_NODES), memory.zeros(MAX_NODES)
        self.list_start, self.list_end = memory.zeros(MAX_NODES), memory.zeros(MAX_NODES)
        self.drift, self.lineage = memory.zeros(MAX_NODES), memory.zeros(MAX_NODES)
        self.lists, self.spare_lists = memory.zeros(LIST_ROOM), memory.zeros(LIST_ROOM)
        self.path, self.scratch = memory.zeros(MAX_NODES), memory.zeros(MAX_NODES)

    @native
    def plant(self) -> None:
        self.nodes, self.listed = 1, 0
        self.parent[0] = self.depth[0] = self.path[0] = self.lineage[0] = 0

    @native
    def has_room(self, nodes: int) -> bool:
        return self.nodes + nodes < MAX_NODES and self.listed + nodes * MAX_LISTED < LIST_ROOM

    @native
    def add(self, parent: int, first: int, second: int) -> int:
        node = self.nodes
        self.nodes += 1
        self.parent[node], self.depth[node] = parent, self.depth[parent] + 1
        self.first[node], self.second[node] = first, second
        self.lineage[node] = self.lineage[parent]
        return node

    @native
    def store_list(self, node: int) -> None:
        """Give a node the conflicts that were just listed."""
        found, lists, start = self.conflicts.found, self.lists, self.listed
        for word in range(self.conflicts.size):
            lists[start + word] = found[word]
        self.listed += self.conflicts.size
        self.list_start[node], self.list_end[node] = start, self.listed

    @native
    def visit(self, node: int) -> None:
        """Undo decisions back to the common ancestor, and make those from there to ``node``."""
        path, depth, goal = self.path, self.depth[node], self.depth[node]
        while depth > self.network.depth or path[depth] != node:
            self.scratch[depth] = node
            node, depth = self.parent[node], depth - 1
        while self.network.depth > depth:
            self.network.pop()
        self.network.work += 4 * (goal - depth)
        while depth < goal:
            depth += 1
            node = path[depth] = self.scratch[depth]
            self.network.push()
            self.conflicts.ways.take(self.first[node], self.second[node])
            self.network.settle()

    @native
    def collect(self, survivors: Ints, count: int) -> None:
        """Keep only the survivors' lists and, if nodes are scarce, only their ancestors."""
        if self.listed > LIST_ROOM >> 4:
            self._collect_lists(survivors, count)
        if self.nodes > MAX_NODES >> 1:
            self._collect_nodes(survivors, count)

    @native
    def _collect_lists(self, survivors: Ints, count: int) -> None:
        old, new = self.lists, self.spare_lists
        self.lists, self.spare_lists, self.listed = new, old, 0
        for position in range(count):
            node, start = survivors[position], self.listed
            for word in range(self.list_start[node], self.list_end[node]):
                new[self.listed] = old[word]
                self.listed += 1
            self.list_start[node], self.list_end[node] = start, self.listed

    @native
    def _collect_nodes(self, survivors: Ints, count: int) -> None:
        self.visit(0)
        moved_to = self.scratch
        for node in range(self.nodes):
            moved_to[node] = 0
        for position in range(count):
            node = survivors[position]
            while node and not moved_to[node]:
                moved_to[node], node = 1, self.parent[node]
        kept = 1
        for node in range(1, self.nodes):
            if moved_to[node]:
                moved_to[node] = kept
                self.parent[kept] = moved_to[self.parent[node]]
                self._move(node, kept)
                kept += 1
        for position in range(count):
            survivors[position] = moved_to[survivors[position]]
        self.nodes = kept

    @native
    def _move(self, node: int, to: int) -> None:
        self.first[to], self.second[to] = self.first[node], self.second[node]
        self.depth[to], self.due[to] = self.depth[node], self.due[node]
        self.score[to], self.rank[to] = self.score[node], self.rank[node]
        self.list_start[to], self.list_end[to] = self.list_start[node], self.list_end[node]
        self.future[to], self.drift[to] = self.future[node], self.drift[node]
