"""The questions about a finished timetable: what to do when it goes wrong, and what else fits."""

import threading
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from meetpass.api.arguments import build_options, whole_number
from meetpass.api.files import Input, load_timetable
from meetpass.studies import insert as inserting
from meetpass.studies import replan as replanning
from meetpass.studies.insert.request import When, read_train, read_window
from meetpass.studies.replan.request import Late, Stretches, read_request

MAX_PATHS = 1000


def replan(
    source: Input,
    *,
    now: str | None = None,
    late: Late | None = None,
    cancel: Iterable[str] = (),
    closed: Stretches = (),
    one_track: Stretches = (),
    time_limit: float | None = None,
    workers: int | None = None,
    seed: int = 0,
    work: int | None = None,
    stop: threading.Event | None = None,
) -> replanning.Replan:
    """Find the timetable with the least delay after something has gone wrong.

    Args:
        source: A timetable, the path of its file, or its keys as a dictionary.
        now: The clock time before which everything stands; by default, nothing has happened yet.
        late: Minutes, or text such as "90s", by a train's id or by its id and a station.
        cancel: The ids of trains that do not run, or that end as soon as they can.
        closed: Closures of the shortest way, each as its two stations and two clock times.
        one_track: The same, where one track of a double section stays open.
        time_limit: Seconds for the whole replan. With no limit, the search takes 0.5 to 1.
        workers: How many cores to use; by default, all.
        seed: Picks the search's random choices.
        work: A limit on effort, with which a seed gives the same result on any machine.
        stop: Set it, from any thread, to end the search with the best timetable so far.

    Raises:
        InputError: The timetable or an argument is wrong.
        NoTimetableError: The timetable has conflicts that no new order can resolve.
    """
    options = replace(build_options(time_limit, workers, seed, work), stop=stop)
    timetable = load_timetable(source, "replanning")
    request = read_request(timetable.instance, now, late or {}, cancel, closed, one_track)
    return replanning.run(timetable, request, options)


def insert(
    source: Input,
    train: Mapping[str, Any] | None = None,
    *,
    like: str | None = None,
    depart: When | None = None,
    arrive: When | None = None,
    paths: int = 5,
    move: bool = False,
    time_limit: float | None = None,
    workers: int | None = None,
    seed: int = 0,
    work: int | None = None,
    stop: threading.Event | None = None,
) -> inserting.Insertion:
    """Find the paths for one more train, or what is in its way.

    Args:
        source: A timetable, the path of its file, or its keys as a dictionary.
        train: Its keys as in a file, such as ``class``, ``from``, ``to``, ``via`` and ``stops``.
        like: The id of a train whose keys it has, wherever ``train`` gives none.
        depart: The first and last time at which it may leave, or the first of two hours.
        arrive: Instead, the first and last time at which it may arrive, or the last of two hours.
        paths: How many paths to list, at most.
        move: Whether to look also for a path for which the other trains move.
        time_limit: Seconds for it all. By default only that search is limited, to 2 or ``work``.
        workers: How many cores that search uses; by default, all.
        seed: Picks its random choices.
        work: A limit on its effort, with which a seed gives the same result on any machine.
        stop: Set it, from any thread, to end with what is found so far.

    Raises:
        InputError: The timetable or an argument is wrong.
    """
    options = replace(build_options(time_limit, workers, seed, work), stop=stop)
    count = whole_number("paths", paths, 1, MAX_PATHS)
    timetable = load_timetable(source, "inserting a train")
    window = read_window(timetable.instance, depart, arrive)
    new, journey = read_train(timetable, {} if train is None else train, like)
    request = inserting.Request(train=new, journey=journey, window=window, paths=count, move=move)
    return inserting.run(timetable, request, options)
