"""Searches for cheaper times for some chains, among others that stay put, and learns as it goes."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.periodic.kernel.clashes import Clashes
from meetpass.periodic.kernel.graph import Graph
from meetpass.periodic.kernel.logic import CLAUSE_ROOM, Logic
from meetpass.periodic.kernel.pattern import MOVING, NEVER, SUM, Pattern
from meetpass.periodic.kernel.price import Price
from meetpass.periodic.kernel.tolls import Tolls

PAUSED: int = 0
EXHAUSTED: int = 1
STUCK: int = 2
# In dead ends: how soon a search for any timetable starts again, and how long a clause is kept.
RESTART: int = 100
MEMORY: int = 3000


@cython.cclass
class Solver:
    """Each timetable that it finds lowers its limit to the cost of the chains that move."""

    memory: Memory
    pattern: Pattern
    graph: Graph
    logic: Logic
    price: Price
    clashes: Clashes
    tolls: Tolls

    state: int
    has_found: bool
    best: Ints
    way: int  # the literal to try next, and how much its clash matters
    urgency: int
    random: int
    restart_at: int
    forget_at: int

    def __init__(self, pattern: Pattern, nodes: int) -> None:
        self.memory, self.pattern, self.graph = Memory(), pattern, Graph(pattern, nodes)
        self.logic = self.graph.logic
        self.price, self.clashes = Price(self.graph), Clashes(self.graph)
        self.tolls = Tolls()
        self.tolls.attach(self.price, self.clashes.words)
        self.best = self.memory.zeros(pattern.events)

    def open(self, times: list[int], roles: list[int], limit: int, seed: int, whole: bool) -> None:
        """Start anew. Frozen chains must not clash. Only the ``whole`` has symmetry to break."""
        for event in range(self.pattern.events):
            self.graph.time[event] = times[event]
        for chain in range(self.pattern.chains):
            self.graph.role[chain] = roles[chain]
        self.random, self.has_found = seed % 2147483646 + 1, False
        with cython.nogil:
            self._open(limit, self.pattern.links if whole else self.pattern.rules)

    def lower_limit(self, limit: int) -> None:
        if limit < self.price.limit and self.state == PAUSED:
            self._lower_limit(limit)

    def run(self, effort: int) -> None:
        """Go on for about so much effort, or until a timetable is found."""
        self.has_found = False
        with cython.nogil:
            until = self._effort() + effort
            while self.state == PAUSED and not self.has_found and self._effort() < until:
                self._step()

    def effort(self) -> int:
        """All that it has spent, counted the same way on every machine."""
        return self._effort()

    def is_over(self) -> bool:
        return self.state != PAUSED

    def is_proved(self) -> bool:
        """Whether it has shown that no cost is below the limit."""
        return self.state == EXHAUSTED and not self.clashes.yard.gave_up

    def limit(self) -> int:
        return self.price.limit

    def found(self) -> list[int] | None:
        """The times of the timetable at which the last run stopped. It cost ``limit()``."""
        if not self.has_found:
            return None
        return [self.best[event] for event in range(self.pattern.events)]

    @native
    def _effort(self) -> int:
        return self.logic.work + self.graph.distances.work + self.clashes.ring.work

    @native
    def _open(self, limit: int, links: int) -> None:
        self.graph.place_nodes()
        self.price.place_nodes()
        self.state, self.restart_at, self.forget_at = PAUSED, RESTART, MEMORY
        self.price.limit = limit
        self.clashes.open()
        if self.logic.overflowed:
            self.state = STUCK
        elif self.graph.place_arcs(links):
            self.price.place_arcs()
            self._lower_limit(limit)
        else:
            self.state = EXHAUSTED

    @native
    def _lower_limit(self, limit: int) -> None:
        self._restart()
        if not self.price.lower_limit(limit):
            self.state = EXHAUSTED

    @native
    def _restart(self) -> None:
        if self.logic.depth:
            self.logic.back_to(0)
            self.graph.follow_back(0)

    @native
    def _step(self) -> None:
        """Follow up what has changed, or else decide something."""
        placed = self.graph.places
        possible: bool = self.graph.propagate() and self.price.update() and self.graph.place_near()
        is_settled: bool = possible and self.graph.places == placed
        overdue = self.graph.find_overdue() if is_settled else 0
        if is_settled and not overdue:
            possible = self._examine()
        if self.logic.overflowed:
            self.state = STUCK
        elif overdue:
            self._restart()
            self.state = PAUSED if self.graph.limit(overdue, NEVER) else EXHAUSTED
        elif not possible:
            self._turn_back()
        elif is_settled and self.graph.followed == self.logic.trailed:
            self._go_on()

    @native
    def _go_on(self) -> None:
        if self.way:
            self.graph.decide(self.way)
            return
        for event in range(self.pattern.events):
            self.best[event] = self.graph.time[event]
        self.has_found = True
        self._lower_limit(self.pattern.cost_of(self.best, self.graph.role, MOVING))

    @native
    def _turn_back(self) -> None:
        if not self.logic.learn():
            self.state = EXHAUSTED
            return
        self.graph.follow_back(self.logic.depth)
        dead_ends = self.logic.dead_ends
        if dead_ends >= self.forget_at or 2 * self.logic.stored > CLAUSE_ROOM:
            self.forget_at = dead_ends + MEMORY
            self._restart()
            self.logic.forget(dead_ends - MEMORY // 2)
        elif dead_ends >= self.restart_at and self._is_pressed():
            self.restart_at = dead_ends + RESTART
            self._restart()

    @native
    def _examine(self) -> bool:
        """Rule out what the clashes allow, and choose a way to try. False at a dead end."""
        self.clashes.list_all()
        for j in range(self.price.sinks):
            if self.price.is_fined_unseen(j):
                self.clashes.add_choice(self.price.late[j])
        if not self.clashes.size:
            self.clashes.list_jam()
        self.way, self.urgency, at = 0, -1, 0
        self.tolls.clear()
        while at < self.clashes.size and not self.logic.overflowed:
            if not self._weigh(at + 1, at + 1 + self.clashes.words[at]):
                return False
            at += 1 + self.clashes.words[at]
        if self.graph.followed < self.logic.trailed or self.pattern.kind != SUM:
            return True
        return self.tolls.rule_out()

    @native
    def _weigh(self, start: int, end: int) -> bool:
        """The same for one clash."""
        words, value = self.clashes.words, self.logic.value
        best, cheapest, second, ways, activity = 0, NEVER, NEVER, 0, 0
        has_room: bool = self.tolls.begin_clash(end - start)
        for at in range(start, end):
            literal = words[at]
            if value[literal] or self.graph.rule_out(literal):
                continue
            rise = self.price.weigh(literal)
            if self.price.rule_out(literal, rise):
                continue
            if has_room:
                self.tolls.add_way(literal)
            ways, activity = ways + 1, activity + self.logic.activity[literal >> 1]
            rise += self.price.fine[literal] << 12
            if self._is_pressed():  # keep to what was tried, or else change the times least
                was_tried: bool = self.logic.last_true[literal >> 1] == literal
                rise = 0 if was_tried else self.graph.overlap(literal)
            if rise < cheapest:
                best, cheapest, second = literal, rise, cheapest
            else:
                second = min(second, rise)
        for at in range(start, end):
            if value[words[at]] > 0:  # since the times were set
                return True
        if ways < 2:
            return self._force(start, end, best)
        if has_room and cheapest:
            self.tolls.end_clash(start, cheapest)
        self._consider(best, cheapest, second, activity // ways)
        return True

    @native
    def _is_pressed(self) -> bool:
        """Whether any timetable at all has turned out hard to find."""
        return self.price.limit == NEVER and self.logic.dead_ends > RESTART

    @native
    def _force(self, start: int, end: int, way: int) -> bool:
        """Take a clash's last way, if it has one."""
        self.logic.begin()
        for at in range(start, end):
            if self.clashes.words[at] != way:
                self.logic.cite(self.clashes.words[at] ^ 1)
        if not way:
            return self.logic.fail()
        self.logic.imply(way)
        return True

    @native
    def _consider(self, way: int, cheapest: int, second: int, activity: int) -> None:
        """First the clash whose ways cost most, or that has led to dead ends. Stands come last."""
        slight = self.price.slight
        urgency = 2 * _log(cheapest + slight) + _log(second + slight)
        urgency += 5 * _log(1 + (activity << 4) // self.logic.bump)
        self.random = self.random * 48271 % 2147483647
        urgency += self.random % 4 + (150 if self.graph.is_order(way) else 0)
        if urgency > self.urgency:
            self.way, self.urgency = way, urgency


@native
def _log(number: int) -> int:
    """About 16 times the logarithm to base 2, in whole numbers so that machines agree."""
    log = 64
    while number >= 512:
        number, log = number >> 4, log + 64
    while number >= 32:
        number, log = number >> 1, log + 16
    while 0 < number < 16:
        number, log = number << 1, log - 16
    return log + number - 16
