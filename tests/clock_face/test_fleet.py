import random
from itertools import permutations

import pytest

from meetpass.document.scenario import with_wishes
from meetpass.timetable import as_timetable
from tests.clock_face.patterns import pattern, train


def fleet(*trains, **more):
    return as_timetable(with_wishes(pattern(*trains, **more))).fleet


@pytest.mark.parametrize(("turn", "vehicles"), [(10, 1), (11, 3)])
def test_a_turn_that_just_misses_costs_a_period_at_each_end(turn, vehicles):
    found = fleet(train("1", "AC", "06:00", turn=turn), train("2", "CA", "06:30", turn=turn))
    assert (found.vehicles, found.circulations[0].trains) == (vehicles, ("1", "2"))


def test_a_vehicle_keeps_to_its_class_and_one_way_trains_are_named():
    trains = (
        train("1", "AC"),
        train("2", "CA", "00:30"),
        train("3", "CA", "00:25", **{"class": "x"}),
    )
    found = fleet(*trains, classes={"x": {}})
    assert (found.vehicles, found.one_way) == (1, ("3",))
    assert str(found) == "1 vehicle, and 1 train with no return working"


@pytest.mark.parametrize("seed", range(30))
def test_no_other_pairing_needs_fewer(seed):
    draw = random.Random(seed)
    ways = [way for _ in range(3) for way in draw.choice([("AC", "CA"), ("AB", "BA")])]
    trains = [
        train(f"T{n}", way, f"06:{draw.randrange(0, 60, 5):02}", draw.choice([10, 25, 40]), turn=5)
        for n, way in enumerate(ways)
    ]
    times = [each.times for each in with_wishes(pattern(*trains)).trains]

    def minutes(a, b):
        turned = a[-1].arr + 300
        return (turned - a[0].dep + (b[0].dep - turned) % 3600) // 60

    fewest = min(
        sum(map(minutes, times, onward)) // 60
        for onward in permutations(times)
        if all(a[-1].at == b[0].at for a, b in zip(times, onward, strict=True))
    )
    assert fleet(*trains).vehicles == fewest
