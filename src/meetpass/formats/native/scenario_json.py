"""A scenario in JSON, written with one line for each station, section and timing."""

import json
from typing import Any

from meetpass.document.scenario import Scenario
from meetpass.formats.json_syntax import parse_json, starts_as_json
from meetpass.formats.source import Source
from meetpass.formats.write_options import WriteOptions

_inline = json.JSONEncoder(ensure_ascii=False).encode


def recognises(source: Source) -> bool:
    return starts_as_json(source.start)


def read(source: Source) -> Scenario:
    return Scenario.from_dict(source.json or parse_json(source.text))


def write(scenario: Scenario, options: WriteOptions) -> bytes:
    return (_lay_out(scenario.to_dict(), "") + "\n").encode()


def _is_list_of_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _lay_out(table: dict[str, Any], indent: str) -> str:
    """The document, a class or a train. It takes one line unless it holds a list of tables."""
    if not any(map(_is_list_of_tables, table.values())):
        return _inline(table)
    inner = indent + "  "
    lines = []
    for key, value in table.items():
        if key == "classes":
            classes = [f"{_inline(k)}: {_lay_out(v, inner + '  ')}" for k, v in value.items()]
            text = _block("{}", classes, inner)
        elif key == "trains" and value:
            text = _block("[]", [_lay_out(train, inner + "  ") for train in value], inner)
        elif _is_list_of_tables(value):
            text = _block("[]", _inline_each(value), inner)
        else:
            text = _inline(value)
        lines.append(f"{_inline(key)}: {text}")
    return _block("{}", lines, indent)


def _inline_each(tables: list[dict[str, Any]]) -> list[str]:
    """They are much quicker to spell together, if no name looks like the place to part them."""
    if len(parts := _inline(tables)[2:-2].split("}, {")) == len(tables):
        return ["{" + part + "}" for part in parts]
    return list(map(_inline, tables))


def _block(brackets: str, lines: list[str], indent: str) -> str:
    body = f",\n{indent}  ".join(lines)
    return f"{brackets[0]}\n{indent}  {body}\n{indent}{brackets[1]}"
