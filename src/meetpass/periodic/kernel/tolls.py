"""What the open clashes must add to the cost, whichever ways out are taken.

A way lengthens some streams of the flow. Each clash in turn takes, for every one of its ways, as
much of that as no clash before it has taken. So no delay is counted twice.
"""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.periodic.kernel.pattern import NEVER
from meetpass.periodic.kernel.price import Price

MAX_TOLL_WAYS: int = 1 << 10
MAX_GAINS: int = 1 << 16


@cython.cclass
class Tolls:
    memory: Memory
    price: Price
    words: Ints  # the clashes' own

    clashes: int
    start: Ints  # by clash: where its ways begin in `words`
    first_way: Ints
    cheapest: Ints
    toll: Ints
    order: Ints

    ways: int
    literal: Ints
    # By way and stream
    gain: Ints
    gain_by: Ints
    is_paid: Ints
    # By stream
    taken: Ints
    taking: Ints
    total: int

    @cython.cfunc
    def attach(self, price: Price, words: Ints) -> None:
        memory = self.memory = Memory()
        self.price, self.words = price, words
        self.start, self.first_way = memory.zeros(MAX_TOLL_WAYS), memory.zeros(MAX_TOLL_WAYS)
        self.cheapest, self.toll = memory.zeros(MAX_TOLL_WAYS), memory.zeros(MAX_TOLL_WAYS)
        self.order, self.literal = memory.zeros(MAX_TOLL_WAYS), memory.zeros(MAX_TOLL_WAYS)
        self.gain, self.gain_by = memory.zeros(MAX_GAINS), memory.zeros(MAX_GAINS)
        self.is_paid = memory.zeros(MAX_GAINS)
        self.taken, self.taking = memory.zeros(MAX_GAINS), memory.zeros(MAX_GAINS)

    @native
    def clear(self) -> None:
        self.clashes = self.ways = 0

    @native
    def begin_clash(self, ways: int) -> bool:
        """False if there is no room for it."""
        self.ways = self.first_way[self.clashes]
        most = self.ways + ways
        return most < MAX_TOLL_WAYS and most * self.price.streams < MAX_GAINS

    @native
    def add_way(self, literal: int) -> None:
        """The one that the price has just weighed."""
        at = self.ways * self.price.streams
        for stream in range(self.price.streams):
            self.gain[at + stream] = self.price.gain[stream]
            self.gain_by[at + stream] = self.price.gain_by[stream]
        self.literal[self.ways] = literal
        self.ways += 1

    @native
    def end_clash(self, start: int, cheapest: int) -> None:
        clash, hole = self.clashes, self.clashes
        self.start[clash], self.cheapest[clash] = start, cheapest
        while hole and self.cheapest[self.order[hole - 1]] < cheapest:
            self.order[hole] = self.order[hole - 1]
            hole -= 1
        self.order[hole], self.first_way[clash + 1] = clash, self.ways
        self.clashes += 1

    @native
    def rule_out(self) -> bool:
        """Make false the ways that cost too much with the tolls. False at a dead end."""
        room = self.price.limit - self.price.cost
        self.total = 0
        for stream in range(self.price.streams):
            self.taken[stream] = self.taking[stream] = 0
        for position in range(self.clashes):
            self._levy(self.order[position])
        if self.total >= room:
            self._explain(-1, self.total - room)
            return self.price.logic.fail()
        for way in range(self.first_way[self.clashes]):
            spare = self.total + self._beyond(way) - room
            if spare >= 0 and not self.price.logic.value[self.literal[way]]:
                self._explain(way, spare)
                self.price.logic.imply(self.literal[way] ^ 1)
        return True

    @native
    def _beyond(self, way: int) -> int:
        """What a way costs that no clash has taken."""
        cost, at = 0, way * self.price.streams
        for stream in range(self.price.streams):
            cost += self.price.amount[stream] * max(0, self.gain[at + stream] - self.taken[stream])
        self.price.logic.work += 2 * self.price.streams
        return cost

    @native
    def _levy(self, clash: int) -> None:
        toll = NEVER
        for way in range(self.first_way[clash], self.first_way[clash + 1]):
            toll = min(toll, self._beyond(way))
        self.toll[clash] = toll
        if not toll:
            return
        self.total += toll
        for way in range(self.first_way[clash], self.first_way[clash + 1]):
            self._pay(way, toll)
        for stream in range(self.price.streams):
            self.taken[stream] = self.taking[stream]

    @native
    def _pay(self, way: int, toll: int) -> None:
        """From the streams on which the way costs most, which are few to explain."""
        amount, at = self.price.amount, way * self.price.streams
        for stream in range(self.price.streams):
            self.is_paid[at + stream] = False
        while toll > 0:
            dearest, most = 0, 0
            for stream in range(self.price.streams):
                cost = amount[stream] * (self.gain[at + stream] - self.taken[stream])
                if cost > most and not self.is_paid[at + stream]:
                    dearest, most = stream, cost
            length = -(-min(toll, most) // amount[dearest])
            self.taking[dearest] = max(self.taking[dearest], self.taken[dearest] + length)
            self.is_paid[at + dearest] = True
            toll -= most

    @native
    def _explain(self, extra: int, spare: int) -> None:
        """Begin a reason. The ``extra`` way, if there is one, adds what nobody has taken."""
        at = extra * self.price.streams
        self.price.logic.begin()
        for position in range(self.clashes - 1, -1, -1):
            clash = self.order[position]
            if self.toll[clash] <= spare:
                spare -= self.toll[clash]
            else:
                self._cite_clash(clash)
        for stream in range(self.price.streams):
            if extra >= 0 and self.gain[at + stream] > self.taken[stream]:
                self.price.cite_detour(stream, self.gain_by[at + stream])
            self.price.gain[stream] = 0
        self.price.cite_streams(spare)

    @native
    def _cite_clash(self, clash: int) -> None:
        start, streams = self.start[clash], self.price.streams
        for at in range(start, start + self.words[start - 1]):
            if self.price.logic.value[self.words[at]] < 0:
                self.price.logic.cite(self.words[at] ^ 1)
        for at in range(self.first_way[clash] * streams, self.first_way[clash + 1] * streams):
            if self.is_paid[at]:
                self.price.cite_detour(at % streams, self.gain_by[at])
