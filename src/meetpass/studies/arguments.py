"""Times and durations that a caller gives as a file would."""

from collections.abc import Callable

from meetpass.model.errors import InputError


def parsed(place: str, parse: Callable[[object], int], value: object) -> int:
    """The value in seconds, or an ``InputError`` that names its place."""
    try:
        return parse(value)
    except ValueError as error:
        raise InputError(f"{place}: {error}") from None
