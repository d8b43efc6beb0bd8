"""Generated patterns, against CP-SAT with modular constraints."""

import random
from dataclasses import replace
from functools import partial

import pytest

import meetpass
from meetpass.document.scenario import with_times, with_wishes
from meetpass.document.timings import shifted
from meetpass.engine.search import Limits
from meetpass.solver.periodic.bottleneck import Bottlenecks
from tests.periodic_oracle import crowded_pattern, periodic_allows, periodic_optimum, random_pattern


def compare(pattern):
    """Whether CP-SAT proved its answer. It is slow to refute a period that is far too short."""
    try:
        best = periodic_optimum(pattern, 0.5)
    except TimeoutError:
        return False
    try:
        timetable = meetpass.solve(pattern, workers=1, work=3_000_000)
    except meetpass.NoTimetableError as error:
        found = (None, error.proved)
    else:
        assert Bottlenecks(pattern.instance, Limits(workers=1)).find(3_000) is None
        found = (timetable.value, timetable.status == "optimal")
        fixed = {train.id for train in pattern.trains if train.fixed}
        assert all(wait.cause or wait.train in fixed for wait in timetable.waits)
        if not fixed:
            assert meetpass.check(meetpass.expand(timetable, "05:00", "08:00")).ok
    assert found == (None if best is None else float(best), True), pattern.name
    return True


@pytest.mark.parametrize(
    "kind", [{}, {"free": True}, {"fixed": True}, {"network": True, "free": True}]
)
def test_the_optimum_is_the_same(kind):
    assert sum(compare(random_pattern(seed, **kind)) for seed in range(14)) >= 7


def test_the_optimum_is_the_same_where_tracks_are_scarce():
    assert sum(compare(crowded_pattern(seed)) for seed in range(10)) >= 5


@pytest.mark.parametrize(
    "generate", [random_pattern, crowded_pattern, partial(random_pattern, network=True)]
)
def test_the_checker_passes_what_the_model_allows(generate):
    verdicts = []
    for seed in range(40):
        draw, wished = random.Random(seed), with_wishes(generate(seed))
        late = [draw.randrange(0, wished.period, wished.line.resolution) for _ in wished.trains]
        pairs = zip(wished.trains, wished.journeys, strict=True)
        timetable = with_times(wished, [shifted(t.times, late[j.vehicle]) for t, j in pairs])
        verdicts.append(meetpass.check(replace(timetable)).ok)
        assert verdicts[-1] == periodic_allows(timetable), seed
    assert len(set(verdicts)) == 2
