import random
import threading
from dataclasses import replace

import pytest
from ortools.sat.python import cp_model

import meetpass
from meetpass import InputError, Scenario
from meetpass.document.scenario import with_times, with_wishes
from meetpass.solver.verdict import own_conflicts
from tests import oracle
from tests.generate import mirrored, random_scenario

TEXTBOOK = {
    "rules": {"crossing": 4, "clearance": 1},
    "stations": [
        {"name": "A"},
        {"name": "B", "tracks": 2},
        {"name": "C", "tracks": 2, "length": 600},
        {"name": "D"},
    ],
    "classes": {
        "local": {"run": [5, 9, 5]},
        "freight": {"run": [10, 21, 9], "run_back": [10, 20, 9], "accelerate": 2, "brake": 1},
    },
}


def periods(source, **options):
    return meetpass.capacity(source, further=False, **options)


def test_the_four_ways_of_stopping():
    answer = periods(TEXTBOOK)
    assert (answer.class_, answer.ruling_section, answer.period) == ("freight", ("B", "C"), 47 * 60)
    assert answer.to_dict()["stretches"][1]["periods"] == [47, 49, 49, 51]
    assert answer.stretches[1].stopping == ("entering", "entering")
    assert answer.pairs_a_day == 30


def test_allowances_and_groups():
    answer = periods(TEXTBOOK, maintenance="2h", reliability=0.9, group=3)
    assert answer.pairs_a_day == 25  # 1320 × 0.9 / 47
    assert answer.group_period == (47 + 2 * (3 + 3)) * 60  # two more headways each way
    assert answer.group_pairs_a_day == 60


def test_groups_gain_nothing_where_a_block_holds_one_train():
    answer = periods(TEXTBOOK | {"rules": {"crossing": 4, "clearance": 1, "block": True}})
    assert answer.group_period == 2 * answer.period


def test_a_loop_that_is_too_short_is_no_loop_for_that_class():
    classes = {**TEXTBOOK["classes"], "long": {"run": [1, 2, 3], "length": 700}}
    answer = periods(TEXTBOOK | {"classes": classes}, class_="long")
    assert [each.between for each in answer.stretches] == [("A", "B"), ("B", "D")]


def test_trains_without_a_class_count_with_their_slowest_times():
    trains = [
        {"id": "1", "from": "A", "to": "D", "run": [10, 5, 5]},
        {"id": "2", "from": "C", "to": "B", "run": [30], "ready": "05:00"},
    ]
    answer = periods(TEXTBOOK | {"classes": {}, "trains": trains})
    assert answer.class_ is None
    assert [each.runs for each in answer.stretches] == [(600, 600), (300, 1800), (300, 300)]


def one_long_stretch(seed):
    """A generated stretch with halts, between the line's ends, short single track or double."""
    draw = random.Random(seed)
    stations = [{"name": f"H{n}", "block_post": draw.random() < 0.3} for n in range(seed % 3)]
    stations = [{"name": "P", "tracks": 2}, *stations, {"name": "Q", "tracks": 2}]
    run, back = ([draw.randint(14, 20) for _ in stations[1:]] for _ in range(2))
    sections = []
    for end, outer, at in (("P", "A", 0), ("Q", "Z", 99)):
        if (beyond := draw.choice(["end", "single", "single", "double"])) != "end":
            stations.insert(at, {"name": outer, "crossing": 0})
            run.insert(at, 1)
            back.insert(at, 1)
            sections.append({"from": end, "to": outer, "tracks": 1 + (beyond == "double")})
        if beyond != "single" and draw.random() < 0.5:
            next(each for each in stations if each["name"] == end)["tracks"] = 1
    stops = [each["name"] for each in stations[1:-1] if draw.random() < 0.3]
    class_ = {"run": run, "run_back": back, "stops": stops, "dwell": draw.randint(0, 2)}
    first, last = stations[0]["name"], stations[-1]["name"]
    ends = [(first, last), (last, first)] * 3
    return Scenario.from_dict(
        {
            "rules": {
                "resolution": 1,
                "crossing": draw.randint(1, 4),
                "clearance": draw.randint(0, 3),
                "reuse": draw.randint(1, 3),
                "block": draw.random() < 0.5,
            },
            "stations": stations,
            "sections": sections,
            "classes": {"c": class_ | {key: draw.randint(0, 2) for key in ("accelerate", "brake")}},
            "trains": [
                {"id": n, "class": "c", "from": a, "to": b} for n, (a, b) in enumerate(ends)
            ],
        }
    )


