"""An editor's file in neutral terms, with the place of each time in it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from meetpass.formats.importers.published import PublishedLine, PublishedStation
from meetpass.model.errors import InputError, quote, suggest
from meetpass.model.times import DAY

Key = tuple[int, int]  # the position of a run, and of an entry in it
Place = TypeVar("Place")


@dataclass(frozen=True, slots=True)
class Entry(Generic[Place]):
    """What the file says of one train at one station. ``station`` is ``None`` off the line.

    ``place`` is where it says so. ``rejoins`` marks a train that came here by another way.
    """

    station: int | None
    arr: int | None
    dep: int | None
    stops: bool
    place: Place
    track: str = ""
    rejoins: bool = False

    @property
    def is_timed(self) -> bool:
        return self.arr is not None or self.dep is not None


class Days(NamedTuple):
    """Whether a train sets out on the day that is read, and on those around it."""

    before: bool = True
    today: bool = True
    after: bool = True


@dataclass(slots=True)
class Run(Generic[Place]):
    """A train, with its entries in running order. ``after`` is the position of another run.

    ``caveats`` are what to tell the user if its times change.
    """

    name: str
    entries: list[Entry[Place]]
    class_: str | None = None
    after: int | None = None
    caveats: list[str] = field(default_factory=list)
    days: Days = field(default_factory=Days)


class Closure(NamedTuple):
    """A daily closure between two stations. It may end on the next day."""

    stations: frozenset[str]
    start: int
    end: int


@dataclass(frozen=True, kw_only=True)
class Document(Generic[Place]):
    """One day's trains in an editor's file.

    ``source`` names the program and then, after a comma, the day or line that was chosen.
    ``lines`` say which stations are neighbours, unless they are one line, in order.
    ``rewrite`` gives the whole file, with the times of these entries in their places.
    ``period`` is the time after which the clock wraps and the trains repeat.
    """

    name: str
    source: str
    stations: Sequence[PublishedStation]
    runs: Sequence[Run[Place]]
    rewrite: Callable[[Sequence[Entry[Place]]], bytes]
    lines: tuple[PublishedLine, ...] | None = None
    closures: Sequence[Closure] = ()
    holds_seconds: bool = True
    period: int = DAY


def pick(wanted: str, names: Sequence[str], noun: str) -> int:
    """The position of the name, which may also be given as a number from 1."""
    folded = [name.strip().casefold() for name in names]
    for choices in (folded, [str(number + 1) for number in range(len(names))]):
        if (word := wanted.strip().casefold()) in choices:
            return choices.index(word)
    raise InputError(f"there is no {noun} {quote(wanted)}.", fix=suggest(wanted, names))


def chain(
    runs: Sequence[Run[Place]], ids: Mapping[str, int], pairs: Iterable[Sequence[str]]
) -> None:
    """Record that the second train of each pair is worked after the first."""
    for first, second in pairs:
        if first in ids and second in ids:
            runs[ids[second]].after = ids[first]


def clock_gap(first: int, second: int) -> int:
    """The seconds from one time to another, the shorter way round the clock."""
    return (second - first + DAY // 2) % DAY - DAY // 2
