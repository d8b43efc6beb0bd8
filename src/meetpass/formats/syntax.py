"""What the JSON and TOML parsers share: the limit on nesting, and pointing at a place."""

from meetpass.model.errors import InputError
from meetpass.model.limits import MAX_NESTING

_SQUARE = bytes.maketrans(b"{}", b"[]")
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


def refuse_deep_nesting(structure: bytes) -> None:
    """Refuse a document, given without its strings, before a parser recurses into it."""
    brackets = structure.translate(_SQUARE, _NOT_BRACKETS)
    too_deep = b"[" * (MAX_NESTING + 1)
    for _ in range(MAX_NESTING):  # each round takes off the innermost level
        if too_deep in brackets:
            break
        brackets = brackets.replace(b"[]", b"")
    if b"[]" in brackets or too_deep in brackets:
        raise nesting_error()


def nesting_error() -> InputError:
    return InputError(
        f"lists and tables are nested past the limit of {MAX_NESTING} levels. "
        "Look for brackets that are not closed."
    )


def syntax_error(text: str, position: int, complaint: str) -> InputError:
    """An error at a position in the text, with its line, its column and the text there."""
    start = text.rfind("\n", 0, position) + 1
    line, column = text.count("\n", 0, position) + 1, position - start + 1
    near = text[max(start, position - 30) : position + 30].partition("\n")[0].strip()
    near = "".join(char if char.isprintable() else " " for char in near)
    return InputError(f"line {line}, column {column}{f', at `{near}`' * bool(near)}: {complaint}")
