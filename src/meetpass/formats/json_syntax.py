"""Strict JSON: no key twice, no deep nesting, and errors that give the line and column."""

import json
import re
from typing import Any

from meetpass.formats.syntax import refuse_deep_nesting, syntax_error
from meetpass.model.errors import InputError, quote

# A bracket before a letter or a quoted name and its closing bracket opens a TOML table instead.
_START = re.compile(r"\{|\[\s*(?:[{\]\d]|\[\s*[\[{\]\d]|\Z)")
_KEY_OR_BRACE = re.compile(r'("(?:[^"\\]|\\.)*+")(\s*:)?|[{}]')
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'[]{}"'))
_FIXES = {
    "Expecting ',' delimiter": "a comma or a closing bracket is missing before this. Add it.",
    "Expecting ':' delimiter": "a colon is missing after the key. Add it.",
    "Expecting property name": "a key is expected. Write it in double quotes.",
    "Expecting value": "a value is expected. Put text and clock times in double quotes.",
    "Extra data": "there is more after the last closing bracket. Remove it.",
    "Invalid control character": "text runs past the line's end or holds a tab. Close its quote.",
    "Invalid \\": "a backslash starts an escape that does not exist. Write it twice.",
    "Unterminated string": "this text has no closing quote. Add it.",
}


class _RepeatedKeyError(Exception):
    pass


def starts_as_json(start: str) -> bool:
    return bool(_START.match(start))


def parse_json(text: str) -> Any:
    refuse_deep_nesting(_brackets(text))
    try:
        return json.loads(text, object_pairs_hook=_table)
    except json.JSONDecodeError as error:
        raise syntax_error(text, error.pos, _explain(error)) from None
    except _RepeatedKeyError:
        key, position = _find_repeated_key(text)
        raise syntax_error(
            text, position, f"the key {quote(key)} is given twice. Keep one."
        ) from None
    except ValueError:
        raise InputError("a number has thousands of digits. Shorten it.") from None


def _table(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table = dict(pairs)
    if len(table) < len(pairs):
        raise _RepeatedKeyError
    return table


def _brackets(text: str) -> bytes:
    """The brackets outside strings. Whole-file operations keep this to milliseconds."""
    data = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    structure = data.translate(None, _NOT_STRUCTURE).replace(b'""', b"")
    return b"".join(structure.split(b'"')[::2])


def _explain(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :].lstrip()
    if not rest:
        return "the file ends before its brackets close. It may have been cut short."
    if rest.startswith(("//", "/*", "#")):
        return "JSON has no comments. Remove it, or write the scenario in TOML."
    if re.match(r",\s*[\]}]", rest) or (before.endswith(",") and rest[0] in "]}"):
        return "JSON has no comma after the last entry. Remove it."
    fixes = (fix for start, fix in _FIXES.items() if error.msg.startswith(start))
    return next(fixes, f"this is not JSON ({error.msg}).")


def _find_repeated_key(text: str) -> tuple[str, int]:
    tables: list[set[str]] = []
    for match in _KEY_OR_BRACE.finditer(text):
        if match[0] == "{":
            tables.append(set())
        elif match[0] == "}":
            tables.pop()
        elif match[2]:
            if (key := json.loads(match[1])) in tables[-1]:
                return key, match.start()
            tables[-1].add(key)
    raise AssertionError("the parser met a repeated key")
