"""A scenario in TOML, written with one line for each station, section and timing."""

import re
from collections.abc import Iterator
from typing import Any

from meetpass.document.scenario import Scenario
from meetpass.formats.source import Source
from meetpass.formats.toml_syntax import parse_toml, spell_key, spell_toml
from meetpass.formats.write_options import WriteOptions

_KEY = r"""(?:[\w.-]++|"[^"\n]*"|'[^'\n]*')"""
_START = re.compile(
    rf"(?:#.*\s*)*+(?:{_KEY}[ \t]*=|\[\[?[ \t]*{_KEY}++[ \t]*\]\]?\s*(?:#|$))", re.M
)


def recognises(source: Source) -> bool:
    start = source.start.replace("\r", "\n")
    return bool(_START.match(start)) and not start.lower().startswith("sep=")  # that is Excel's CSV


def read(source: Source) -> Scenario:
    return Scenario.from_dict(parse_toml(source.text))


def write(scenario: Scenario, options: WriteOptions) -> bytes:
    document = scenario.to_dict()
    classes, trains = document.pop("classes", {}), document.pop("trains")
    result = document.pop("result", None)
    lines = list(_pairs(document))
    tables = [("[result]", result)] if result else []
    tables += [(f"[classes.{spell_key(name)}]", class_) for name, class_ in classes.items()]
    tables += [("[[trains]]", train) for train in trains]
    for heading, table in tables:
        lines += ["", heading, *_pairs(table)]
    return ("\n".join(lines) + "\n").encode()


def _pairs(table: dict[str, Any]) -> Iterator[str]:
    for key, value in table.items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            yield f"{key} = ["
            yield from (f"  {spell_toml(entry)}," for entry in value)
            yield "]"
        else:
            yield f"{key} = {spell_toml(value)}"
