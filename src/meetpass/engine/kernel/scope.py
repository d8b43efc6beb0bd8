"""The part of a problem that one search sees: chains that move, among others that stay put."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.diary import Lookup
from meetpass.engine.kernel.network import Network
from meetpass.engine.kernel.occupancy import Occupancy
from meetpass.engine.kernel.plan import Plan
from meetpass.engine.kernel.problem import NEVER, NO_GATE, OPEN, PASS, STAND, Problem
from meetpass.engine.kernel.routes import Routes
from meetpass.engine.kernel.sorting import Sorter


@cython.cclass
class Scope:
    """Call ``open``, add any restrictions, and ``close``. The network is then a search's root."""

    memory: Memory
    problem: Problem
    network: Network
    occupancy: Occupancy
    routes: Routes
    sorter: Sorter
    chains: Lookup
    uses: Lookup
    plan: Plan
    possible: bool

    serial: int
    movers: int
    moving: Ints  # chains, by their start once the scope is closed
    starts: Ints
    reach: Ints  # the latest end of any chain up to this one
    moves_in: Ints  # by chain
    loaded_in: Ints
    wanted_in: Ints  # by resource: whether a moving chain uses it

    use_count: int
    moving_uses: Ints  # by their start
    use_starts: Ints

    def __init__(self, problem: Problem) -> None:
        memory = self.memory = Memory()
        self.problem, self.network, self.occupancy = problem, Network(problem), Occupancy(problem)
        self.routes = Routes(problem, self.network)
        self.chains, self.uses = Lookup(problem.chain_diary), Lookup(problem.use_diary)
        self.sorter, self.serial = Sorter(problem.chains), 0
        self.moving, self.moves_in = memory.zeros(problem.chains), memory.zeros(problem.chains)
        self.starts, self.reach = memory.zeros(problem.chains), memory.zeros(problem.chains)
        self.loaded_in, self.wanted_in = (
            memory.zeros(problem.chains),
            memory.zeros(problem.resources),
        )
        self.moving_uses, self.use_starts = memory.zeros(problem.uses), memory.zeros(problem.uses)

    def open(self, plan: Plan, chains: list[int], floor: int, ceiling: int, target: int) -> None:
        """Let ``chains`` move between two times. Every other chain of the plan stays put."""
        self.plan, self.movers, self.network.target = plan, len(chains), target
        self.serial += 1
        for position in range(self.movers):
            self.moving[position] = chains[position]
            self.moves_in[self.moving[position]] = self.serial
        with cython.nogil:
            self._load(floor, ceiling)

    @native
    def time_routes(self) -> None:
        """Give the moving chains the times of their routes, once those are chosen."""
        first_event, first_option = self.problem.first_event, self.problem.first_option
        for position in range(0 if self.routes.is_timed else self.movers):
            first, end = first_event[self.moving[position]], first_event[self.moving[position] + 1]
            if self.possible and first_option[first] != first_option[end]:
                self.possible = self.routes.retime(first, end - 1)
        self.routes.is_timed = True

    @native
    def moves(self, chain: int) -> bool:
        return self.moves_in[chain] == self.serial

    @native
    def _load(self, floor: int, ceiling: int) -> None:
        self.network.clear()
        self.routes.is_timed = False
        self.occupancy.count, self.possible = 0, True
        opens = NEVER
        for position in range(self.movers):
            opens = min(opens, self._load_mover(self.moving[position], floor, ceiling))
        for position in range(self.movers if self.problem.links else 0):
            self._link_movers(self.moving[position])
        opens, closes = opens - self.problem.margin, ceiling + self.problem.margin
        if self.problem.is_spread:
            self._load_rivals(opens, closes)
        else:
            self._load_bystanders(opens, closes)
        self.network.work += 200 + (min(self.problem.chains, 1024) >> 3) + 4 * self.occupancy.count

    @native
    def _load_mover(self, chain: int, floor: int, ceiling: int) -> int:
        first, end = self.problem.first_event[chain], self.problem.first_event[chain + 1]
        earliest, latest = self.problem.earliest, self.problem.latest
        floor -= floor % self.problem.grid
        for event in range(first, end):
            start = max(earliest[event], floor) if event == first else earliest[event]
            self.network.load_event(event, start, min(latest[event], ceiling))
        self._bound_by_bystanders(chain)
        if not self.problem.tighten(self.network.time, self.network.latest, first, end):
            self.possible = False
        if self.problem.first_option[first] != self.problem.first_option[end]:
            self.routes.propose(first, end - 1)
        for use in range(self.problem.first_use[chain], self.problem.first_use[chain + 1]):
            self.occupancy.add(use)
        start = NEVER
        for event in range(first, end):
            start = min(start, self.network.time[event])
        return start

    @native
    def _bound_by_bystanders(self, chain: int) -> None:
        """A link to a chain that stays put is a bound. One to a chain not yet placed is none."""
        time, latest, placed = self.network.time, self.network.latest, self.plan.time
        for position in range(self.problem.first_link[chain], self.problem.first_link[chain + 1]):
            link = self.problem.linking[position]
            tail, head = self.problem.link_tail[link], self.problem.link_head[link]
            if self._stays_put(self.problem.tail_chain[link]):
                time[head] = max(time[head], placed[tail] + self.problem.link_length[link])
            if self._stays_put(self.problem.head_chain[link]):
                latest[tail] = min(latest[tail], placed[head] - self.problem.link_length[link])

    @native
    def _stays_put(self, chain: int) -> bool:
        return self.plan.start[chain] != NEVER and not self.moves(chain)

    @native
    def _link_movers(self, chain: int) -> None:
        for position in range(self.problem.first_link[chain], self.problem.first_link[chain + 1]):
            link = self.problem.linking[position]
            if self.problem.head_chain[link] == chain and self.moves(self.problem.tail_chain[link]):
                self.possible = self.possible and self.network.require(
                    self.problem.link_tail[link],
                    self.problem.link_head[link],
                    self.problem.link_length[link],
                )

    @native
    def _load_bystanders(self, opens: int, closes: int) -> None:
        """Every use between two times."""
        if self.problem.any_mixed:
            opens, closes = self._gap_from(opens, -1, -1), self._gap_from(closes, 1, -1)
        start, end, first_use = self.plan.start, self.plan.end, self.problem.first_use
        for position in range(self.chains.find(0, opens - self.plan.lag, closes)):
            chain = self.chains.found[position]
            if start[chain] < closes and end[chain] > opens and not self.moves(chain):
                for use in range(first_use[chain], first_use[chain + 1]):
                    self._load_use(use, opens, closes)

    @native
    def _load_rivals(self, opens: int, closes: int) -> None:
        """Only the uses of resources that a moving chain uses too."""
        for position in range(self.occupancy.count):
            resource = self.problem.resource[self.occupancy.uses[position]]
            if self.wanted_in[resource] != self.serial:
                self.wanted_in[resource] = self.serial
                self._load_users(resource, opens, closes)

    @native
    def _load_users(self, resource: int, opens: int, closes: int) -> None:
        if self.problem.mixed[resource]:
            opens, closes = self._gap_from(opens, -1, resource), self._gap_from(closes, 1, resource)
        count = self.uses.find(resource, opens - self.plan.lag, closes)
        self.network.work += count >> 2
        for position in range(count - 1, -1, -1):
            if self._stays_put(self.problem.owner[self.uses.found[position]]):
                self._load_use(self.uses.found[position], opens, closes)

    @native
    def _load_use(self, use: int, opens: int, closes: int) -> None:
        time, chain, first = self.plan.time, self.problem.owner[use], self.problem.first_event
        if time[self.problem.enter[use]] >= closes or time[self.problem.leave[use]] <= opens:
            return
        if self.loaded_in[chain] != self.serial:
            self.loaded_in[chain] = self.serial
            for event in range(first[chain], first[chain + 1]):
                self.network.load_event(event, time[event], time[event])
                self._settle_as_in(self.plan, event)
        if self.network.is_present(use):
            self.occupancy.add(use)

    @native
    def _gap_from(self, edge: int, direction: int, pool: int) -> int:
        """Move an edge outwards until it parts no uses whose choice of track could interact.

        They are those of one ``pool``, or of any if that is negative.
        """
        first_use, margin, before = self.problem.first_use, self.problem.margin, edge + 1
        while edge != before:
            before, opens, closes = edge, edge - margin - self.plan.lag, edge + margin
            for position in range(self.uses.find(pool, opens, closes) if pool >= 0 else 0):
                edge = self._past(self.uses.found[position], edge, direction)
            for position in range(self.chains.find(0, opens, closes) if pool < 0 else 0):
                chain = self.chains.found[position]
                if self.plan.start[chain] - margin < edge < self.plan.end[chain] + margin:
                    for use in range(first_use[chain], first_use[chain + 1]):
                        edge = self._past(use, edge, direction)
        return edge

    @native
    def _past(self, use: int, edge: int, direction: int) -> int:
        opens = self.plan.time[self.problem.enter[use]] - self.problem.margin
        closes = self.plan.time[self.problem.leave[use]] + self.problem.margin
        is_parted: bool = self.problem.mask[use] != 0 and opens < edge < closes
        if not is_parted or self.plan.start[self.problem.owner[use]] == NEVER:
            return edge
        return closes if direction > 0 else opens

    def hold_terms(self) -> None:
        """No term of a moving chain may come later than in the plan."""
        for position in range(self.movers):
            chain = self.moving[position]
            for term in range(self.problem.first_term[chain], self.problem.first_term[chain + 1]):
                self._hold(term, self.plan.time[self.problem.term_event[term]])

    def hold_cost(self, cost: int) -> None:
        """Where the largest term is the cost, none may be above ``cost``."""
        for position in range(self.movers):
            chain = self.moving[position]
            for term in range(self.problem.first_term[chain], self.problem.first_term[chain + 1]):
                if self.problem.threshold[term] != NEVER:
                    after = self.problem.threshold[term] + cost + 1
                    self._hold(term, (after << self.problem.shift) - 1)

    def hurry(self, chain: int, since: int, share: int) -> None:
        """A chain's first term from ``since`` on must win back a share of its delay, in 256ths."""
        for term in range(self.problem.first_term[chain], self.problem.first_term[chain + 1]):
            event = self.problem.term_event[term]
            time = self.plan.time[event]
            if time >= since:
                self._hold(term, time - 1 - ((time - self.problem.earliest[event]) * share >> 8))
                return

    def detain(self, chain: int, since: int, length: int) -> None:
        """A chain's first event from ``since`` on must come so much later than in the plan."""
        for event in range(self.problem.first_event[chain], self.problem.first_event[chain + 1]):
            if self.plan.time[event] >= since:
                time = self.plan.time[event] + length - length % self.problem.grid
                least = self.network.least[event]
                self.possible = self.possible and self.network.tighten(event, time, least)
                return

    @native
    def _hold(self, term: int, time: int) -> None:
        event, latest = self.problem.term_event[term], self.network.latest
        while time < latest[event]:
            latest[event] = time
            if time < self.network.time[event]:
                self.possible = False
            event -= 1
            if self.problem.least[event] == -NEVER:
                break
            time -= self.problem.least[event]

    def pin(self, plan: Plan) -> None:
        """Put the moving chains at their times in another plan, to see whether they fit."""
        self.routes.is_timed = True
        for position in range(self.movers):
            chain = self.moving[position]
            first_event = self.problem.first_event
            for event in range(first_event[chain], first_event[chain + 1]):
                self.network.time[event] = self.network.latest[event] = plan.time[event]
                self._settle_as_in(plan, event)
            for each in range(self.problem.first_link[chain], self.problem.first_link[chain + 1]):
                if not self._holds_when_pinned(self.problem.linking[each], plan):
                    self.possible = False

    @native
    def _holds_when_pinned(self, link: int, plan: Plan) -> bool:
        one, other = self.problem.tail_chain[link], self.problem.head_chain[link]
        before = plan.time if self.moves(one) else self.plan.time
        after = plan.time if self.moves(other) else self.plan.time
        apart = after[self.problem.link_head[link]] - before[self.problem.link_tail[link]]
        applies: bool = (self.moves(one) and (self.moves(other) or self._stays_put(other))) or (
            self.moves(other) and self._stays_put(one)
        )
        return not applies or apart >= self.problem.link_length[link]

    @native
    def _settle_as_in(self, plan: Plan, event: int) -> None:
        self.network.allowed[event] = self.network.route[event] = plan.route[event]
        if self.problem.gate[event] != NO_GATE:
            self.network.gate[event] = STAND if plan.stands(event) else PASS

    def keep_passes(self, also: list[int]) -> None:
        """Moving chains pass wherever they do in the plan, and at the gates ``also``."""
        for position in range(self.movers):
            chain = self.moving[position]
            first_event = self.problem.first_event
            for event in range(first_event[chain], first_event[chain + 1]):
                if self.problem.gate[event] != NO_GATE and not self.plan.stands(event):
                    self.decide(event, PASS)
        for gate in also:
            self.decide(gate, PASS)

    def keep_stands(self) -> None:
        """Moving chains stand wherever they do in the plan, if that is a decision."""
        for position in range(self.movers):
            chain = self.moving[position]
            first_event = self.problem.first_event
            for event in range(first_event[chain], first_event[chain + 1]):
                if self.problem.gate[event] == OPEN and self.plan.stands(event):
                    self.decide(event, STAND)

    @native
    def decide(self, gate: int, state: int) -> None:
        if self.possible and self.network.gate[gate] <= OPEN:
            self.possible = self.network.decide(gate, state)

    def close(self) -> bool:
        """False if the restrictions already leave no times."""
        self.time_routes()
        if self.possible:
            with cython.nogil:
                self._take_root()
                self._list_moving_uses()
        return self.possible

    @native
    def _take_root(self) -> None:
        time, first_event = self.network.time, self.problem.first_event
        cost, score, tail = self.problem.floor, 0, self.network.tail
        for position in range(self.movers):
            chain = self.moving[position]
            self.starts[position] = time[first_event[chain]]
            for event in range(first_event[chain + 1] - 1, first_event[chain] - 1, -1):
                self.network.root[event], tail[event] = time[event], 0
                if self.problem.term_event[self.problem.term_ahead[event]] != event:
                    tail[event] = tail[event + 1] + max(0, self.network.least[event])
            for term in range(self.problem.first_term[chain], self.problem.first_term[chain + 1]):
                event = self.problem.term_event[term]
                at, options = time[event], self.network.route[event]
                cost = self.problem.combine(cost, self.problem.cost_on(term, at, options))
                score += self.problem.score_on(term, at, options, self.network.target)
        self.network.cost, self.network.score = cost, score
        self.network.drift = self.network.furthest = self.network.furthest_back = 0
        self.network.trailed = 0
        self.sorter.sort(self.moving, self.starts, self.movers)
        reach = -NEVER
        for position in range(self.movers):
            reach = max(reach, time[first_event[self.moving[position] + 1] - 1])
            self.reach[position] = reach

    @native
    def _list_moving_uses(self) -> None:
        self.occupancy.arrange(self.network.time)
        self.use_count = 0
        for position in range(self.occupancy.count):
            use = self.occupancy.uses[position]
            if self.moves(self.problem.owner[use]):
                self.moving_uses[self.use_count] = use
                self.use_starts[self.use_count] = self.occupancy.starts[position]
                self.use_count += 1

    @native
    def uses_before(self, time: int) -> int:
        """How many moving uses start before a time, at the root."""
        return count_below(self.use_starts, self.use_count, time)

    @native
    def movers_before(self, time: int) -> int:
        """How many moving chains start before a time, at the root."""
        return count_below(self.starts, self.movers, time)

    @native
    def may_reach(self, position: int, time: int) -> bool:
        """Whether any moving chain up to this one can still be under way at a time."""
        return position >= 0 and self.reach[position] + self.network.furthest >= time

    @native
    def copy_times(self, plan: Plan) -> None:
        for position in range(self.movers):
            plan.set_chain(self.moving[position], self.network.time, self.network.route)

    def spend(self, work: int) -> None:
        self.network.work += work

    def effort(self) -> int:
        return self.network.work


@native
def count_below(rising: Ints, count: int, limit: int) -> int:
    low, high = 0, count
    while low < high:
        middle = (low + high) >> 1
        if rising[middle] < limit:
            low = middle + 1
        else:
            high = middle
    return low
