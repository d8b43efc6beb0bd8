"""``insert`` on generated days: against every way to run the train, and against CP-SAT."""

import random
from dataclasses import replace
from itertools import product

import pytest

import meetpass
from meetpass.document.entries import Timing, Train
from meetpass.model.times import format_clock
from tests import oracle
from tests.generate import START
from tests.studies.days import GENERATORS, fork, generated_day, line, train

EIGHT = 8 * 3600


def busy_line(seed):
    """Three stations on a grid of 5 minutes, so that the ways to run a train are few."""
    draw = random.Random(seed)
    trains = [
        train(f"T{n}", draw.choice(["AC", "CA", "CA", "BA"]), f"08:{draw.randrange(0, 60, 5):02}")
        for n in range(4)
    ]
    closed = [{"from": "B", "to": "C", "closed": [["08:40", "08:55"]]}] * (seed % 3 == 0)
    return line(*trains, sections=closed, resolution=5, block=seed % 2 == 0, crossing=seed % 4 // 2)


def busy_fork(seed):
    """The same with a junction, where trains reverse and the block may branch."""
    draw, ways = random.Random(seed), ["AC", "CA", "DA", "CD", "DC", "BD", "DB"]
    trains = [
        train(f"T{n}", draw.choice(ways), f"08:{draw.randrange(0, 60, 5):02}") for n in range(4)
    ]
    margins = {"junction": draw.choice([0, 5, 10]), "crossing": draw.choice([0, 5])}
    b = {"tracks": draw.choice([1, 2, 3])}
    return fork(*trains, b=b, resolution=5, block=draw.random() < 0.5, **margins)


def every_path(plan, brake):
    """The departure and arrival of each way from A to C that the checker passes."""
    new = Train(id="New", class_="usual", from_="A", to="C", brake=brake)
    for leaves, waits in product(range(EIGHT - 3600, EIGHT + 6000, 300), range(0, 3900, 300)):
        comes = leaves + 600 + brake * bool(waits)
        arrives = comes + waits + 600 + brake
        times = (Timing("A", None, leaves), Timing("B", comes, comes + waits), Timing("C", arrives))
        bare = [
            replace(t, times=tuple(replace(x, track=None) for x in t.times)) for t in plan.trains
        ]
        if meetpass.check(replace(plan, trains=(*bare, replace(new, times=times)))).ok:
            yield leaves, arrives


def unbeaten(paths):
    return sorted(
        p for p in paths if not any(q != p and q[0] >= p[0] and q[1] <= p[1] for q in paths)
    )


def spread(answer):
    """Every departure and arrival that the listed paths stand for."""
    return sorted(
        (leaves, leaves + path.arrival - path.departure)
        for path in answer.paths
        for leaves in range(path.earliest, path.latest + 1, 300)
    )


@pytest.mark.parametrize("busy", [busy_line, busy_fork])
@pytest.mark.parametrize("seed", range(4))
def test_the_paths_are_those_that_no_other_beats(seed, busy):
    solved, brake = busy(seed), 300 * (seed % 4 == 1)
    paths = list(every_path(solved, brake))
    data = solved.to_dict()
    for timing in (timing for each in data["trains"] for timing in each["times"]):
        timing.pop("track", None)
    keys = {"from": "A", "to": "C", "brake": brake / 60}
    leaving = meetpass.insert(data, keys, depart=("08:00", "09:00"), paths=99)
    assert spread(leaving) == unbeaten([p for p in paths if EIGHT <= p[0] <= EIGHT + 3600])
    assert [path.arrival for path in leaving.paths] == sorted(p.arrival for p in leaving.paths)
    arriving = meetpass.insert(data, keys, arrive=("08:30", "09:30"), paths=99)
    assert spread(arriving) == unbeaten([p for p in paths if 1800 <= p[1] - EIGHT <= 5400])
    assert [p.departure for p in arriving.paths] == sorted(p.departure for p in arriving.paths)[
        ::-1
    ]


def request(seed, plan):
    draw = random.Random(seed)
    opens = START + draw.randrange(1500)
    return draw.choice(plan.trains).id, opens, opens + draw.choice([120, 600, 1800])


def least(plan, new, opens, closes, moving):
    """The least cost, with the others fixed or else no earlier than published."""
    others = [replace(t, fixed=not moving, due=t.times[-1].arr) for t in plan.trains]
    trains = (*others, replace(new, ready=opens, weight=new.weight if moving else 1))
    scenario = replace(plan, trains=trains, objective="tardiness")
    rules = oracle.RuleBook(scenario)
    rules.model.add(rules.ways[-1][0].dep <= closes)
    for other, way in zip(others, rules.ways, strict=False) if moving else ():
        for timing, visit in zip(other.times[:-1], way, strict=False):
            if visit.call.booked:
                rules.model.add(visit.dep >= timing.dep)
    solver, status = oracle._solve(rules.model)
    cost = float(solver.value(rules.cost) * rules.unit) if status == "optimal" else None
    return cost, scenario.journeys[-1]


@pytest.mark.parametrize("generate", GENERATORS)
@pytest.mark.parametrize("seed", range(12))
def test_the_first_path_and_the_price_are_those_of_cp_sat(seed, generate):
    if (plan := generated_day(seed, generate=generate)) is None:
        return
    like, opens, closes = request(seed, plan)
    window = (format_clock(opens), format_clock(closes))
    answer = meetpass.insert(plan, like=like, depart=window, move=True, work=5000)
    for path in filter(None, (*answer.paths, *answer.nearest, answer.moved)):
        assert meetpass.check(path.timetable).ok
    delay, journey = least(plan, answer.train, opens, closes, moving=False)
    if delay is None:
        assert not answer.paths
        assert answer.obstacles
        assert not any(opens <= path.departure <= closes for path in answer.nearest)
    else:
        assert (answer.paths[0].arrival - journey.unhindered) / 60 == delay
    cost, journey = least(plan, answer.train, opens, closes, moving=True)
    if cost is None:
        assert answer.moved is None
        return
    own = journey.weight * (answer.moved.arrival - journey.unhindered) / 60
    assert answer.moved.price + own == pytest.approx(cost)
    assert opens <= answer.moved.departure <= closes
