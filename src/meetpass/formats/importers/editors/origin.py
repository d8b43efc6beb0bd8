"""Keeps an editor's file with the scenario that was read from it, for writing a copy later."""

from dataclasses import replace

from meetpass.document.scenario import Scenario
from meetpass.formats.source import Source


class _Origin(str):
    """A scenario's ``source``, which says where the data came from, with the ``file`` itself.

    It is compared and written as its text, and goes wherever the scenario's other keys do.
    """

    file: Source


def with_origin(scenario: Scenario, file: Source) -> Scenario:
    origin = _Origin(scenario.source)
    origin.file = file
    return replace(scenario, source=origin)


def origin_of(scenario: Scenario) -> Source | None:
    return scenario.source.file if isinstance(scenario.source, _Origin) else None
