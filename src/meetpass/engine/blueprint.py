"""How a problem is described to the engine.

A *chain* is a run of events in time order: a vehicle, or a closure. A *step* leads from one event
to the next and has a least and a greatest length. A chain makes *uses* of resources, each from one
of its events to another. A resource is a *lane*, whose uses are put in order two at a time, or a
*pool* of tracks. *Links* join events of different chains. The cost is the sum, or the largest, of
*terms* on events.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

NEVER = 1 << 60
MAX_MASK_BITS = 62


class Resource(NamedTuple):
    """A pool has ``capacity`` tracks. A lane has none.

    Uses from opposite sides of a lane keep clear of each other, and so do all uses of one that is
    ``exclusive``. Uses from one side enter ``headway`` apart and leave as far apart, unless it is
    negative.
    """

    capacity: int = 0
    exclusive: bool = False
    headway: int = -1


class Use(NamedTuple):
    """A chain holds ``resource`` from event ``enter`` until ``gap`` after event ``leave``.

    Two uses of one chain never conflict, nor do two that are *facts* at once. Masks
    have a bit for each track that will do, or are zero in a pool where any will. ``stand_mask``
    applies once the chain stands at the gate that it enters by.
    """

    resource: int
    enter: int
    leave: int
    gap: int
    side: int = 0
    fact_from: int = 0
    fact_to: int = 0
    mask: int = 0
    stand_mask: int = 0
    options: int = -1  # those at `enter` that make this use, a bit each


class Doors(NamedTuple):
    """Where a use ``enters`` and ``leaves`` a lane. All of that lane's uses have them, or none.

    The next use keeps the ``gap`` if it enters where this one leaves, and else ``other_gap``.
    It keeps the smaller if either of those doors is negative, or if both uses have facts.
    """

    enters: int
    leaves: int
    other_gap: int


class Link(NamedTuple):
    """Event ``head`` comes at least ``length`` after event ``tail``, which may be of any chain.

    The length may be negative, and is a multiple of the grid. Neither chain has forks.
    """

    tail: int
    head: int
    length: int


class Gate(NamedTuple):
    """At ``event`` a chain either passes, and its next step takes no time, or stands.

    A stand lengthens the step before by ``brake`` and the one after by ``accelerate``. The greatest
    lengths of those steps include them. Where the choice ``matters``, the search branches on it.
    """

    event: int
    brake: int
    accelerate: int
    matters: bool


class Term(NamedTuple):
    """From ``threshold`` on, ``event`` costs ``increment``, and ``coeff`` for each unit of time.

    Where the largest term counts, it is the event's time less ``threshold``. ``drag`` is a price
    on each unit of delay that is no part of the cost: it guides the search across plateaus.
    """

    event: int
    threshold: int = NEVER
    coeff: int = 0
    increment: int = 0
    drag: int = 0
    options: int = -1  # those at `event` that it applies to, a bit each


class Option(NamedTuple):
    """One way on from an event at a *fork*. ``onward`` has a bit for each that may follow it.

    A chain with a fork lists its options at every event, and the event's own bounds are the loosest
    of theirs. The search first proposes the route of the lowest ``price``.
    """

    earliest: int
    latest: int
    least: int
    onward: int
    price: int


@dataclass
class Blueprint:
    """A problem under construction. Add a chain's events, uses and terms, then ``end_chain``.

    Times that can move are multiples of ``grid``. Terms see a time without its lowest ``shift``
    bits, which order the events of one instant. One unit of cost weighs ``emphasis`` units of drag.
    A typical train runs for ``pace``, and each unit of its delay scores ``rate``.
    ``floor`` is given where the largest term counts, and is the least that the cost can be.
    ``exact`` is false where the blueprint is stricter than the problem, so that nothing is proved.
    Where it ``is_spread``, chains that run at one time may be far apart, and are searched apart.
    """

    grid: int = 1
    pace: int = 3600
    rate: int = 1
    shift: int = 0
    emphasis: int = 1
    floor: int | None = None
    exact: bool = True
    is_spread: bool = False
    resources: list[Resource] = field(default_factory=list)
    uses: list[Use] = field(default_factory=list)
    gates: list[Gate] = field(default_factory=list)
    terms: list[Term] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    forks: dict[int, list[Option]] = field(default_factory=dict)  # by event
    doors: dict[int, Doors] = field(default_factory=dict)  # by use
    # Event 0 belongs to no chain, so that every real event has one before it.
    earliest: list[int] = field(default_factory=lambda: [0])
    latest: list[int] = field(default_factory=lambda: [0])
    least: list[int] = field(default_factory=lambda: [-NEVER])
    most: list[int] = field(default_factory=lambda: [NEVER])
    first_event: list[int] = field(default_factory=lambda: [1])
    first_use: list[int] = field(default_factory=lambda: [0])
    first_term: list[int] = field(default_factory=lambda: [0])

    def add_resource(self, resource: Resource) -> int:
        self.resources.append(resource)
        return len(self.resources) - 1

    def add_event(
        self, earliest: int = 0, latest: int = NEVER, least: int = -NEVER, most: int = NEVER
    ) -> int:
        """An event that comes between ``least`` and ``most`` after the last one added."""
        self.least[-1], self.most[-1] = least, most
        self.earliest.append(earliest)
        self.latest.append(latest)
        self.least.append(-NEVER)
        self.most.append(NEVER)
        return len(self.earliest) - 1

    def add_events(self, earliest: Sequence[int], latest: Sequence[int]) -> None:
        """Events in time order, with nothing yet between them and the last one added."""
        self.earliest += earliest
        self.latest += latest
        self.least += [*[0] * (len(earliest) - 1), -NEVER]
        self.most += [NEVER] * len(earliest)

    def chain_of(self, event: int) -> int:
        return bisect_right(self.first_event, event) - 1

    def end_chain(self) -> None:
        last = len(self.earliest) - 1
        if not self.terms or self.terms[-1].event != last or self.terms[-1].options != -1:
            self.terms.append(Term(last))  # so that every event has a term ahead of it
        self.first_event.append(last + 1)
        self.first_use.append(len(self.uses))
        self.first_term.append(len(self.terms))
