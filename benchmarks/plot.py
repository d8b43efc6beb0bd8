"""Draws how the value falls as a solve goes on."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from benchmarks.cases import Case

Run = Sequence[tuple[float, float]]  # seconds, and the best value by then


def plot_quality(runs: Mapping[Case, Sequence[Run]], limit: float, path: Path) -> None:
    import matplotlib.pyplot as plt

    plt.rcParams["svg.fonttype"] = "none"
    figure, axes = plt.subplots(figsize=(8, 4), layout="constrained")
    for colour, (case, seeds) in enumerate(runs.items()):
        for seed, run in enumerate(seeds):
            seconds = [time for time, _ in run] + [limit]
            excess = [100 * (value / case.best_known - 1) for _, value in [*run, run[-1]]]
            label = None if seed else case.name
            axes.step(seconds, excess, where="post", color=f"C{colour}", linewidth=1, label=label)
    axes.axhline(0, color="grey", linewidth=0.5)
    axes.set(xscale="log", xlim=(0.05, limit), ylim=(-2, 25))
    axes.set(xlabel="seconds", ylabel="% over the best known value")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.legend(frameon=False)
    path.parent.mkdir(exist_ok=True)
    figure.savefig(path, metadata={"Date": None, "Creator": None})
