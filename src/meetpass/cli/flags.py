"""Words an option of the Python functions as the command's flag, ready to paste."""

import os
import re
import shlex
from collections.abc import Mapping

from meetpass.model.errors import Command, Key, Option

_FLAGS = {
    "columns": "--column",
    "halts": "--halt",
    "loops": "--loop",
    "output": "-o",
    "stops": "--stop",
    "tables": "--table",
}
# These flags take their several values as one.
_JOINED = {"closed": "{}..{}={}-{}", "one_track": "{}..{}={}-{}", "late": "{}@{}"}
# The values of these are our own words. Any other is a user's name, which always has quotes.
_WORDED = ("build", "columns", "date", "objective", "to")


def as_flag(option: Option) -> str:
    """A list or a mapping repeats the flag, and a tuple gives it several values."""
    if isinstance(option, Command):
        return f"`meetpass {option.name}`"
    if isinstance(option, Key):
        return str(option)
    name, value = option.name, option.value
    flag = _FLAGS.get(name) or "--" + name.rstrip("_").replace("_", "-")
    if value is None or isinstance(value, bool):
        return f"--no-{flag[2:]}" if value is False else flag
    if isinstance(value, Mapping):
        value = [f"{_joined(name, key)}={each}" for key, each in value.items()]
    value = _joined(name, value)
    if isinstance(value, list):
        return " ".join(as_flag(Option(name, each)) for each in value)
    values = value if isinstance(value, tuple) else (value,)
    return " ".join([flag, *(_as_argument(each, name in _WORDED) for each in values)])


def _joined(name: str, value: object) -> object:
    return _JOINED[name].format(*value) if name in _JOINED and isinstance(value, tuple) else value


def _as_argument(value: object, is_word: bool) -> str:
    text = str(value)
    if not isinstance(value, str) or (is_word and re.fullmatch(r"[\w=-]+", text)):
        return text
    return quoted(text, windows=os.name == "nt")


def quoted(text: str, *, windows: bool) -> str:
    """In double quotes, which cmd.exe needs, unless a Unix shell would change what is in them."""
    if windows:  # backslashes are special only before a quote
        return '"' + re.sub(r'(\\+)(?="|$)', r"\1\1", text).replace('"', '""') + '"'
    return shlex.quote(text) if re.search(r'["$`!\\]', text) else f'"{text}"'
