"""Checks values, bounds and proofs against CP-SAT.

``python -m benchmarks.soundness [CASES [lines|networks|working|routes]]``
"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from meetpass.solver.lowering.displib import LoweredDisplib
from tests.generate import random_scenario
from tests.generate_networks import random_network
from tests.generate_working import random_working
from tests.solver.agreement import compare_with_oracle, prove_alone
from tests.solver.test_displib import best, optimum, random_problem

KINDS = {"lines": random_scenario, "networks": random_network, "working": random_working}


def compare(kind: str, seed: int) -> str:
    if kind in KINDS:
        return compare_with_oracle(seed, 2 + seed % 6, KINDS[kind])
    problem = random_problem(seed)
    truth = optimum(problem)
    assert best(problem) == (truth, True), seed
    assert prove_alone(LoweredDisplib(problem).blueprint) == truth, seed
    return "infeasible" if truth is None else "optimal"


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 3000
    with ProcessPoolExecutor() as pool:
        for kind in sys.argv[2:] or [*KINDS, "routes"]:
            outcomes = Counter(pool.map(partial(compare, kind), range(count), chunksize=10))
            print(f"{count:,} generated {kind} agree with CP-SAT: {dict(outcomes)}")


if __name__ == "__main__":
    main()
