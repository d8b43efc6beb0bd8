"""What a rule is written in.

A train's *events* are numbered along its way: it leaves its call ``k`` at event ``2k``, and arrives
there at the one before. Event ``LAYOVER`` is its vehicle's arrival as the train before it.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import ClassVar, NamedTuple

from meetpass.model.instance import Instance
from meetpass.model.network import Intervals, Leg, Network
from meetpass.model.ways import Way

LAYOVER = -1
INNER = -1


def departure(call: int) -> int:
    return 2 * call


def arrival(call: int) -> int:
    return 2 * call - 1


def call_of(event: int) -> int:
    return (event + 1) // 2


class Sharing(Enum):
    """How the claims of different vehicles on one resource keep apart.

    Two claims are *clear* when one enters at least the other's ``gap`` after that has left.
    """

    FREELY = auto()  # they need not
    SIDES = auto()  # those from different sides are clear
    ORDER = auto()  # those from one side enter `gap` apart and leave as far apart, in one order
    ALONE = auto()  # all are clear
    TRACKS = auto()  # each takes a track of the station, and those on one track are clear


@dataclass(frozen=True, slots=True, eq=False)
class Resource:
    """What a rule makes trains share, at a ``station`` or over some ``sections``.

    ``direction`` tells the two tracks of a double section apart. Nobody holds it strictly inside an
    interval that is ``closed``. Where it has intervals ``during``, its sharing holds only in them.
    """

    rule: "Rule"
    sharing: Sharing
    station: int | None = None
    sections: tuple[int, ...] = ()
    direction: int = 0
    closed: Intervals = ()
    during: Intervals = ()

    @property
    def name(self) -> str:
        network = self.rule.network
        if self.station is None:
            return network.name_of(self.sections)
        return network.stations[self.station].name


class Doors(NamedTuple):
    """The stations at which a claim ``enters`` and ``leaves``, where the gap depends on them.

    The next claim keeps the ``gap`` if it enters where this one leaves, and otherwise ``follow``.
    A door is ``INNER`` where the vehicle holds on through a layover, and takes the smaller gap.
    """

    enters: int
    leaves: int
    follow: int


class Claim(NamedTuple):
    """A train holds a resource from event ``enter`` to event ``leave``, and ``gap`` beyond."""

    resource: Resource
    enter: int
    leave: int
    gap: int
    side: int = 0
    doors: Doors | None = None

    @property
    def least_gap(self) -> int:
        return min(self.gap, self.doors.follow) if self.doors else self.gap

    def gap_before(self, other: Doors | None) -> int:
        """The gap to a claim that has these doors."""
        if self.doors is None or other is None or INNER in (self.doors.leaves, other.enters):
            return self.least_gap
        return self.gap if self.doors.leaves == other.enters else self.doors.follow

    @property
    def rule(self) -> "Rule":
        return self.resource.rule


class Link(NamedTuple):
    """A train's event ``head`` comes from ``least`` to ``most`` after the event ``tail``.

    The tail is one of the train ``other``, if there is one. With no tail, both count from 00:00.
    """

    tail: int | None
    head: int
    least: int
    most: int | None
    rule: "Rule"
    other: int | None = None


@dataclass(frozen=True, slots=True)
class Obstacle:
    """What holds a train back, in the user's names, for a rule to word.

    It runs into the rule ``at`` a station, which ``is_here`` if it waits there too. ``place`` names
    the resource, and ``track`` the one that it takes at a loop. ``other`` is the train in its way.
    ``interval`` is a closure, or the times of a link's two events, and ``is_late`` says that the
    link is at its ``most``.
    """

    at: str
    is_here: bool
    place: str = ""
    track: str | None = None
    other: str | None = None
    interval: tuple[int, int] = (0, 0)
    is_late: bool = False


class Rule:
    """A rule on one network. It gives whichever of claims and links it needs, and words its waits.

    ``need`` and ``remedy`` word a resource that a clock-face pattern wants for too long. A rule
    that ``is_implied`` by the others only shows a clash sooner, and is never the cause of a wait.
    One that ``is_within_train`` links no train to another, and is not asked for such links.
    """

    name: ClassVar[str]
    need: ClassVar[str] = "At {place}, the trains need"
    remedy: ClassVar[str] = "Run fewer trains"
    is_implied: ClassVar[bool] = False
    is_within_train: ClassVar[bool] = False

    def __init__(self, network: Network) -> None:
        self.network = network
        self.resources: Sequence[Resource] = ()

    @classmethod
    def of(cls, instance: Instance) -> "Rule":
        """The rule for an instance. It may depend on the network and the period alone."""
        return cls(instance.network)

    def claims(self, way: Way) -> Iterable[Claim]:
        """What any train on this way holds."""
        return ()

    def layover(self, arrives: Leg, leaves: Leg) -> Iterable[Claim]:
        """What a vehicle holds between two trains, from ``LAYOVER`` to event 0."""
        return ()

    def links(self, instance: Instance, train: int) -> Iterable[Link]:
        """What binds this train's events."""
        return ()

    def cause(self, obstacle: Obstacle) -> str:
        """Words that complete the sentence "F1 waits 6 min at Birch ..."."""
        return f"for {obstacle.other} to clear {obstacle.place}"


def running_lines(rule: Rule, sharing: Sharing, sections: Iterable[int]) -> dict[Leg, Resource]:
    """A resource for each track of these sections, by the legs that run on it."""
    lines = {}
    for position in sections:
        double = rule.network.sections[position].double
        out = Resource(rule, sharing, None, (position,), int(double))
        lines[Leg(position, 1)] = out
        lines[Leg(position, -1)] = Resource(rule, sharing, None, (position,), -1) if double else out
    return lines
