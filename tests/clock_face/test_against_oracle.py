"""Generated patterns, against CP-SAT with modular constraints."""

import random
from dataclasses import replace
from functools import partial

import pytest

import meetpass
from meetpass.document.scenario import with_times, with_wishes
from meetpass.document.timings import shifted
from meetpass.solver.periodic import day
from tests.periodic_oracle import (
    FAMILIES,
    compare,
    crowded_pattern,
    periodic_allows,
    random_pattern,
)


@pytest.mark.parametrize("family", [name for name in FAMILIES if name != "crowded"])
def test_the_optimum_is_the_same(family):
    assert sum(compare(FAMILIES[family](seed)) for seed in range(10)) >= 3


def test_the_optimum_is_the_same_by_way_of_days(monkeypatch):
    monkeypatch.setattr(day, "FEWEST_TRAINS", 1)
    monkeypatch.setattr(day, "MOST_ACROSS", 99)
    assert sum(compare(generate(seed)) for generate in FAMILIES.values() for seed in (20, 21)) >= 5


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
