"""Checks a whole timetable, gives it tracks, and leaves it no wait that lacks a cause."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.periodic.kernel.pattern import ABSENT, GATE, NEVER, Pattern
from meetpass.periodic.kernel.ring import Ring
from meetpass.periodic.kernel.yard import Yard

MAX_SWEEPS: int = 64
MAX_EXEMPT_LAPS: int = 8


@cython.cclass
class Tidier:
    """One chain moves at a time. It keeps its orders and its tracks, and no term gets dearer."""

    memory: Memory
    pattern: Pattern
    ring: Ring
    yard: Yard
    role: Ints

    # By event
    time: Ints
    trial: Ints
    floor: Ints
    ceiling: Ints
    stands: Ints

    start: int  # the events of the chain that moves
    end: int
    own: list[tuple[int, int, int]]  # the arcs among them

    def __init__(self, pattern: Pattern) -> None:
        memory = self.memory = Memory()
        self.pattern, self.role = pattern, memory.zeros(pattern.chains + 1)
        self.time, self.trial = memory.zeros(pattern.events), memory.zeros(pattern.events)
        self.floor, self.ceiling = memory.zeros(pattern.events), memory.zeros(pattern.events)
        self.stands, self.ring = memory.zeros(pattern.events + 1), Ring()
        self.ring.attach(pattern, self.time, self.role)
        self.yard = Yard(self.ring)

    def load(self, times: list[int], roles: list[int]) -> list[tuple[int, int]]:
        """Take some times and give them tracks. Returns pairs of chains that clash."""
        pattern, ring, yard, clashes = self.pattern, self.ring, self.yard, []
        for event in range(pattern.events):
            self.time[event] = times[event]
        for chain in range(pattern.chains):
            self.role[chain] = roles[chain]
        for use in range(pattern.uses):
            ring.note(use)
        for resource in range(pattern.resources):
            ring.list_collisions(resource)
            if pattern.capacity[resource]:
                yard.read(resource)
                if yard.assign(resource):
                    continue
            for each in range(ring.count):
                if not pattern.capacity[resource] or yard.is_at_fault(each):
                    clashes.append(
                        (pattern.owner(ring.first[each]), pattern.owner(ring.second[each]))
                    )
        return clashes

    def times(self) -> list[int]:
        return [self.time[event] for event in range(self.pattern.events)]

    def tracks(self) -> list[int]:
        return [self.yard.track[use] for use in range(self.pattern.uses)]

    def close_up(self, chain: int) -> bool:
        """Make a chain as early as it can be, and pass where it can. Whether that changes it."""
        pattern, time = self.pattern, self.time
        self.start, self.end = pattern.first_event[chain], pattern.first_event[chain + 1]
        self._find_room(chain)
        for event in range(self.start, self.end):
            self.stands[event] = pattern.gate[event] != 0 and time[event + 1] > time[event]
        changed: bool = self._settle() and self._keep_trial()
        for event in range(self.end - 1, self.start, -1):
            if self.stands[event]:
                self.stands[event] = False
                if self._settle():
                    changed = self._keep_trial() or changed
                else:
                    self.stands[event] = True
        return changed

    def _find_room(self, chain: int) -> None:
        pattern, time, self.own = self.pattern, self.time, []
        for event in range(self.start, self.end):
            self.floor[event] = pattern.earliest[event]
            self.ceiling[event] = max(time[event], pattern.latest[event])
        for term in range(pattern.terms):
            self._keep_arc(pattern.until[term], 0, -time[pattern.until[term]])
            self._keep_arc(0, pattern.since[term], time[pattern.since[term]])
        for link in range(pattern.rules):
            self._keep_arc(
                pattern.link_tail[link], pattern.link_head[link], pattern.link_length[link]
            )
        for use in range(pattern.first_use[chain], pattern.first_use[chain + 1]):
            resource = pattern.resource[use]
            for position in range(pattern.first_user[resource], pattern.first_user[resource + 1]):
                other = pattern.users[position]
                if not pattern.capacity[resource] or self.yard.track[use] == self.yard.track[other]:
                    self._keep_order(use, other)
                    self._keep_order(other, use)

    @cython.cfunc
    def _keep_order(self, first: int, second: int) -> None:
        """Keep behind one use the first copy of another that comes behind it now."""
        pattern, enter, leave = self.pattern, self.pattern.enter, self.pattern.leave
        lag = pattern.lag(self.time, first, second)
        if lag == -NEVER or self.role[pattern.owner(first)] == ABSENT:
            return
        shift = lag + -lag % pattern.period
        for _ in range(MAX_EXEMPT_LAPS):
            if not pattern.exempt(first, second, shift):
                break
            shift += pattern.period
        if pattern.clears(first, second):
            self._keep_arc(leave[first], enter[second], pattern.gap_between(first, second) - shift)
        headway = pattern.headway_between(first, second)
        if headway >= 0:
            self._keep_arc(enter[first], enter[second], headway - shift)
            self._keep_arc(leave[first], leave[second], headway - shift)

    @cython.cfunc
    def _keep_arc(self, tail: int, head: int, length: int) -> None:
        if not self.start <= head < self.end:
            if self.start <= tail < self.end:
                self.ceiling[tail] = min(self.ceiling[tail], self.time[head] - length)
        elif self.start <= tail < self.end:
            self.own.append((tail, head, length))
        else:
            self.floor[head] = max(self.floor[head], self.time[tail] + length)

    @cython.cfunc
    def _settle(self) -> bool:
        """Put in ``trial`` the earliest times with these stands. False if there are none."""
        trial = self.trial
        for event in range(self.start, self.end):
            trial[event] = -NEVER
            self._lift(event, self.floor[event])
        for _ in range(MAX_SWEEPS):
            moved = 0
            for event in range(self.start, self.end - 1):
                moved += self._lift(event + 1, trial[event] + self._least(event))
            for event in range(self.end - 2, self.start - 1, -1):
                moved += self._lift(event, trial[event + 1] - self._most(event))
            for tail, head, length in self.own:
                moved += self._lift(head, trial[tail] + length)
            for event in range(self.start, self.end):
                if trial[event] > self.ceiling[event]:
                    return False
            if not moved:
                return True
        return False

    @native
    def _lift(self, event: int, time: int) -> int:
        if time <= self.trial[event]:
            return 0
        is_fixed: bool = self.pattern.earliest[event] == self.pattern.latest[event]
        self.trial[event] = time if is_fixed else time + -time % self.pattern.grid
        return 1

    @native
    def _least(self, step: int) -> int:
        stands = self.stands
        if stands[step] and self.pattern.gate[step] == GATE:
            return self.pattern.grid
        extra = stands[step - 1] * self.pattern.accelerate[step - 1]
        return self.pattern.least[step] + extra + stands[step + 1] * self.pattern.brake[step + 1]

    @native
    def _most(self, step: int) -> int:
        gate = self.pattern.gate
        if gate[step]:
            return self.pattern.most[step] * self.stands[step]
        return self._least(step) if gate[step - 1] or gate[step + 1] else self.pattern.most[step]

    @native
    def _keep_trial(self) -> bool:
        changed: bool = False
        for event in range(self.start, self.end):
            changed = changed or self.time[event] != self.trial[event]
            self.time[event] = self.trial[event]
        return changed