def least_period(scenario):
    """By CP-SAT: three pairs, each a copy of the last, that take turns on the stretch."""
    rules, wished = oracle.RuleBook(scenario), with_wishes(scenario)
    events = [steps for steps, _ in rules.times_in(wished)]
    each = len(events) // 3
    period = rules.model.new_int_var(0, 500, "period")
    for earlier, later in zip(events, events[each:], strict=False):
        rules.model.add(later == earlier + period)
    out, back = (events[each // 4 + start] for start in (0, each // 2))
    rules.model.add(out <= back)
    rules.model.add(back <= out + period)
    rules.model.minimize(period)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    assert solver.solve(rules.model) == cp_model.OPTIMAL
    return solver.value(period) * rules.step


@pytest.mark.parametrize("seed", range(16))
def test_the_period_is_the_least_that_the_rules_allow(seed):
    scenario = one_long_stretch(seed)
    assert periods(replace(scenario, trains=())).period == least_period(scenario)


def test_periods_do_not_depend_on_the_end_that_the_line_starts_from():
    for seed in range(60):
        line = replace(random_scenario(seed), trains=())
        forwards, backwards = (periods(each).stretches for each in (line, mirrored(line)))
        assert [each.periods for each in forwards] == [each.periods for each in backwards[::-1]]


def compress_by_checking(timetable):
    """Move each train, and then the first again, to the first minute without a conflict."""
    order = sorted(timetable.trains, key=lambda train: train.times[0].dep)
    placed, start = [], 0
    for train in [*order, replace(order[0], id="again")]:
        while True:
            by = start - train.times[0].dep
            times = tuple(
                replace(t, arr=t.arr and t.arr + by, dep=t.dep and t.dep + by) for t in train.times
            )
            trial = [*placed, replace(train, times=times, ready=0)]
            if meetpass.check(replace(timetable, trains=tuple(trial))).ok:
                break
            start += 60
        placed = trial
    return start


@pytest.mark.parametrize("seed", range(6))
def test_occupancy_is_what_the_checker_lets_the_trains_be_compressed_to(seed):
    draw = random.Random(seed)
    trains = [
        dict(zip(("from", "to"), draw.sample("AC", 2), strict=True))
        | {"id": n, "ready": f"{6 + n}:00", "run": [draw.randint(3, 9), draw.randint(3, 9)]}
        | {"stops": [{"at": "B", "dwell": draw.randint(0, 4)}]}
        for n in range(5)
    ]
    rules = {"clearance": 2, "headway": 2, "reuse": 2, "block": seed % 2 == 1}
    stations = [{"name": name} for name in "ABC"]
    timetable = with_wishes(
        Scenario.from_dict({"rules": rules, "stations": stations, "trains": trains})
    )
    (occupancy,) = periods(timetable, window=("06:00", "16:00")).occupancy
    assert occupancy.occupied == compress_by_checking(timetable)
    assert (occupancy.trains, occupancy.share) == (5, occupancy.occupied / 36000)
    assert periods(timetable, window=("07:00", "09:00")).occupancy[0].trains == 2


def test_a_vehicle_that_turns_at_a_halt_holds_the_stretch():
    trains = [
        {"id": "1", "from": "A", "to": "B", "run": [10], "ready": "06:00"},
        {"id": "2", "from": "B", "to": "A", "run": [10], "after": "1", "turn": 7},
    ]
    classes, stations = {"c": {"run": [10, 10]}}, [{"name": name} for name in "ABC"]
    answer = periods({"stations": stations, "classes": classes, "trains": trains})
    assert answer.occupancy[0].occupied == 27.5 * 60


def test_one_block_is_filled_to_the_last_pair():
    line = {
        "rules": {"block": True, "clearance": 0},
        "stations": [{"name": "A"}, {"name": "B"}],
        "classes": {"c": {"run": [10]}},
        "trains": [{"id": "1", "class": "c", "from": "A", "to": "B", "ready": "06:40"}],
    }
    answer = meetpass.capacity(line, window=("06:00", "08:10"))
    assert answer.further_pairs == 6  # 130 minutes hold 13 runs


@pytest.mark.parametrize("seed", range(8))
def test_further_trains_keep_the_rules_and_move_no_other(seed):
    scenario = random_scenario(seed, fixed=False)
    try:
        before = meetpass.solve(scenario, work=1000, workers=1)
    except meetpass.NoTimetableError:
        assert "no timetable" in meetpass.capacity(scenario).notes[0]
        return
    answer = meetpass.capacity(before, window=("06:00", "07:30"))
    own, full = len(before.trains), answer.timetable
    assert full.trains[:own] == before.trains
    assert len(full.trains) == own + 2 * (answer.further_pairs or 0)
    assert not own_conflicts(with_times(full, [train.times for train in full.trains]).instance)
    assert all(t.times[0].dep >= 21600 and t.times[-1].arr <= 27000 for t in full.trains[own:])
    assert Scenario.from_dict(full.to_dict()).trains == full.trains


def test_a_search_that_is_stopped_says_so():
    stop = threading.Event()
    stop.set()
    answer = meetpass.capacity(TEXTBOOK, stop=stop)
    assert answer.further_pairs == 0
    assert "more may fit" in answer.notes[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"class_": "frieght"}, 'Did you mean "freight"'),
        ({"maintenance": "24h"}, "is a day or more"),
        ({"maintenance": -5}, "maintenance: -5 is negative"),
        ({"reliability": 90}, "not a share"),
        ({"reliability": float("nan")}, "not a share"),
        ({"group": 0}, "group: 0"),
        ({"window": ("09:00", "06:00")}, "is not after"),
        ({"window": "06:00"}, "not two times"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(InputError, match=message):
        meetpass.capacity(TEXTBOOK, **options)


def test_a_line_without_running_times():
    with pytest.raises(InputError, match="running time for A – B"):
        meetpass.capacity(TEXTBOOK | {"classes": {}})
