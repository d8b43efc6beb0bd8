"""Improves one plan with the better parts of another."""

from meetpass.engine.blueprint import NEVER
from meetpass.engine.loader import kernel
from meetpass.engine.workbench import Setting, Task, Workbench

SHORTEST_RUN = 3
LOOK_PAST = 12  # chains that gain nothing, before a run ends


def cross(bench: Workbench, plan: kernel.Plan, other: kernel.Plan) -> Task[None]:
    key = bench.setting.key
    parts = _parts(plan, other)
    if bench.setting.is_spread:
        parts = [each for part in parts for each in _by_place(bench, plan, other, part)]
    for part in parts:
        if key(other, part) < key(plan, part) and (yield from bench.fits(plan, other, part)):
            plan.take(other, part)


def better_runs(
    setting: Setting, plan: kernel.Plan, other: kernel.Plan, target: int
) -> list[list[int]]:
    """Runs of chains, in time order, that score less in the other plan. The best come first."""
    runs: list[tuple[int, list[int]]] = []
    differing = sorted(plan.differences(other), key=setting.spans.__getitem__)
    start, end, gain, peak = 0, 0, 0, 0
    for position, chain in enumerate(differing, 1):
        gain += plan.score_of([chain], target) - other.score_of([chain], target)
        if gain > peak:
            end, peak = position, gain
        if gain <= 0 or position - end > LOOK_PAST or position == len(differing):
            if peak:
                runs.append((-peak, differing[start:end]))
            start, end, gain, peak = position, position, 0, 0
    return [run for _, run in sorted(runs) if len(run) >= SHORTEST_RUN]


def _by_place(
    bench: Workbench, one: kernel.Plan, other: kernel.Plan, chains: list[int]
) -> list[list[int]]:
    """The chains in groups that come near no other's in either plan."""
    reach, waiting, parts = bench.setting.pace // 8, dict.fromkeys(chains), []
    while waiting:
        part = [waiting.popitem()[0]]
        for chain in part:
            for plan in (one, other):
                near = bench.vicinity.around(plan, [chain], 0, NEVER, reach, 0)
                part += [each for each in near if waiting.pop(each, True) is None]
        parts.append(part)
    return parts


def _parts(one: kernel.Plan, other: kernel.Plan) -> list[list[int]]:
    """The chains that differ in two plans, in groups that are apart in time."""
    spans = []
    for chain in one.differences(other):
        starts, ends = zip(one.span(chain), other.span(chain), strict=True)
        spans.append((min(starts), max(ends), chain))
    parts: list[list[int]] = []
    reach = -1
    for start, end, chain in sorted(spans):
        if start > reach:
            parts.append([])
        parts[-1].append(chain)
        reach = max(reach, end)
    return parts
