"""Checks values, bounds and proofs against CP-SAT.

``python -m benchmarks.soundness [CASES [lines|networks]]``
"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from tests.generate import random_scenario
from tests.generate_networks import random_network
from tests.solver.agreement import compare_with_oracle

KINDS = {"lines": random_scenario, "networks": random_network}


def compare(kind: str, seed: int) -> str:
    return compare_with_oracle(seed, 2 + seed % 6, KINDS[kind])


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 3000
    with ProcessPoolExecutor() as pool:
        for kind in sys.argv[2:] or KINDS:
            outcomes = Counter(pool.map(partial(compare, kind), range(count), chunksize=10))
            print(f"{count:,} generated {kind} agree with CP-SAT: {dict(outcomes)}")


if __name__ == "__main__":
    main()
