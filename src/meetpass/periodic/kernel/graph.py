"""The moving events as nodes, and the arcs that each choice puts between them."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.periodic.kernel.distances import TRAIL_ROOM, Distances
from meetpass.periodic.kernel.logic import MAX_CHOICES, Logic
from meetpass.periodic.kernel.pattern import ABSENT, FROZEN, GATE, MOVING, NEVER, Pattern

ARCS: int = 3  # the most that a literal has. Its own are numbered from ARCS times itself.
BUCKETS: int = 16381
NEAR: int = 300  # seconds of slack within which an arc is worth having


@cython.cclass
class Graph:
    """An event is ``offset`` seconds after its ``node``. Events that move as one share a node."""

    memory: Memory
    pattern: Pattern
    distances: Distances
    logic: Logic

    role: Ints  # by chain
    moving: Ints  # the events of the moving chains
    movers: int
    # By event
    time: Ints
    node: Ints
    offset: Ints
    stands: Ints  # at a gate, the literal for standing there; elsewhere 1, which is false

    nodes: int
    room: int
    node_earliest: Ints
    node_time: Ints

    arcs_of: Ints  # by literal: how many
    tail: Ints
    head: Ints
    length: Ints
    next_watcher: Ints
    followed: int  # how much of the logic's trail has been seen
    # The choices whose arcs are in the distances. One that the times keep with ease can wait.
    placed: Ints
    places: int
    is_placed: Ints
    # By level: where the distances' trail and `placed` stood when it began.
    marks: Ints
    place_marks: Ints

    # The choices of order that have been needed so far, in a hash table.
    bucket: Ints
    next_in_bucket: Ints
    pair: Ints
    shift: Ints

    def __init__(self, pattern: Pattern, room: int) -> None:
        memory = self.memory = Memory()
        self.pattern, self.distances, self.logic = pattern, Distances(room), Logic()
        self.role, self.moving = memory.zeros(pattern.chains + 1), memory.zeros(pattern.events)
        self.time, self.node = memory.zeros(pattern.events), memory.zeros(pattern.events)
        self.offset = memory.zeros(pattern.events)
        self.stands = memory.filled(pattern.events + 1, 1)
        self.room = room
        self.node_earliest, self.node_time = memory.zeros(room), memory.zeros(room)
        self.placed, self.is_placed = memory.zeros(MAX_CHOICES), memory.zeros(MAX_CHOICES)
        self.place_marks = memory.zeros(MAX_CHOICES)
        self.arcs_of, self.marks = memory.zeros(2 * MAX_CHOICES), memory.zeros(MAX_CHOICES)
        arcs = 2 * ARCS * MAX_CHOICES
        self.tail, self.head = memory.zeros(arcs), memory.zeros(arcs)
        self.length, self.next_watcher = memory.zeros(arcs), memory.zeros(arcs)
        self.bucket, self.next_in_bucket = memory.zeros(BUCKETS), memory.zeros(MAX_CHOICES)
        self.pair, self.shift = memory.zeros(MAX_CHOICES), memory.zeros(MAX_CHOICES)

    @native
    def place_nodes(self) -> None:
        """The first step in opening a search, once ``role`` and ``time`` are set."""
        self.logic.reset()
        self.nodes, self.movers, self.followed, self.places = 1, 0, 1, 0
        self.role[self.pattern.chains] = FROZEN  # event 0
        for slot in range(BUCKETS):
            self.bucket[slot] = 0
        for event in range(1, self.pattern.events):
            self.node[event], self.offset[event], self.stands[event] = 0, self.time[event], 1
            if self.role[self.pattern.chain[event]] != MOVING:
                continue
            self.moving[self.movers] = event
            self.movers += 1
            earliest, latest = self.pattern.earliest[event], self.pattern.latest[event]
            if earliest == latest:
                self.offset[event] = earliest
            elif self.pattern.least[event - 1] == self.pattern.most[event - 1]:
                self.node[event] = self.node[event - 1]
                self.offset[event] = self.offset[event - 1] + self.pattern.least[event - 1]
            else:
                self.node[event], self.offset[event] = self.new_node(earliest), 0
        self.logic.work += 2 * self.pattern.events + BUCKETS // 4

    @native
    def new_node(self, earliest: int) -> int:
        if self.nodes == self.room:
            self.logic.overflowed = True
            return 0
        self.node_earliest[self.nodes] = self.steps(earliest)
        self.nodes += 1
        return self.nodes - 1

    @native
    def place_arcs(self, links: int) -> bool:
        """The second step. False if the chains have no times, even with nothing in their way."""
        self.distances.reset(self.nodes, self.node_earliest)
        for position in range(self.movers):
            event = self.moving[position]
            if not (
                self.require(0, event, self.pattern.earliest[event])
                and self.require(event - 1, event, self.pattern.least[event - 1])
                and self.limit(event, self.pattern.period // 2)
            ):
                return False
            if self.pattern.gate[event] == GATE:
                self._add_gate(event)
        for link in range(links):
            tail, head = self.pattern.link_tail[link], self.pattern.link_head[link]
            if (
                min(self.role[self.pattern.chain[tail]], self.role[self.pattern.chain[head]])
                == ABSENT
            ):
                continue
            if not self.require(tail, head, self.pattern.link_length[link]):
                return False
        return True

    @native
    def limit(self, event: int, tighter_than: int) -> bool:
        """Keep an event from being too late, or too long after the one before.

        A loose limit seldom matters, but would carry every move to the whole graph.
        """
        latest, most = self.pattern.latest[event], self.pattern.most[event - 1]
        is_tight: bool = latest - self.pattern.earliest[event] < tighter_than
        if is_tight and not self.require(event, 0, -latest):
            return False
        is_tight = most < NEVER and most - self.pattern.least[event - 1] < tighter_than
        return not is_tight or self.require(event, event - 1, -most)

    @native
    def find_overdue(self) -> int:
        """An event whose time breaks a loose limit, or else 0."""
        time, latest, most = self.time, self.pattern.latest, self.pattern.most
        for position in range(self.movers):
            event = self.moving[position]
            if time[event] > latest[event] or time[event] - time[event - 1] > most[event - 1]:
                return event
        return 0

    @native
    def _add_gate(self, gate: int) -> None:
        least, most = self.pattern.least, self.pattern.most
        brake, accelerate = self.pattern.brake[gate], self.pattern.accelerate[gate]
        stands = self.stands[gate] = self.new_choice()
        self.attach(stands, gate - 1, gate, least[gate - 1] + brake)
        self.attach(stands, gate, gate + 1, self.pattern.grid)
        self.attach(stands, gate + 1, gate + 2, least[gate + 1] + accelerate)
        self.attach(stands ^ 1, gate, gate - 1, brake - most[gate - 1])
        self.attach(stands ^ 1, gate + 1, gate, 0)
        self.attach(stands ^ 1, gate + 2, gate + 1, accelerate - most[gate + 1])
        stood = self.stands[gate - 2]
        if stood > 1 and brake and accelerate:  # the run between two gates may take both
            both, neither = self.new_choice(), self.new_choice()
            self.attach(both, gate - 1, gate, most[gate - 1])
            self.attach(neither, gate, gate - 1, -least[gate - 1])
            self.logic.require_any(stood ^ 1, stands ^ 1, both)
            self.logic.require_any(stood, stands, neither)

    @native
    def steps(self, seconds: int) -> int:
        """Rounded up."""
        return -(-seconds // self.pattern.grid)

    @native
    def require(self, tail: int, head: int, seconds: int) -> bool:
        """Put one event at least so long after another, for good."""
        if seconds <= -NEVER:
            return True
        length = self.steps(seconds + self.offset[tail] - self.offset[head])
        return self.join(self.node[tail], self.node[head], length)

    @native
    def join(self, tail: int, head: int, length: int) -> bool:
        """The same for two nodes."""
        if self.distances.forbids(tail, head, length):
            return False
        self.distances.add(tail, head, length, 0)
        return True

    @native
    def new_choice(self) -> int:
        literal = self.logic.new_choice()
        self.arcs_of[literal] = self.arcs_of[literal + 1] = self.is_placed[literal >> 1] = 0
        self.pair[literal >> 1] = -1
        return literal

    @native
    def attach(self, literal: int, tail: int, head: int, seconds: int) -> None:
        """Where the literal is true, one event comes at least so long after another."""
        if self.logic.overflowed:
            return
        length = self.steps(seconds + self.offset[tail] - self.offset[head])
        tail, head, first = self.node[tail], self.node[head], ARCS * literal
        arc = first + self.arcs_of[literal]
        for other in range(first, arc):
            if self.tail[other] == tail and self.head[other] == head:
                self.length[other] = max(self.length[other], length)
                return
        self.arcs_of[literal] += 1
        self.tail[arc], self.head[arc], self.length[arc] = tail, head, length
        cell = head * self.nodes + tail
        self.next_watcher[arc], self.distances.watcher[cell] = self.distances.watcher[cell], arc

    @native
    def behind(self, first: int, second: int, shift: int) -> int:
        """The literal that a shifted copy of one use comes behind another.

        On a lane its opposite is the other order. In a pool it is only that this one does not hold.
        """
        is_pool: bool = self.pattern.capacity[self.pattern.resource[first]] != 0
        flip = 0
        if first > second and not is_pool:
            first, second, shift, flip = second, first, -shift, 1
        pair = first * self.pattern.uses + second
        slot: int = (31 * pair + shift) % BUCKETS
        choice = self.bucket[slot]
        while choice and (self.pair[choice] != pair or self.shift[choice] != shift):
            choice = self.next_in_bucket[choice]
        if choice:
            return 2 * choice + flip
        literal = self.new_choice()
        if not literal:
            return 0
        choice = literal >> 1
        self.pair[choice], self.shift[choice] = pair, shift
        self.next_in_bucket[choice], self.bucket[slot] = self.bucket[slot], choice
        self._attach_order(literal, first, second, shift)
        if is_pool:
            short = shift + 1 - self.pattern.gap[first]
            self.attach(literal ^ 1, self.pattern.enter[second], self.pattern.leave[first], short)
        else:
            self._attach_order(literal ^ 1, second, first, -shift)
        return literal + flip

    @native
    def _attach_order(self, literal: int, first: int, second: int, shift: int) -> None:
        enter, leave = self.pattern.enter, self.pattern.leave
        if self.pattern.clears(first, second):
            gap = self.pattern.gap_between(first, second)
            self.attach(literal, leave[first], enter[second], gap - shift)
        headway = self.pattern.headway_between(first, second)
        if headway >= 0:
            self.attach(literal, enter[first], enter[second], headway - shift)
            self.attach(literal, leave[first], leave[second], headway - shift)

    @native
    def decide(self, literal: int) -> None:
        self.marks[self.logic.depth] = self.distances.trailed
        self.place_marks[self.logic.depth] = self.places
        self.logic.decide(literal)

    @native
    def follow_back(self, depth: int) -> None:
        """Take out the arcs of the levels that the logic has just left, down to this one."""
        self.distances.undo(self.marks[depth])
        self.followed = self.logic.trail_marks[depth]
        while self.places > self.place_marks[depth]:
            self.places -= 1
            self.is_placed[self.placed[self.places]] = False

    @native
    def is_order(self, literal: int) -> bool:
        return self.pair[literal >> 1] >= 0

    @native
    def propagate(self) -> bool:
        """Follow the clauses, and add the arcs that rest on no decision. False at a dead end."""
        while self.logic.propagate():
            if self.logic.depth or self.followed == self.logic.trailed:
                self.followed = self.logic.trailed
                return True
            self.followed += 1
            if not self._place(self.logic.trail[self.followed - 1]):
                return False
        return False

    @native
    def place_near(self) -> bool:
        """Add the arcs of true literals that the times break, or nearly. False at a dead end."""
        near, trailed = -(NEAR // self.pattern.grid), self.logic.trailed
        for position in range(self.logic.trail_marks[0] if self.logic.depth else trailed, trailed):
            literal = self.logic.trail[position]
            self.logic.work += 4
            is_near: bool = not self.is_placed[literal >> 1] and self.overlap(literal) >= near
            if is_near and not self._place(literal):
                return False
        return True

    @native
    def overlap(self, literal: int) -> int:
        """By how many steps the times miss a literal's arcs."""
        time, overlap = self.node_time, -NEVER
        for arc in range(ARCS * literal, ARCS * literal + self.arcs_of[literal]):
            overlap = max(overlap, time[self.tail[arc]] + self.length[arc] - time[self.head[arc]])
        return overlap

    @native
    def _place(self, literal: int) -> bool:
        self.is_placed[literal >> 1], self.placed[self.places] = True, literal >> 1
        self.places += 1
        for arc in range(ARCS * literal, ARCS * literal + self.arcs_of[literal]):
            if not self._apply(literal, arc):
                return False
        return True

    @native
    def _apply(self, literal: int, arc: int) -> bool:
        if self._is_forbidden(arc):
            self.logic.cite(literal)
            return self.logic.fail()
        if self.distances.trailed > TRAIL_ROOM:
            self.logic.overflowed = True
            return True
        kept_as = arc if self.logic.depth else 0
        self.distances.add(self.tail[arc], self.head[arc], self.length[arc], kept_as)
        for position in range(self.distances.raises):
            other = self.distances.watcher[self.distances.raised[position]]
            while other:
                self.logic.work += 3
                if not self.logic.value[other // ARCS] and self._is_forbidden(other):
                    self.logic.imply(other // ARCS ^ 1)
                other = self.next_watcher[other]
        return True

    @native
    def rule_out(self, literal: int) -> bool:
        """Make an open literal false, if one of its arcs is forbidden."""
        for arc in range(ARCS * literal, ARCS * literal + self.arcs_of[literal]):
            if self._is_forbidden(arc):
                self.logic.imply(literal ^ 1)
                return True
        return False

    @native
    def _is_forbidden(self, arc: int) -> bool:
        """If it is, a reason is begun with the path that forbids it."""
        if not self.distances.forbids(self.tail[arc], self.head[arc], self.length[arc]):
            return False
        self.logic.begin()
        self.cite_path(self.head[arc], self.tail[arc])
        return True

    @native
    def cite_path(self, tail: int, head: int) -> None:
        arc = self.distances.last_arc(tail, head)
        while arc:
            self.logic.work += 8
            self.logic.cite(arc // ARCS)
            self.cite_path(tail, self.tail[arc])
            tail = self.head[arc]
            arc = self.distances.last_arc(tail, head)

    @native
    def lingers(self, gate: int) -> bool:
        """Whether a chain loses time at a gate where it is not yet said to stand or to pass."""
        time, value = self.time, self.logic.value
        if value[self.stands[gate]]:
            return False
        before, after = self.pattern.least[gate - 1], self.pattern.least[gate + 1]
        if value[self.stands[gate - 2]] > 0:
            before += self.pattern.accelerate[gate]
        if value[self.stands[gate + 2]] > 0:
            after += self.pattern.brake[gate]
        return (
            time[gate + 1] > time[gate]
            or (self.pattern.brake[gate] != 0 and time[gate] - time[gate - 1] > before)
            or (self.pattern.accelerate[gate] != 0 and time[gate + 2] - time[gate + 1] > after)
        )
