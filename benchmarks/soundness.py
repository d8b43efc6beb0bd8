"""Checks values, bounds and proofs against CP-SAT: ``python -m benchmarks.soundness [CASES]``."""

import sys
from collections import Counter

from tests.solver.agreement import compare_with_oracle


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 3000
    outcomes = Counter(compare_with_oracle(seed, 2 + seed % 6) for seed in range(count))
    print(f"{count:,} generated cases agree with CP-SAT: {dict(outcomes)}")


if __name__ == "__main__":
    main()
