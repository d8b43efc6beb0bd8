"""Parses and spells TOML, with errors that say how to mend the text."""

import json
import re
import tomllib
from typing import Any

from meetpass.formats.syntax import nesting_error, refuse_deep_nesting, syntax_error
from meetpass.model.errors import InputError
from meetpass.model.limits import MAX_NESTING, MAX_TRAINS

_TEXT_OR_COMMENT = re.compile(
    r'''"""(?:[^"\\]|\\.|"(?!""))*+"{3,5}|"(?:[^"\\\n]|\\.)*+"?'''
    r"""|'''(?:[^']|'(?!''))*+'{3,5}|'[^'\n]*+'?|#[^\n]*""",
    re.DOTALL,
)
_LONG_DOTTED_KEY = re.compile(rf"(?:\.[\w \t-]*+){{{MAX_NESTING}}}")
_POSITION = re.compile(r"(.*) \(at (?:line (\d+), column (\d+)|end of document)\)", re.DOTALL)
_UNQUOTED_CLOCK = re.compile(r"[=\[,] *(\d+:\d\d(?::\d\d)?)")
_TWICE = "this key or table is given twice. Keep one."
_NO_QUOTE = "text has no closing quote. Add it."
_FIXES = {
    "Cannot ": _TWICE,
    "Duplicate inline": _TWICE,
    "Expected '='": "a key needs = and a value. Put a key with spaces or accents in quotes.",
    "Expected newline": "there is more after the value. Put text in quotes; write 1.5, not 1,5.",
    "Illegal character '\\n'": _NO_QUOTE,
    "Invalid initial character": "a key is expected. Keep { ... } on one line, with no last comma.",
    "Invalid statement": "a key or a [table] is expected. Start a comment with #.",
    "Invalid value": 'a value is expected. Put text in straight quotes, as in "Alder".',
    "Unclosed array": "a comma or a closing ] is missing before this. Add it.",
    "Unclosed inline table": "a comma or a closing } is missing. Keep { ... } on one line.",
    "Unescaped '\\'": "a backslash starts an escape that does not exist. Write it twice.",
    "Unterminated string": _NO_QUOTE,
}


def parse_toml(text: str) -> dict[str, Any]:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    _refuse_past_limits(text)
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise _explain(text, str(error)) from None
    except RecursionError:
        raise nesting_error() from None
    except ValueError:
        raise InputError("a number has thousands of digits. Shorten it.") from None


def _refuse_past_limits(text: str) -> None:
    """The parser is slow, so what is sure to be refused does not reach it."""
    structure = _TEXT_OR_COMMENT.sub("", text)
    count = max(structure.count("[[trains]]"), structure.count("id =") + structure.count("id="))
    if count > MAX_TRAINS:
        raise InputError(
            f"trains: there are {count:,}, past the limit of {MAX_TRAINS:,}. Split the scenario."
        )
    refuse_deep_nesting(structure.encode(errors="replace"))
    if _LONG_DOTTED_KEY.search(structure):
        raise nesting_error()


def _explain(text: str, message: str) -> InputError:
    match = _POSITION.fullmatch(message)
    if not match or not match[2]:
        position, line = len(text.rstrip()), text.rstrip().rpartition("\n")[2]
    else:
        lines = text.split("\n", int(match[2]))[: int(match[2])]
        position, line = sum(len(each) + 1 for each in lines[:-1]) + int(match[3]) - 1, lines[-1]
    fault = match[1] if match else message
    fixes = (fix for start, fix in _FIXES.items() if fault.startswith(start))
    fix = next(fixes, f"this is not TOML ({fault}).")
    if fix != _TWICE and (clock := _UNQUOTED_CLOCK.search(_TEXT_OR_COMMENT.sub("", line))):
        fix = f'a clock time needs quotes. Write "{clock[1]}".'
    return syntax_error(text, position, fix)


_json_value = json.JSONEncoder(ensure_ascii=False).encode


def spell_toml(value: Any) -> str:
    """A value on one line."""
    if isinstance(value, dict):
        pairs = (f"{spell_key(key)} = {spell_toml(each)}" for key, each in value.items())
        return f"{{ {', '.join(pairs)} }}" if value else "{}"
    if isinstance(value, list):
        return f"[{', '.join(map(spell_toml, value))}]"
    # TOML spells text, numbers and flags as JSON does, except that it also escapes DEL.
    return _json_value(value).replace("\x7f", "\\u007f")


def spell_key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else spell_toml(name)
