"""What is wrong with the graph's times. Each *clash* is a list of literals, its ways out."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.periodic.kernel.graph import Graph
from meetpass.periodic.kernel.pattern import GATE, MOVING, Pattern
from meetpass.periodic.kernel.ring import Ring
from meetpass.periodic.kernel.yard import Yard

ENOUGH_WORDS: int = 1 << 12
MAX_WORDS: int = 1 << 17


@cython.cclass
class Clashes:
    """``words`` has, for each clash, the number of its ways and then those."""

    memory: Memory
    pattern: Pattern
    graph: Graph
    ring: Ring
    yard: Yard

    words: Ints
    size: int
    start: int  # of the clash that is being listed

    watched: Ints  # the resources that a moving chain uses
    watches: int
    is_watched: Ints
    is_clear: Ints  # by resource: it had no clash, and no use has moved since
    uses: Ints  # those of the moving chains
    moving: int
    entered: Ints  # by use, as is the next: its times when it was last looked at
    left: Ints

    def __init__(self, graph: Graph) -> None:
        memory = self.memory = Memory()
        pattern = self.pattern = graph.pattern
        self.graph, self.ring = graph, Ring()
        self.ring.attach(pattern, graph.time, graph.role)
        self.yard, self.words = Yard(self.ring), memory.zeros(MAX_WORDS + 2)
        self.watched, self.uses = memory.zeros(pattern.resources), memory.zeros(pattern.uses)
        self.is_watched = memory.zeros(pattern.resources)
        self.is_clear = memory.zeros(pattern.resources)
        self.entered, self.left = memory.zeros(pattern.uses), memory.zeros(pattern.uses)

    @native
    def open(self) -> None:
        for position in range(self.watches):
            self.is_watched[self.watched[position]] = False
        self.watches = self.moving = 0
        self.yard.gave_up = False
        for use in range(self.pattern.uses):
            self.ring.note(use)
            if self.graph.role[self.pattern.owner(use)] == MOVING:
                resource = self.pattern.resource[use]
                self.uses[self.moving], self.entered[use] = use, -1
                self.moving += 1
                if not self.is_watched[resource]:
                    self.is_watched[resource], self.watched[self.watches] = True, resource
                    self.watches += 1
        self.ring.work += 8 * self.pattern.uses

    @native
    def list_all(self) -> None:
        """All but those that only a search for tracks shows."""
        self.size = 0
        self._note_moves()
        for position in range(self.watches):
            resource, before = self.watched[position], self.size
            if not self.is_clear[resource] and before < ENOUGH_WORDS:
                self.ring.list_collisions(resource)
                if not self.pattern.capacity[resource]:
                    self._list_on_lane()
                elif self.ring.count:
                    self._list_crowds(resource)
                self.is_clear[resource] = self.size == before
        for position in range(self.graph.movers):
            event = self.graph.moving[position]
            if self.pattern.gate[event] == GATE and self.graph.lingers(event):
                self.add_choice(self.graph.stands[event])

    @native
    def _note_moves(self) -> None:
        time = self.graph.time
        self.ring.work += 3 * self.moving
        for position in range(self.moving):
            use = self.uses[position]
            enters, leaves = time[self.pattern.enter[use]], time[self.pattern.leave[use]]
            if enters != self.entered[use] or leaves != self.left[use]:
                self.entered[use], self.left[use] = enters, leaves
                self.is_clear[self.pattern.resource[use]] = False
                self.ring.note(use)

    @native
    def add_choice(self, literal: int) -> None:
        if self.size < ENOUGH_WORDS:
            self._begin()
            self._add(literal)
            self._add(literal ^ 1)

    @native
    def _list_on_lane(self) -> None:
        for each in range(min(self.ring.count, ENOUGH_WORDS)):
            self.add_choice(
                self.graph.behind(
                    self.ring.first[each], self.ring.second[each], self.ring.shift[each]
                )
            )

    @native
    def _list_crowds(self, pool: int) -> None:
        start = self.pattern.first_user[pool]
        self.yard.read(pool)
        for position in range(start, start + self.ring.present):
            anchor = self.ring.order[position]
            if (
                self.yard.first_end[anchor] >= 0
                and self.size < ENOUGH_WORDS
                and self.yard.find_crowd(anchor)
            ):
                self._begin_with_passes()
                for one in range(self.yard.size):
                    for other in range(one):
                        shift = self.yard.shifts[other] - self.yard.shifts[one]
                        self._add_parting(self.yard.members[one], self.yard.members[other], shift)

    @native
    def list_jam(self) -> None:
        """There may be room at every instant, and yet no tracks that hold in every period."""
        for position in range(self.watches):
            pool = self.watched[position]
            if self.pattern.capacity[pool]:
                self.ring.list_collisions(pool)
                self.yard.read(pool)
                if not self.yard.assign(pool):
                    self._begin_with_passes()
                    for each in range(self.ring.count):
                        if self.yard.is_at_fault(each):
                            self._add_parting(
                                self.ring.first[each], self.ring.second[each], self.ring.shift[each]
                            )
                    return

    @native
    def _begin_with_passes(self) -> None:
        self._begin()
        for position in range(self.yard.size):
            use = self.yard.members[position]
            if self.yard.is_narrowed(use):
                self._add(self.graph.stands[self.pattern.enter[use]] ^ 1 if self._moves(use) else 1)

    @native
    def _moves(self, use: int) -> bool:
        return self.graph.role[self.pattern.owner(use)] == MOVING

    @native
    def _add_parting(self, one: int, other: int, shift: int) -> None:
        tracks = self.yard.tracks_of(one)
        if not tracks or tracks & self.yard.tracks_of(other):
            self._add(self.graph.behind(one, other, shift))
            self._add(self.graph.behind(other, one, -shift))

    @native
    def _begin(self) -> None:
        self.start, self.words[self.size] = self.size, 0
        self.size += 1

    @native
    def _add(self, literal: int) -> None:
        if self.size >= MAX_WORDS:
            self.graph.logic.overflowed = True
            return
        self.words[self.size] = literal
        self.words[self.start] += 1
        self.size += 1
