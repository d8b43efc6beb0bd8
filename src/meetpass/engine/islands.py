"""Sets of stretches that are solved as if there were no others, and which of them to merge."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from meetpass.engine.blueprint import NEVER

EASY = 200_000  # effort


@dataclass(eq=False, slots=True)
class Island:
    """Its least cost is from ``bound`` to ``cost``, which is what it costs in the draft.

    ``parts`` are the two islands that it was merged from. The next attempt is to raise the bound
    by ``step``. The attempts have taken ``effort``, and had taken ``before`` when that one began.
    """

    stretches: list[int]
    bound: int
    parts: tuple["Island", ...] = ()
    cost: int = NEVER
    step: int = 0
    effort: int = 0
    before: int = 0

    @property
    def patience(self) -> int:
        """The effort at which the step has shown itself too long."""
        return 3 * (self.before + EASY)

    def pace_steps(self, is_answered: bool) -> None:
        """A step should take about as much effort as all those before it."""
        if is_answered and self.effort - self.before < self.before // 2 + EASY:
            self.step *= 2
        elif not is_answered and self.effort >= self.patience:
            self.step -= self.step // 2
        elif not is_answered:
            return
        self.before = self.effort


def choose_merges(clashes: Iterable[tuple[Island, Island]]) -> list[list[Island]]:
    """Groups of islands, the largest of each first. ``clashes`` has a pair for each clash.

    Small islands that clash often go together first, so that less is left to prove of the large.
    An island whose closest partner is taken waits for it. Each merge is a new proof, so a large
    island takes several small ones at once.
    """
    distance = {pair: sum(map(_size, pair)) / n for pair, n in Counter(clashes).items()}
    nearest: dict[Island, float] = {}
    groups: dict[Island, list[Island]] = {}
    room: dict[Island, int] = {}
    for pair in sorted(distance, key=distance.__getitem__):
        small, large = sorted(pair, key=_size)
        least = [nearest.setdefault(each, distance[pair]) for each in (small, large)]
        if small in room or distance[pair] > (least[0] if large in groups else min(least)):
            continue
        if large not in room:
            groups[large], room[large] = [large], max(_size(large) // 2, _size(small))
        if _size(small) <= room[large]:
            groups[large].append(small)
            room[large], room[small] = room[large] - _size(small), 0
    return list(groups.values())


def _size(island: Island) -> int:
    return len(island.stretches)
