"""The earliest times that some decisions allow, kept up to date as they are made and undone."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.problem import NEVER, OPEN, STAND, Problem
from meetpass.engine.kernel.sorting import Heap

MAX_DEPTH: int = 1 << 17
SAVED: int = 8  # words for each level


@cython.cclass
class Network:
    """Events joined by steps and by arcs. An arc says that its head comes so long after its tail.

    Decisions are made between ``push`` and ``settle``, and undone by ``pop``. They only ever make
    times later, so ``cost`` is a bound on every timetable that keeps them.
    """

    memory: Memory
    problem: Problem
    work: int  # counts effort the same way on every machine
    overflowed: bool  # a search for tracks gave up, so its crowd proves nothing

    cost: int
    score: int
    target: int
    drift: int  # how far all events together have moved from `root`
    furthest: int  # how far any one has
    furthest_back: int  # only a change of route moves an event back

    # By event
    time: Ints
    root: Ints
    latest: Ints
    least: Ints
    most: Ints
    gate: Ints
    allowed: Ints  # options, a bit each
    route: Ints
    tail: Ints  # the least time to the next term, at the root
    arcs_in: Ints
    first_arc: Ints
    trailed_in: Ints
    queued: Ints

    arcs: int
    arc_room: int
    arc_tail: Ints
    arc_head: Ints
    arc_length: Ints
    next_arc: Ints

    depth: int
    saved: Ints
    serial: int
    trailed: int
    trail_room: int
    trail: Ints  # the events that have moved, once for each level
    old_time: Ints
    old_allowed: Ints  # this and the next two are kept only where there are forks
    old_route: Ints
    old_least: Ints
    decided: int
    decided_gates: Ints

    queue: Ints
    queue_mask: int
    taken: int
    put: int

    def __init__(self, problem: Problem) -> None:
        memory = self.memory = Memory()
        self.problem = problem
        events = problem.events
        self.time, self.root = memory.zeros(events), memory.zeros(events)
        self.latest, self.gate = memory.zeros(events), memory.zeros(events + 2)
        self.least, self.most = memory.zeros(events), memory.zeros(events)
        self.first_arc = memory.zeros(events)
        self.trailed_in, self.queued = memory.zeros(events), memory.zeros(events)
        self.arc_room = 4 * problem.uses + problem.links + 4 * MAX_DEPTH
        self.arc_tail, self.arc_head = memory.zeros(self.arc_room), memory.zeros(self.arc_room)
        self.arc_length, self.next_arc = memory.zeros(self.arc_room), memory.zeros(self.arc_room)
        self.saved = memory.zeros(SAVED * MAX_DEPTH)
        self.trail_room = 32 * events + (1 << 18)
        self.trail, self.old_time = memory.zeros(self.trail_room), memory.zeros(self.trail_room)
        self.allowed, self.route = memory.filled(events, 1), memory.filled(events, 1)
        self.tail, self.arcs_in = memory.zeros(events), memory.zeros(events)
        room = self.trail_room if problem.options else 0
        self.old_allowed, self.old_route = memory.zeros(room), memory.zeros(room)
        self.old_least = memory.zeros(room)
        self.decided_gates = memory.zeros(events)
        self.queue_mask = 1
        while self.queue_mask < events:
            self.queue_mask = 2 * self.queue_mask + 1
        self.queue = memory.zeros(self.queue_mask + 1)
        self.work = self.serial = self.taken = self.put = self.target = 0
        for event in range(events):
            self.most[event] = problem.most[event]
        self.clear()

    @native
    def clear(self) -> None:
        """Forget every decision. The caller then loads the events that it needs."""
        self.depth = self.trailed = self.decided = 0
        self.arcs = 1
        self.serial += 1
        self.overflowed = False

    @native
    def load_event(self, event: int, earliest: int, latest: int) -> None:
        self.time[event], self.latest[event] = earliest, latest
        self.least[event], self.most[event] = self.problem.least[event], self.problem.most[event]
        self.gate[event], self.first_arc[event] = self.problem.gate[event], 0
        if self.problem.options:
            self.allowed[event], self.route[event] = self.problem.all_options(event), 1
            self.arcs_in[event] = 0

    @native
    def is_present(self, use: int) -> bool:
        return self.route[self.problem.enter[use]] & self.problem.use_options[use] != 0

    @native
    def first_from(self, first: int, last: int, since: int) -> int:
        """The first of some events of a chain that is not before a time, or else the last."""
        while first < last and self.time[first] < since:
            middle = (first + last) >> 1
            if self.time[middle] < since:
                first = middle + 1
            else:
                last = middle
        return first

    @native
    def push(self) -> bool:
        if self.depth >= MAX_DEPTH or self.trailed + self.problem.events + 8 > self.trail_room:
            return False
        saved, at = self.saved, SAVED * self.depth
        saved[at], saved[at + 1], saved[at + 2] = self.trailed, self.arcs, self.decided
        saved[at + 3], saved[at + 4] = self.cost, self.score
        saved[at + 5], saved[at + 6] = self.drift, self.furthest
        saved[at + 7] = self.furthest_back
        self.depth += 1
        self.serial += 1
        return True

    @native
    def first_moved(self) -> int:
        """Where the events that the newest level moved start in ``trail``."""
        return self.saved[SAVED * (self.depth - 1)]

    @native
    def settle(self) -> None:
        """Bring the totals up to date with the newest level."""
        time, root, trail, old_time = self.time, self.root, self.trail, self.old_time
        term_at, term_event = self.problem.term_at, self.problem.term_event
        drift, furthest, back = 0, self.furthest, self.furthest_back
        for entry in range(self.first_moved(), self.trailed):
            event = trail[entry]
            drift += time[event] - old_time[entry]
            furthest = max(furthest, time[event] - root[event])
            back = max(back, root[event] - time[event])
            term = term_at[event]
            while term_event[term] == event:
                self._reprice(term, event, entry)
                term += 1
        self.drift += drift >> self.problem.shift
        self.furthest, self.furthest_back = furthest, back

    @native
    def _reprice(self, term: int, event: int, entry: int) -> None:
        before, after, options = self.old_time[entry], self.time[event], self.route[event]
        old_options = self.old_route[entry] if self.problem.options else 1
        self.score += self.problem.score_on(term, after, options, self.target)
        self.score -= self.problem.score_on(term, before, old_options, self.target)
        cost = self.problem.cost_on(term, after, options)
        if self.problem.is_max:
            self.cost = max(self.cost, cost)
        else:
            self.cost += cost - self.problem.cost_on(term, before, old_options)

    @native
    def pop(self) -> None:
        self.depth -= 1
        saved, at = self.saved, SAVED * self.depth
        time, trail, old_time = self.time, self.trail, self.old_time
        for entry in range(saved[at], self.trailed):
            time[trail[entry]] = old_time[entry]
        for entry in range(saved[at], self.trailed if self.problem.options else 0):
            event = trail[entry]
            self.allowed[event], self.route[event] = self.old_allowed[entry], self.old_route[entry]
            self.least[event] = self.old_least[entry]
        self.trailed = saved[at]
        while self.arcs > saved[at + 1]:
            self.arcs -= 1
            self.first_arc[self.arc_tail[self.arcs]] = self.next_arc[self.arcs]
            self.arcs_in[self.arc_head[self.arcs]] -= 1
        while self.decided > saved[at + 2]:
            self.decided -= 1
            self._reopen(self.decided_gates[self.decided])
        self.cost, self.score = saved[at + 3], saved[at + 4]
        self.drift, self.furthest = saved[at + 5], saved[at + 6]
        self.furthest_back = saved[at + 7]

    @native
    def link(self, tail: int, head: int, length: int) -> bool:
        """Add an arc without moving anything."""
        if self.arcs >= self.arc_room:
            return False
        grid = self.problem.grid
        if grid > 1 and self.problem.earliest[head] != self.problem.latest[head]:
            # Only a fixed tail is off the grid, and the head must not follow it off.
            length += -(self.time[tail] + length) % grid
        arc = self.arcs
        self.arc_tail[arc], self.arc_head[arc], self.arc_length[arc] = tail, head, length
        self.next_arc[arc], self.first_arc[tail] = self.first_arc[tail], arc
        self.arcs_in[head] += 1
        self.arcs += 1
        return True

    @native
    def require(self, tail: int, head: int, length: int) -> bool:
        """Add an arc. False if that breaks a limit or is a deadlock."""
        if not self.link(tail, head, length):
            return False
        return self._lift(head, self.time[tail] + self.arc_length[self.arcs - 1], tail)

    @native
    def decide(self, gate: int, state: int) -> bool:
        """Stand or pass at a gate. One step changes at a time, so that a deadlock shows."""
        self.gate[gate] = state
        self.decided_gates[self.decided] = gate
        self.decided += 1
        self.record(gate)  # the tracks that it may use there change, even if its time does not
        brake, accelerate = self.problem.brake[gate], self.problem.accelerate[gate]
        if state == STAND:
            possible = self._lengthen(gate - 1, brake, True)
            possible = self._lengthen(gate, self.problem.grid, possible)
            return self._lengthen(gate + 1, accelerate, possible)
        possible = self._shorten(gate + 1, accelerate, True)
        possible = self._shorten(gate, self.most[gate], possible)
        return self._shorten(gate - 1, brake, possible)

    @native
    def slacken(self, first: int, last: int) -> None:
        """Take out the lengths of some steps, and close up the events that only they held back."""
        for event in range(first, last + 1):
            self.record(event)
            self.least[event] = min(self.least[event], 0)
            if event > first and not self.arcs_in[event]:
                self.time[event] = self.time[event - 1]

    @native
    def tighten(self, event: int, earliest: int, least: int) -> bool:
        """Raise the bounds of an event, and of the step after it."""
        self.record(event)
        possible: bool = self._lift(event, earliest, 0)
        if self.least[event] == -NEVER:
            return possible
        return self._lengthen(event, least - self.least[event], possible)

    @native
    def _lengthen(self, step: int, by: int, possible: bool) -> bool:
        self.least[step] += by
        return possible and self._lift(step + 1, self.time[step] + self.least[step], step)

    @native
    def _shorten(self, step: int, by: int, possible: bool) -> bool:
        self.most[step] -= by
        return possible and self._lift(step, self.time[step + 1] - self.most[step], step + 1)

    @native
    def _reopen(self, gate: int) -> None:
        if self.gate[gate] == STAND:
            self.least[gate - 1] -= self.problem.brake[gate]
            self.least[gate + 1] -= self.problem.accelerate[gate]
        else:
            self.most[gate - 1] += self.problem.brake[gate]
            self.most[gate + 1] += self.problem.accelerate[gate]
        self.least[gate], self.most[gate] = self.problem.least[gate], self.problem.most[gate]
        self.gate[gate] = self.problem.gate[gate]

    @native
    def lingers(self, gate: int) -> bool:
        """Whether a chain loses time at a gate without standing there, which no train can."""
        if self.gate[gate] != OPEN:
            return False
        time = self.time
        if time[gate + 1] > time[gate]:
            return True
        if self.problem.brake[gate] and time[gate] - time[gate - 1] > self.least[gate - 1]:
            return True
        slow: bool = time[gate + 2] - time[gate + 1] > self.least[gate + 1]
        return slow and self.problem.accelerate[gate] != 0

    @native
    def record(self, event: int) -> None:
        """Note an event's state before it changes."""
        if self.trailed_in[event] != self.serial:
            self.trailed_in[event] = self.serial
            self.trail[self.trailed], self.old_time[self.trailed] = event, self.time[event]
            if self.problem.options:
                self.old_allowed[self.trailed] = self.allowed[event]
                self.old_route[self.trailed] = self.route[event]
                self.old_least[self.trailed] = self.least[event]
            self.trailed += 1

    @native
    def enqueue(self, event: int) -> None:
        if not self.queued[event]:
            self.queued[event] = 1
            self.queue[self.put & self.queue_mask] = event
            self.put += 1

    @native
    def _move(self, event: int, time: int, guard: int) -> bool:
        if time <= self.time[event]:
            return True
        if event == guard or time > self.latest[event]:
            return False
        self.record(event)
        self.time[event] = time
        self.enqueue(event)
        return True

    @native
    def _lift(self, event: int, time: int, guard: int) -> bool:
        return self._move(event, time, guard) and self.propagate(guard)

    @native
    def propagate(self, guard: int) -> bool:
        """Move what the queued events push. A new arc that lifts its own tail, ``guard``, fails."""
        possible: bool = True
        self.work -= self.taken
        while self.taken != self.put:
            event = self.queue[self.taken & self.queue_mask]
            self.taken += 1
            self.queued[event] = 0
            possible = possible and self._push_from(event, guard)
        self.work += self.taken
        return possible

    @native
    def propagate_in_order(self, rank: Ints, heap: Heap) -> bool:
        """``propagate``, lowest rank first. In a long queue of trains, few events move twice."""
        possible: bool = True
        while self.taken != self.put or heap.size:
            while self.taken != self.put:
                event = self.queue[self.taken & self.queue_mask]
                self.taken += 1
                heap.add(event, rank[event])
            event = heap.take()
            self.queued[event] = 0
            self.work += 2
            possible = possible and self._push_from(event, 0)
        return possible

    @native
    def _push_from(self, event: int, guard: int) -> bool:
        time, arc = self.time[event], self.first_arc[event]
        possible: bool = self._move(event + 1, time + self.least[event], guard) and self._move(
            event - 1, time - self.most[event - 1], guard
        )
        while arc and possible:
            possible = self._move(self.arc_head[arc], time + self.arc_length[arc], guard)
            arc = self.next_arc[arc]
        return possible
