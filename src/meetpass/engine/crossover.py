"""Improves one plan with the better parts of another."""

from meetpass.engine.loader import kernel
from meetpass.engine.workbench import Task, Workbench


def cross(bench: Workbench, plan: kernel.Plan, other: kernel.Plan) -> Task[None]:
    key = bench.setting.key
    for part in _parts(plan, other):
        if key(other, part) < key(plan, part) and (yield from bench.fits(plan, other, part)):
            plan.take(other, part)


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
