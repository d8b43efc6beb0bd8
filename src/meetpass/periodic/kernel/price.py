"""The cheapest times that the arcs allow, and what one more literal would add to their cost.

A term pays for the time from one event to another, so the cheapest times are a linear programme.
Its dual sends each term's weight from the *sources*, where terms start, to the *sinks*, where they
end, along the longest paths. Any such flow gives a bound, and those paths are the reason for it.
Where no departure is free, 00:00 is the only source, and the earliest times are the cheapest.
"""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.periodic.kernel.distances import Distances
from meetpass.periodic.kernel.graph import ARCS, Graph
from meetpass.periodic.kernel.logic import MAX_CHOICES, Logic
from meetpass.periodic.kernel.pattern import FINES, LARGEST, MOVING, NEVER, SUM, Pattern


@cython.cclass
class Price:
    """Where the cost is no sum of delays, the flow only guides the search."""

    memory: Memory
    pattern: Pattern
    graph: Graph
    distances: Distances
    logic: Logic

    limit: int  # only a cost below this will do
    cost: int
    constant: int
    slight: int  # a rise that hardly matters: about a minute of an average term

    sources: int
    source: Ints
    potential: Ints
    parent: Ints  # the source that last raised one's potential, and through which stream
    through: Ints
    sinks: int
    sink: Ints
    term_of: Ints
    late: Ints  # by sink: the literal that its fine is due
    fine: Ints  # by literal

    # The flow, as streams from a source to a sink.
    streams: int
    origin: Ints
    target: Ints
    amount: Ints
    at_root: Ints  # by source and sink: their distance before any decision
    gain: Ints  # by stream: what the literal last weighed adds to its length, and by which arc
    gain_by: Ints

    def __init__(self, graph: Graph) -> None:
        memory = self.memory = Memory()
        self.graph, self.pattern = graph, graph.pattern
        self.distances, self.logic = graph.distances, graph.logic
        terms = self.pattern.terms + 1
        self.source, self.potential = memory.zeros(terms), memory.zeros(terms)
        self.parent, self.through = memory.zeros(terms), memory.zeros(terms)
        self.sink, self.term_of = memory.zeros(terms), memory.zeros(terms)
        self.late, self.fine = memory.zeros(terms), memory.zeros(2 * MAX_CHOICES)
        pairs = (min(terms, graph.room) + 1) * terms
        self.origin, self.target = memory.zeros(pairs), memory.zeros(pairs)
        self.amount, self.at_root = memory.zeros(pairs), memory.zeros(pairs)
        self.gain, self.gain_by = memory.zeros(pairs), memory.zeros(pairs)

    @native
    def place_nodes(self) -> None:
        """A term that is flat before its threshold ends at a node of its own."""
        for j in range(self.sinks):
            self.fine[self.late[j]] = 0
        self.sources, self.sinks, self.constant = 1, 0, 0
        for term in range(self.pattern.terms):
            since, until = self.pattern.since[term], self.pattern.until[term]
            if (
                self.graph.role[self.pattern.chain[until]] != MOVING
                or not self.pattern.weight[term]
            ):
                continue
            j, due = self.sinks, self.pattern.threshold[term] + self.graph.offset[since]
            self.sinks += 1
            self.term_of[j], self.sink[j], self.late[j] = term, self.graph.node[until], 0
            if self.pattern.kinked[term]:
                self.sink[j] = self.graph.new_node(self.pattern.earliest[until])
            else:
                due -= self.graph.offset[until]
            self.constant -= self.pattern.weight[term] * self.graph.steps(due)
            self.origin[j], self.target[j] = self._source_at(self.graph.node[since]), j
            self.amount[j] = self.pattern.weight[term]
        self.streams, self.slight = self.sinks, 0
        for j in range(self.sinks):
            self.slight += self.amount[j] * 60 // self.pattern.grid
        self.slight = 1 + self.slight // max(1, self.sinks)

    @native
    def _source_at(self, node: int) -> int:
        for i in range(self.sources):
            if self.source[i] == node:
                return i
        self.source[self.sources] = node
        self.sources += 1
        return self.sources - 1

    @native
    def place_arcs(self) -> None:
        for j in range(self.sinks):
            term = self.term_of[j]
            since, until, due = (
                self.pattern.since[term],
                self.pattern.until[term],
                self.pattern.threshold[term],
            )
            if self.pattern.kinked[term]:
                self.graph.join(
                    self.graph.node[until], self.sink[j], self.graph.steps(self.graph.offset[until])
                )
                self.graph.join(
                    self.graph.node[since],
                    self.sink[j],
                    self.graph.steps(self.graph.offset[since] + due),
                )
            elif self.pattern.kind == FINES:
                late = self.late[j] = self.graph.new_choice()
                self.fine[late] = self.pattern.weight[term]
                self.graph.attach(late, since, until, due + 1)
                self.graph.attach(late ^ 1, until, since, -due)

    @native
    def lower_limit(self, limit: int) -> bool:
        """No decision may stand. False if it is plain that no cost is below the limit."""
        self.limit = limit
        for j in range(self.sinks if self.pattern.kind == LARGEST and limit < NEVER else 0):
            term = self.term_of[j]
            longest = self.pattern.threshold[term] + limit - 1
            if not self.graph.require(self.pattern.until[term], self.pattern.since[term], -longest):
                return False
        return True

    @native
    def _length(self, i: int, j: int) -> int:
        return self.distances.between(self.source[i], self.sink[j])

    @native
    def update(self) -> bool:
        """Find the cost, and put the times in the graph. False if the cost is at the limit."""
        while self.sources > 1 and self._improve_flow():
            pass
        for i in range(0 if self.logic.depth else self.sources):
            for j in range(self.sinks):
                self.at_root[i * self.sinks + j] = self._length(i, j)
        self.cost = self.constant if self.pattern.kind == SUM else 0
        for stream in range(self.streams):
            self.gain[stream] = 0
            if self.pattern.kind == SUM:
                length = self._length(self.origin[stream], self.target[stream])
                self.cost += self.amount[stream] * length
        for j in range(self.sinks if self.pattern.kind == FINES else 0):
            self.cost += self.fine[self.late[j]] if self.logic.value[self.late[j]] > 0 else 0
        if self.cost >= self.limit and self.pattern.kind != LARGEST:
            self._explain(self.cost - self.limit)
            return self.logic.fail()
        self._set_times()
        return True

    @native
    def _improve_flow(self) -> bool:
        """Raise the sources' potentials until they suit the flow, or go round in a cycle."""
        potential, parent = self.potential, self.parent
        for i in range(self.sources):
            potential[i], parent[i] = self.distances.between(0, self.source[i]), -1
        while True:
            raised = -1
            self.logic.work += 4 * self.streams * self.sources
            for stream in range(self.streams):
                i, j = self.origin[stream], self.target[stream]
                own = self._length(i, j)
                for other in range(self.sources):
                    wanted = potential[other] + self._length(other, j) - own
                    if wanted > potential[i]:
                        potential[i], parent[i], self.through[i], raised = wanted, other, stream, i
            if raised < 0:
                return False
            for _ in range(self.sources):
                raised = parent[raised] if raised >= 0 else -1
            if raised >= 0:
                self._turn_cycle(raised)
                return True

    @native
    def _turn_cycle(self, first: int) -> None:
        """Each source on the cycle hands some of a stream to its parent."""
        amount, i = self.amount[self.through[first]], self.parent[first]
        while i != first:
            amount, i = min(amount, self.amount[self.through[i]]), self.parent[i]
        while True:
            self.amount[self.through[i]] -= amount
            self._add_to_stream(self.parent[i], self.target[self.through[i]], amount)
            i = self.parent[i]
            if i == first:
                break
        kept = 0
        for stream in range(self.streams):
            if self.amount[stream]:
                self.origin[kept], self.target[kept] = self.origin[stream], self.target[stream]
                self.amount[kept] = self.amount[stream]
                kept += 1
        self.streams = kept

    @native
    def _add_to_stream(self, i: int, j: int, amount: int) -> None:
        for stream in range(self.streams):
            if self.origin[stream] == i and self.target[stream] == j:
                self.amount[stream] += amount
                return
        self.origin[self.streams], self.target[self.streams] = i, j
        self.amount[self.streams] = amount
        self.streams += 1

    @native
    def _set_times(self) -> None:
        node_time = self.graph.node_time
        for node in range(self.graph.nodes):
            node_time[node] = self.distances.between(0, node)
        for i in range(1, self.sources):
            source, start = self.source[i], self.potential[i] - self.potential[0]
            for node in range(self.graph.nodes):
                node_time[node] = max(node_time[node], start + self.distances.between(source, node))
        for position in range(self.graph.movers):
            event = self.graph.moving[position]
            steps = node_time[self.graph.node[event]] - node_time[0]
            self.graph.time[event] = steps * self.pattern.grid + self.graph.offset[event]
        self.logic.work += self.sources * self.graph.nodes + 2 * self.graph.movers

    @native
    def weigh(self, literal: int) -> int:
        """What the flow as it is would gain by a literal's arcs."""
        rise = 0
        for stream in range(self.streams):
            source, sink = self.source[self.origin[stream]], self.sink[self.target[stream]]
            longest = now = self.distances.between(source, sink)
            for arc in range(ARCS * literal, ARCS * literal + self.graph.arcs_of[literal]):
                path = self.distances.between(source, self.graph.tail[arc]) + self.graph.length[arc]
                path += self.distances.between(self.graph.head[arc], sink)
                if path > longest:
                    longest, self.gain_by[stream] = path, arc
            self.gain[stream] = longest - now
            rise += self.amount[stream] * (longest - now)
        self.logic.work += 4 * self.streams * (1 + self.graph.arcs_of[literal])
        return rise

    @native
    def rule_out(self, literal: int, rise: int) -> bool:
        """Make the literal that was last weighed false, if it costs too much."""
        spare = self.cost + (rise if self.pattern.kind == SUM else self.fine[literal]) - self.limit
        if spare < 0 or self.pattern.kind == LARGEST:
            return False
        self._explain(spare)
        self.logic.imply(literal ^ 1)
        return True

    @native
    def _explain(self, spare: int) -> None:
        """Begin a reason why the cost reaches the limit. What it can ``spare`` is left out."""
        self.logic.begin()
        for j in range(self.sinks if self.pattern.kind == FINES else 0):
            if self.logic.value[self.late[j]] > 0:
                self.logic.cite(self.late[j])
        if self.pattern.kind == SUM:
            self.cite_streams(spare)

    @native
    def cite_streams(self, spare: int) -> None:
        for stream in range(self.streams):
            i, j, gain = self.origin[stream], self.target[stream], self.gain[stream]
            share = self._length(i, j) + gain - self.at_root[i * self.sinks + j]
            if share <= spare // self.amount[stream]:
                spare -= self.amount[stream] * share
            elif gain:
                self.cite_detour(stream, self.gain_by[stream])
            else:
                self.graph.cite_path(self.source[i], self.sink[j])

    @native
    def cite_detour(self, stream: int, arc: int) -> None:
        self.graph.cite_path(self.source[self.origin[stream]], self.graph.tail[arc])
        self.graph.cite_path(self.graph.head[arc], self.sink[self.target[stream]])

    @native
    def is_fined_unseen(self, j: int) -> bool:
        """Whether the times are late for a sink whose fine is still open."""
        term, time = self.term_of[j], self.graph.time
        taken = time[self.pattern.until[term]] - time[self.pattern.since[term]]
        return not self.logic.value[self.late[j]] and taken > self.pattern.threshold[term]
