"""A line file: what a planner states of the railway, to lay over an import."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Protocol, Self

from meetpass.document import loading
from meetpass.document.entries import Rules
from meetpass.document.scenario import Scenario
from meetpass.formats.reading import read_file, recognise
from meetpass.formats.source import Source
from meetpass.formats.tables.sheet import Cell
from meetpass.formats.toml_syntax import parse_toml
from meetpass.model.errors import InputError, Option


class _LineTable(Protocol):
    @property
    def cells(self) -> list[Cell]: ...
    @property
    def has_loops(self) -> bool: ...
    @property
    def double(self) -> list[bool] | None: ...
    def scenario(self) -> Scenario: ...


@dataclass(frozen=True, slots=True)
class LineFile:
    """``line`` need not stand on its own. A table may say nothing of loops or of double track."""

    line: Scenario
    source: Source
    rules: dict[str, Any] = field(default_factory=dict)
    states_loops: bool = True
    states_double: bool = True

    @classmethod
    def from_table(cls, table: _LineTable) -> Self:
        source = table.cells[0].sheet.source
        with source.named_in_errors():
            return cls(table.scenario(), source, {}, table.has_loops, table.double is not None)

    @classmethod
    def read(cls, source: Source) -> Self:
        with source.named_in_errors():
            format_ = recognise(source)
            if format_ and format_.name == "line":
                return cls.from_table(format_.load().read_table(source))
            data = None
            if format_ and format_.name in ("toml", "json"):
                data = parse_toml(source.text) if format_.name == "toml" else source.json
            if isinstance(data, Mapping):  # its names are the timetable's, so none is looked up
                line = loading.load(Scenario, {"stations": [], **data, "trains": []})
                return cls(line, source, _stated_rules(line.rules, data.get("rules", {})))
            if not isinstance(item := read_file(source), Scenario):
                fix = ("Give ", Option("line"), " a scenario or a line table.")
                raise InputError("it has no stations.", fix=fix)
            return cls(item, source, _stated_rules(item.rules, {}))


def _stated_rules(rules: Rules, spelt: Mapping[str, Any]) -> dict[str, Any]:
    """The rules that differ from the defaults, or that the file spells out."""
    return {
        name: getattr(rules, name)
        for name in (f.name for f in fields(Rules) if f.name != "resolution")
        if name in spelt or getattr(rules, name) != getattr(Rules(), name)
    }
