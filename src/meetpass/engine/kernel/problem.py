"""A blueprint as flat arrays, which every thread reads and none writes."""

from typing import Any

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.diary import Diary, Lookup

NEVER: int = 1 << 60
LINK_ROUNDS: int = 32  # bounds that would go further are found by a search

# The states of a gate. Standing at a FREE one has no consequence, so it needs no decision.
NO_GATE: int = 0
FREE: int = 1
OPEN: int = 2
STAND: int = 3
PASS: int = 4


@cython.cclass
class Problem:
    """``blueprint.py`` explains the fields that it shares with this class."""

    memory: Memory
    events: int
    chains: int
    uses: int
    resources: int
    terms: int
    links: int
    options: int
    one: int  # to shift in 64 bits
    grid: int
    shift: int
    emphasis: int
    is_max: bool
    floor: int
    margin: int  # uses further apart than this never conflict
    any_mixed: bool
    any_doors: bool
    is_spread: bool
    chain_diary: Diary
    use_diary: Diary  # by resource
    chain_lookup: Lookup  # only for one who holds the GIL

    # By chain
    first_event: Ints
    first_use: Ints
    first_term: Ints
    first_link: Ints  # where the links that touch it start in `linking`
    linking: Ints

    # By event
    earliest: Ints
    latest: Ints
    least: Ints
    most: Ints
    gate: Ints
    brake: Ints
    narrows: Ints  # whether standing at this gate leaves fewer tracks
    accelerate: Ints
    first_option: Ints
    plain_route: Ints  # the first option everywhere, which all plans share where there are no forks
    term_at: Ints  # the first term at this event or later
    term_ahead: Ints  # the chain's next term that applies on every route
    first_touch: Ints  # where the uses that begin or end here start in `touching`
    touching: Ints

    # By use
    resource: Ints
    enter: Ints
    leave: Ints
    gap: Ints
    other_gap: Ints
    door_in: Ints
    door_out: Ints
    side: Ints
    fact_from: Ints
    fact_to: Ints
    mask: Ints
    stand_mask: Ints
    use_options: Ints
    owner: Ints  # its chain

    # By resource
    capacity: Ints
    exclusive: Ints
    headway: Ints
    spacing: Ints  # its own `margin`
    mixed: Ints  # whether it is a pool whose tracks differ

    # By term
    term_event: Ints
    threshold: Ints
    coeff: Ints
    increment: Ints
    drag: Ints
    slope: Ints  # what a unit of delay scores once the term is due, and at least 1
    term_options: Ints

    # By option
    option_earliest: Ints
    due: Ints
    option_least: Ints
    onward: Ints
    option_price: Ints

    # By link
    link_tail: Ints
    link_head: Ints
    link_length: Ints
    tail_chain: Ints
    head_chain: Ints

    def __init__(self, blueprint: Any) -> None:
        self.memory = Memory()
        self.events, self.chains = len(blueprint.earliest), len(blueprint.first_event) - 1
        self.uses, self.resources = len(blueprint.uses), len(blueprint.resources)
        self.terms = len(blueprint.terms)
        self.grid, self.shift, self.emphasis = blueprint.grid, blueprint.shift, blueprint.emphasis
        self.is_max, self.floor = blueprint.floor is not None, blueprint.floor or 0
        self.is_spread = blueprint.is_spread
        self.first_event = self.memory.copy_of(blueprint.first_event)
        self.first_use = self.memory.copy_of(blueprint.first_use)
        self.first_term = self.memory.copy_of(blueprint.first_term)
        self._read_events(blueprint)
        self._read_uses(blueprint.uses)
        self._read_doors(blueprint.doors)
        self._read_resources(blueprint.resources)
        self._read_terms(blueprint.terms)
        self._read_forks(blueprint.forks)
        self._list_touching()
        self.tighten(self.earliest, self.latest, 1, self.events)
        self._read_links(blueprint.links, blueprint.chain_of)
        self._keep_diaries()

    @cython.cfunc
    def _column(self, rows: list[Any], position: int) -> Ints:
        column: Ints = self.memory.zeros(len(rows))
        for index in range(len(rows)):
            column[index] = cython.cast(tuple, rows[index])[position]
        return column

    def _read_events(self, blueprint: Any) -> None:
        self.earliest = self.memory.copy_of(blueprint.earliest)
        self.latest = self.memory.copy_of(blueprint.latest)
        self.least = self.memory.copy_of(blueprint.least)
        self.most = self.memory.copy_of(blueprint.most)
        self.gate = self.memory.zeros(self.events + 2)
        self.brake = self.memory.zeros(self.events)
        self.accelerate = self.memory.zeros(self.events)
        for event, brake, accelerate, matters in blueprint.gates:
            self.gate[event] = OPEN if matters else FREE
            self.brake[event], self.accelerate[event] = brake, accelerate

    def _read_uses(self, uses: list[Any]) -> None:
        self.resource = self._column(uses, 0)
        self.enter = self._column(uses, 1)
        self.leave = self._column(uses, 2)
        self.gap = self._column(uses, 3)
        self.side = self._column(uses, 4)
        self.fact_from = self._column(uses, 5)
        self.fact_to = self._column(uses, 6)
        self.mask = self._column(uses, 7)
        self.stand_mask = self._column(uses, 8)
        self.use_options = self._column(uses, 9)
        self.owner, self.narrows = self.memory.zeros(self.uses), self.memory.zeros(self.events)
        for chain in range(self.chains):
            for use in range(self.first_use[chain], self.first_use[chain + 1]):
                self.owner[use] = chain
                if self.mask[use] != self.stand_mask[use]:
                    self.narrows[self.enter[use]] = True

    def _read_doors(self, doors: dict[int, Any]) -> None:
        self.any_doors, self.other_gap = len(doors) > 0, self.gap
        self.door_in = self.memory.zeros(self.uses if doors else 1)
        self.door_out = self.memory.zeros(self.uses if doors else 1)
        if doors:
            self.other_gap = self.memory.copy_of([self.gap[use] for use in range(self.uses)])
        for each in doors:
            self.door_in[each], self.door_out[each], self.other_gap[each] = doors[each]

    def _read_resources(self, resources: list[Any]) -> None:
        self.capacity = self._column(resources, 0)
        self.exclusive = self._column(resources, 1)
        self.headway = self._column(resources, 2)
        self.spacing = self._column(resources, 2)
        self.mixed = self.memory.zeros(self.resources)
        self.margin, self.any_mixed = 0, False
        for use in range(self.uses):
            resource = self.resource[use]
            self.spacing[resource] = max(self.spacing[resource], self.gap[use], self.other_gap[use])
            self.margin = max(self.margin, self.spacing[resource])
            if self.mask[use]:
                self.mixed[resource] = self.any_mixed = True

    def _read_terms(self, terms: list[Any]) -> None:
        self.term_event = self._column(terms, 0)
        self.threshold = self._column(terms, 1)
        self.coeff = self._column(terms, 2)
        self.increment = self._column(terms, 3)
        self.drag = self._column(terms, 4)
        self.term_options = self._column(terms, 5)
        self.slope = self.memory.zeros(self.terms)
        for term in range(self.terms):
            self.slope[term] = max(1, self.emphasis * self.coeff[term] + self.drag[term])
        self.term_at = self.memory.zeros(self.events)
        self.term_ahead = self.memory.zeros(self.events)
        term = ahead = self.terms
        for event in range(self.events - 1, 0, -1):
            while term and self.term_event[term - 1] == event:
                term -= 1
                if self.term_options[term] == -1:
                    ahead = term
            self.term_at[event], self.term_ahead[event] = term, ahead

    def _read_forks(self, forks: dict[int, Any]) -> None:
        options = [option for event in sorted(forks) for option in forks[event]]
        self.options, self.one = len(options), 1
        self.first_option = self.memory.zeros(self.events + 2)
        self.plain_route = self.memory.filled(0 if options else self.events, 1)
        for event in range(self.events + 2 if forks else 0):
            self.first_option[event + 1] = self.first_option[event] + len(forks.get(event, ()))
        self.option_earliest, self.due = self._column(options, 0), self._column(options, 1)
        self.option_least, self.onward = self._column(options, 2), self._column(options, 3)
        self.option_price = self._column(options, 4)

    def _read_links(self, links: list[Any], chain_of: Any) -> None:
        self.links, self.link_length = len(links), self._column(links, 2)
        self.link_tail, self.link_head = self._column(links, 0), self._column(links, 1)
        self.tail_chain = self.memory.copy_of([chain_of(link[0]) for link in links])
        self.head_chain = self.memory.copy_of([chain_of(link[1]) for link in links])
        touches = {(self.tail_chain[link], link) for link in range(self.links)}
        touches.update([(self.head_chain[link], link) for link in range(self.links)])
        self.linking = self.memory.copy_of([touch[1] for touch in sorted(touches)])
        self.first_link = self.memory.zeros(self.chains + 1)
        for touch in touches:
            self.first_link[touch[0] + 1] += 1
        for chain in range(self.chains):
            self.first_link[chain + 1] += self.first_link[chain]
        for _ in range(LINK_ROUNDS):
            if not self._carry_bounds():
                break

    @native
    def _carry_bounds(self) -> bool:
        """Carry bounds once along every link. Whether any has changed."""
        changed: bool = False
        earliest, latest, first = self.earliest, self.latest, self.first_event
        for link in range(self.links):
            tail, head, length = self.link_tail[link], self.link_head[link], self.link_length[link]
            if earliest[tail] + length > earliest[head] or latest[head] - length < latest[tail]:
                earliest[head] = max(earliest[head], earliest[tail] + length)
                latest[tail] = min(latest[tail], latest[head] - length)
                one, other = self.tail_chain[link], self.head_chain[link]
                self.tighten(earliest, latest, first[one], first[one + 1])
                self.tighten(earliest, latest, first[other], first[other + 1])
                changed = True
        return changed

    def _list_touching(self) -> None:
        self.first_touch = self.memory.zeros(self.events + 1)
        self.touching = self.memory.zeros(2 * self.uses)
        for use in range(self.uses):
            self.first_touch[self.enter[use]] += 1
            if self.leave[use] != self.enter[use]:
                self.first_touch[self.leave[use]] += 1
        for event in range(self.events):
            self.first_touch[event + 1] += self.first_touch[event]
        for use in range(self.uses):
            self._touch(self.enter[use], use)
            if self.leave[use] != self.enter[use]:
                self._touch(self.leave[use], use)

    def _keep_diaries(self) -> None:
        chains: Diary = Diary(self.chains, 1)
        uses: Diary = Diary(self.uses, self.resources)
        for chain in range(self.chains):
            chains.opens[chain], chains.closes[chain] = NEVER, -NEVER
            for event in range(self.first_event[chain], self.first_event[chain + 1]):
                chains.opens[chain] = min(chains.opens[chain], self.earliest[event])
                chains.closes[chain] = max(chains.closes[chain], self.earliest[event])
        for use in range(self.uses):
            uses.group[use], uses.opens[use] = self.resource[use], self.earliest[self.enter[use]]
            uses.closes[use] = self.earliest[self.leave[use]]
        self.chain_diary, self.use_diary = chains.arrange(), uses.arrange()
        self.chain_lookup = Lookup(chains)

    @native
    def _touch(self, event: int, use: int) -> None:
        self.first_touch[event] -= 1
        self.touching[self.first_touch[event]] = use

    @native
    def tighten(self, earliest: Ints, latest: Ints, first: int, end: int) -> bool:
        """Carry bounds along the steps of whole chains. False if some event has no time left."""
        for event in range(first, end - 1):
            earliest[event + 1] = max(earliest[event + 1], earliest[event] + self.least[event])
        possible: bool = first >= end or earliest[end - 1] <= latest[end - 1]
        for event in range(end - 2, first - 1, -1):
            earliest[event] = max(earliest[event], earliest[event + 1] - self.most[event])
            latest[event] = min(latest[event], latest[event + 1] - self.least[event])
            if earliest[event] > latest[event]:
                possible = False
        return possible

    @native
    def cost_at(self, term: int, time: int) -> int:
        late = (time >> self.shift) - self.threshold[term]
        if self.is_max:
            return late
        return self.coeff[term] * late + self.increment[term] if late >= 0 else 0

    @native
    def all_options(self, event: int) -> int:
        return (self.one << max(1, self.first_option[event + 1] - self.first_option[event])) - 1

    @native
    def applies(self, term: int, options: int) -> bool:
        """Whether a term is paid whichever of these options is taken."""
        return not options & ~self.term_options[term]

    @native
    def cost_on(self, term: int, time: int, options: int) -> int:
        return self.cost_at(term, time) if self.applies(term, options) else 0

    @native
    def score_on(self, term: int, time: int, options: int, target: int) -> int:
        return self.score_at(term, time, target) if self.applies(term, options) else 0

    @native
    def combine(self, cost: int, other: int) -> int:
        return max(cost, other) if self.is_max else cost + other

    @native
    def score_at(self, term: int, time: int, target: int) -> int:
        """What the search minimises, which always adds up over terms.

        Where the largest term is the cost, each term scores what it exceeds ``target`` by.
        """
        cost = self.cost_at(term, time)
        if self.is_max:
            cost = max(0, cost - target)
        delay = (time - self.earliest[self.term_event[term]]) >> self.shift
        return self.emphasis * cost + self.drag[term] * delay

    @native
    def exempt(self, one: int, other: int) -> bool:
        return self.owner[one] == self.owner[other] or (
            self.fact_from[one] < self.fact_to[other] and self.fact_from[other] < self.fact_to[one]
        )

    @native
    def clears(self, one: int, other: int) -> bool:
        """Whether one of two uses of a resource must have left it before the other enters."""
        return self.side[one] != self.side[other] or self.exclusive[self.resource[one]] != 0

    @native
    def gap_between(self, first: int, second: int) -> int:
        """The time from one use leaving to the next entering, where it ``clears`` that."""
        return self._gap_by_doors(first, second) if self.any_doors else self.gap[first]

    @native
    def _gap_by_doors(self, first: int, second: int) -> int:
        leaves, enters = self.door_out[first], self.door_in[second]
        if leaves < 0 or enters < 0 or (self.fact_to[first] != 0 and self.fact_to[second] != 0):
            return min(self.gap[first], self.other_gap[first])
        return self.gap[first] if leaves == enters else self.other_gap[first]

    @native
    def headway_between(self, one: int, other: int) -> int:
        return self.headway[self.resource[one]] if self.side[one] == self.side[other] else -1

    @native
    def precedes(self, time: Ints, first: int, second: int) -> bool:
        """Whether, at these times, ``second`` comes far enough behind ``first``."""
        enters, leaves = time[self.enter[second]], time[self.leave[first]]
        if enters < leaves + self.gap_between(first, second) and self.clears(first, second):
            return False
        headway = self.headway_between(first, second)
        return headway < 0 or (
            enters >= time[self.enter[first]] + headway
            and time[self.leave[second]] >= leaves + headway
        )

    @native
    def collide(self, time: Ints, one: int, other: int) -> bool:
        """Whether two uses cannot share a lane, or a track of a pool."""
        return not (
            self.exempt(one, other)
            or self.precedes(time, one, other)
            or self.precedes(time, other, one)
        )

    def widest_gap(self) -> int:
        return self.margin

    def usual_hold(self, longest: int) -> int:
        """How long the use of a lane that a train runs into takes, on average.

        It runs into a long use more often. Any over ``longest`` is a closure or a parked train.
        """
        total, squares = 0, 0
        for use in range(self.uses):
            length: int = self.earliest[self.leave[use]] - self.earliest[self.enter[use]]
            if 0 < length <= longest and not self.capacity[self.resource[use]]:
                share: int = length // (1 + (longest >> 12))
                total, squares = total + share, squares + share * share
        return squares // max(1, total) * (1 + (longest >> 12))

    def span(self, chain: int) -> tuple[int, int]:
        """When a chain starts and ends if nothing is in its way."""
        last = self.first_event[chain + 1] - 1
        return self.earliest[self.first_event[chain]], self.earliest[last]

    def entry(self, chain: int) -> tuple[int, int]:
        """A chain's first lane that has a headway, or -1, and the side from which it enters."""
        first = -1
        for use in range(self.first_use[chain], self.first_use[chain + 1]):
            is_sooner: bool = first < 0 or self.enter[use] < self.enter[first]
            if is_sooner and self.headway[self.resource[use]] >= 0:
                first = use
        if first < 0:
            return -1, 0
        return self.resource[first], self.side[first]

    def leeway(self, chain: int) -> int:
        """How long a chain's start can be put off; negative if it cannot keep its own limits."""
        leeway = NEVER
        for event in range(self.first_event[chain], self.first_event[chain + 1]):
            if self.latest[event] < self.earliest[event]:
                return -1
            leeway = min(leeway, self.latest[event] - self.earliest[event])
        return leeway

    def is_fact(self, chain: int) -> bool:
        """Whether nothing in a chain can move."""
        for event in range(self.first_event[chain], self.first_event[chain + 1]):
            if self.latest[event] != self.earliest[event] or self.gate[event] == OPEN:
                return False
            if self.all_options(event) != 1:
                return False
        return True

    def least_cost(self, chain: int) -> int:
        cost = self.floor
        for term in range(self.first_term[chain], self.first_term[chain + 1]):
            event = self.term_event[term]
            cost = self.combine(cost, self.cost_on(term, self.earliest[event], -1))
        return cost
