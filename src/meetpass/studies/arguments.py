"""Times and durations that a caller gives as a file would."""

from collections.abc import Callable

from meetpass.model.errors import InputError, Place, Words


def parsed(place: Words, parse: Callable[[object], int], value: object) -> int:
    """The value in seconds, or an ``InputError`` that names its place."""
    try:
        return parse(value)
    except InputError as error:
        raise error.within(Place(place)) from None
