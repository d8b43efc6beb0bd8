"""Measures the solver: ``python -m benchmarks [SUITE]...``. Run it on an otherwise idle machine."""

import argparse
import resource
import sys
from multiprocessing import get_context

from benchmarks import suites
from benchmarks.cases import DATA
from benchmarks.generated import MEMORY_CAP

USUAL = ["small", "quick", "command", "routes"]
LONG = ["bounds", "networks", "large", "seeds", "baseline", "objectives", "workers"]


def main() -> None:
    listed = "\n".join(f"  {name:12}{getattr(suites, name).__doc__}" for name in USUAL + LONG)
    parser = argparse.ArgumentParser(
        "python -m benchmarks",
        description=f"suites (by default the first {len(USUAL)}):\n{listed}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("suite", nargs="*")
    names = parser.parse_args().suite or USUAL
    if unknown := set(names) - {*USUAL, *LONG}:
        parser.error(f"there is no suite {min(unknown)}")
    if not (DATA / "cases").is_dir():
        sys.exit("Set MEETPASS_DATA to the folder of cases that docs/benchmarks.md describes.")
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    for name in names:  # a process each, so that one's peak memory is not another's
        process = get_context("spawn").Process(target=getattr(suites, name))
        process.start()
        process.join()
        if process.exitcode:
            sys.exit(f"The suite {name} failed.")


if __name__ == "__main__":
    main()
