"""Works on the early and the late chains of a long problem at once, on a core each."""

from collections.abc import Callable
from dataclasses import dataclass

from meetpass.engine.loader import kernel
from meetpass.engine.threads import start_threads
from meetpass.engine.workbench import Setting, Workbench

FEWEST = 500  # chains in a half, for a second workbench to pay

Job = Callable[[Workbench, kernel.Plan, list[int]], bool]


@dataclass(frozen=True, slots=True)
class Halves:
    """No ``early`` chain comes near a ``late`` one. Nor is a late one linked to any but those."""

    early: list[int]
    between: list[int]
    late: list[int]

    @classmethod
    def of(
        cls, setting: Setting, chains: list[int], reach: Callable[[int], tuple[int, int]]
    ) -> "Halves | None":
        """``chains`` are in time order, and each keeps within its ``reach``."""
        if len(chains) < 2 * FEWEST:
            return None
        cut = reach(chains[len(chains) // 2])[0]
        late = {chain for chain in chains if reach(chain)[0] >= cut}
        while torn := [c for c in late if not late.issuperset(setting.partners.get(c, ()))]:
            late.difference_update(torn)
        early = {chain for chain in chains if reach(chain)[1] + setting.margin < cut}
        if min(len(early), len(late)) < FEWEST:
            return None
        between = [chain for chain in chains if chain not in early and chain not in late]
        return cls([c for c in chains if c in early], between, [c for c in chains if c in late])


def work_on_both(
    bench: Workbench, plan: kernel.Plan, parts: tuple[list[int], list[int]], job: Job, threads: int
) -> kernel.Plan | None:
    """Do a job on the first part in ``plan``, and on the second in a copy, which is returned.

    None if either fails. See that the copy ``fits``: a train parked through both may be given a
    different track in each. The result is the same with one thread or two.
    """
    benches, plans = (bench, Workbench(bench.setting)), (plan, bench.setting.copy_of(plan))
    with start_threads(min(threads, 2)) as pool:
        return plans[1] if all(list(pool.map(job, benches, plans, parts))) else None
