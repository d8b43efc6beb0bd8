"""The kinds of value that a document holds, each with how it is read and written."""

import datetime
from functools import lru_cache
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, PlainSerializer, Strict

from meetpass.model import times
from meetpass.model.limits import MAX_NAME_LENGTH, MAX_WEIGHT


def _whole_if_possible(number: float) -> int | float:
    return int(number) if number == int(number) else number


def _number_as_name(value: object) -> object:
    """Trains and tracks are often just numbered."""
    return str(value) if type(value) is int and abs(value) < 10**18 else value


def _without_point(value: object) -> object:
    """JSON does not tell 2 from 2.0, and scripts write either."""
    return int(value) if type(value) is float and value.is_integer() else value


@lru_cache(1 << 14)
def _spell_clock(seconds: int) -> Any:
    return times.format_clock(seconds)


_as_duration = PlainSerializer(times.spell_duration, return_type=Any)

Duration = Annotated[int, BeforeValidator(times.parse_duration), _as_duration]
PositiveDuration = Annotated[int, BeforeValidator(times.parse_positive_duration), _as_duration]
Clock = Annotated[int, BeforeValidator(times.parse_clock), PlainSerializer(_spell_clock)]
Date = Annotated[datetime.date, BeforeValidator(times.parse_date)]

Flag = Annotated[bool, Strict()]
Text = Annotated[str, Field(min_length=0)]  # the constraint makes pydantic refuse broken Unicode
Name = Annotated[
    str, Field(min_length=1, max_length=MAX_NAME_LENGTH), BeforeValidator(_number_as_name)
]

Whole = Annotated[int, Strict(), BeforeValidator(_without_point)]
Number = Annotated[
    float,
    Field(strict=True, allow_inf_nan=False),
    PlainSerializer(_whole_if_possible, return_type=Any),
]
Kilometres = Annotated[Number, Field(ge=-1_000_000, le=1_000_000)]
Metres = Annotated[Number, Field(ge=0, le=1_000_000)]
Speed = Annotated[Number, Field(gt=0, le=1_000_000)]
Weight = Annotated[Number, Field(ge=0, le=MAX_WEIGHT)]
