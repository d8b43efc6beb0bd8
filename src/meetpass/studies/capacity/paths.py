"""A train's path over a stretch of line, and how closely another can follow it there."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from meetpass.model.network import Network


@dataclass(frozen=True, slots=True)
class Path:
    """Times by the position of a section or a station. A path moves as a whole, or not at all.

    ``runs`` are when it enters and leaves each section, and ``stays`` when it comes to and goes
    from each station that it cannot share. ``arrivals`` leave out a station where it stood before
    the stretch, as it may have come there at any time.
    """

    direction: int
    runs: Mapping[int, tuple[int, int]]
    stays: Mapping[int, tuple[int, int]]
    arrivals: Mapping[int, int]

    @property
    def start(self) -> int:
        return min(enters for enters, _ in self.runs.values())

    @property
    def end(self) -> int:
        return max(leaves for _, leaves in self.runs.values())


def split_line(line: Network, is_loop: Callable[[int], bool]) -> list[range]:
    """The sections of each stretch: single track from loop to loop, or one double section."""
    cuts = [
        station
        for station, (before, after) in enumerate(pairwise(line.sections), 1)
        if before.double or after.double or is_loop(station)
    ]
    return [range(a, b) for a, b in pairwise([0, *cuts, len(line.sections)])]


def name_ends(line: Network, stretch: range) -> tuple[str, str]:
    return line.stations[stretch.start].name, line.stations[stretch.stop].name


def spacing(line: Network, stretch: range, first: Path, second: Path) -> int | None:
    """The least shift that puts ``second`` after ``first``, or None if they never interfere."""
    if first.direction != second.direction and line.sections[stretch.start].double:
        return None
    return max(_least_shifts(line, stretch, first, second), default=None)


def _least_shifts(line: Network, stretch: range, first: Path, second: Path) -> Iterator[int]:
    opposed = first.direction != second.direction
    for position in first.runs.keys() & second.runs.keys():
        section, ahead, behind = (
            line.sections[position],
            first.runs[position],
            second.runs[position],
        )
        if opposed:
            yield ahead[1] + section.clearance - behind[0]
        else:
            yield section.headway + max(ahead[0] - behind[0], ahead[1] - behind[1])
    for block in _blocks(line, stretch):
        leaves = [first.runs[each][1] for each in block if each in first.runs]
        enters = [second.runs[each][0] for each in block if each in second.runs]
        if leaves and enters:
            yield max(leaves) + max(line.sections[each].clearance for each in block) - min(enters)
    for position in first.stays.keys() & second.stays.keys():
        yield first.stays[position][1] + line.stations[position].reuse - second.stays[position][0]
    for position in first.arrivals.keys() & second.arrivals.keys() if opposed else ():
        crossing = line.stations[position].crossing
        yield first.arrivals[position] + crossing - second.arrivals[position]


def _blocks(line: Network, stretch: range) -> list[list[int]]:
    """Block sections join at a halt that has no block post."""
    blocks: list[list[int]] = []
    for position in (each for each in stretch if line.sections[each].block):
        station = line.stations[position]
        if blocks and blocks[-1][-1] == position - 1 and station.is_halt and not station.block_post:
            blocks[-1].append(position)
        else:
            blocks.append([position])
    return blocks
