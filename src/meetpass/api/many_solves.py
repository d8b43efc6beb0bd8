"""The effort and the venue of a study that makes many solves."""

import threading
from collections.abc import Callable

from meetpass.api.arguments import build_options, wrong
from meetpass.model.errors import quote
from meetpass.studies.batch import Effort, Venue


def build_effort(time_limit: object, work: object, seed: object, usual_work: int) -> Effort:
    options = build_options(time_limit, None, seed, work)
    is_unlimited = options.work is None and options.time_limit is None
    return Effort(usual_work if is_unlimited else options.work, options.time_limit, options.seed)


def build_venue(
    workers: object,
    cluster: object,
    on_progress: Callable[[int, int], None] | None,
    stop: threading.Event | None,
) -> Venue:
    if cluster is not None and not (isinstance(cluster, str) and cluster.strip()):
        raise wrong(
            "cluster",
            f"{quote(cluster)} is not an address.",
            "Give the one that `dask scheduler` prints, such as tcp://127.0.0.1:8786.",
        )
    count = build_options(None, workers, 0, None).workers
    return Venue(workers=count, cluster=cluster, on_progress=on_progress, stop=stop)
