"""Keeps an editor's file with the scenario that was read from it, for writing a copy later."""

from typing import TypeVar

from meetpass.document.scenario import Scenario
from meetpass.formats.source import Source

_KEY = "_origin"  # beside the fields, so that it is neither compared nor written

S = TypeVar("S", bound=Scenario)


def with_origin(scenario: S, origin: Source | None) -> S:
    if origin is not None:
        vars(scenario)[_KEY] = origin
    return scenario


def origin_of(scenario: Scenario) -> Source | None:
    return vars(scenario).get(_KEY)
