"""How a pattern is described to the periodic search."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from meetpass.engine.blueprint import Blueprint, Link


class Kind(IntEnum):
    """How the terms make the cost. The numbers are the kernel's."""

    SUM = 0  # each costs its weight for every step of the grid that it is late
    LARGEST = 1  # the most that any is late
    FINES = 2  # each costs its weight if it is late at all


class Role(IntEnum):
    """What a chain does in one search. The numbers are the kernel's."""

    ABSENT = 0
    FROZEN = 1
    MOVING = 2


class Term(NamedTuple):
    """It is late by the time from event ``since`` to event ``until``, less ``threshold``.

    Event 0 is 00:00. Under ``SUM`` the threshold is on the grid, and the term is ``kinked`` if it
    can be early, which earns nothing.
    """

    since: int
    until: int
    threshold: int
    weight: int
    kinked: bool = False


@dataclass(frozen=True)
class Problem:
    """One copy of each chain of the ``blueprint``, whose own terms are not read.

    Every event has a latest time. Some best timetable keeps the links of ``symmetry``.
    No cost is below ``floor``.
    """

    blueprint: Blueprint
    period: int
    kind: Kind
    terms: Sequence[Term]
    symmetry: Sequence[Link]
    floor: int

    @cached_property
    def nodes(self) -> list[int]:
        """For each chain, how many times a search has to find. It is 0 if the chain cannot move."""
        each = self.blueprint
        nodes = [
            sum(
                each.earliest[event] != each.latest[event]
                and each.least[event - 1] != each.most[event - 1]
                for event in range(*ends)
            )
            for ends in pairwise(each.first_event)
        ]
        for term in self.terms:
            nodes[each.chain_of(term.until)] += term.kinked
        return nodes
