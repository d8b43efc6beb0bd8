"""``replan`` on generated days, against the CP-SAT model with the day's facts added."""

import random
from dataclasses import replace
from itertools import combinations, product

import pytest

import meetpass
from meetpass.model.times import format_clock, round_up
from tests import oracle
from tests.generate import START
from tests.studies.days import GENERATORS, generated_day


def events(train):
    return [time for t in train.times for time in (t.arr, t.dep) if time is not None]


def sections_of(timetable):
    """For each pair of trains that have an order somewhere, the calls at which they enter there."""
    pairs, instance = {}, timetable.instance
    for (a, one), (b, other) in combinations(enumerate(instance.journeys), 2):
        for (j, ours), (k, theirs) in product(enumerate(one.legs), enumerate(other.legs)):
            is_single = not instance.network.sections[ours.section].double
            if ours == theirs or (is_single and ours == theirs.back):
                pairs.setdefault((a, b), []).append((j, k))
    return pairs


def lead(ours, j, theirs, k):
    """Above zero where the first train is ahead on the section that they enter at these calls."""
    return theirs[k].dep + theirs[k + 1].arr - ours[j].dep - ours[j + 1].arr


def count_swaps(plan, new):
    def leads(timetable, a, b, calls):
        ours, theirs = timetable.trains[a].times, timetable.trains[b].times
        return [lead(ours, j, theirs, k) > 0 for j, k in calls]

    pairs = sections_of(plan).items()
    return sum(leads(plan, *pair, calls) != leads(new, *pair, calls) for pair, calls in pairs)


def least_delay_and_swaps(plan, closed, now, late, seconds):
    trains = [replace(train, due=train.times[-1].arr) for train in plan.trains]
    step = plan.line.resolution
    next_event = next(n for n, time in enumerate(events(trains[late])) if time >= now)
    if next_event % 2:
        runs = list(plan.journeys[late].runs)
        runs[next_event // 2] += round_up(seconds, step)
        trains[late] = replace(trains[late], run=tuple(runs), speed=None)
    rules = oracle.RuleBook(
        replace(plan, trains=tuple(trains), sections=closed.sections, objective="tardiness")
    )
    model = rules.model
    for position, (train, way) in enumerate(zip(trains, rules.ways, strict=True)):
        for k, (timing, visit) in enumerate(zip(train.times, way, strict=True)):
            for time, variable in ((timing.comes, visit.arr), (timing.goes, visit.dep)):
                model.add(variable == time if time < now else variable >= now)
            if timing.dep is not None and visit.call.booked:
                model.add(visit.dep >= timing.dep)
            if (position, 2 * k) == (late, next_event):
                model.add(visit.dep >= timing.dep + seconds)
            for number, on in visit.on.items() if timing.comes < now else ():
                model.add(
                    on == (plan.line.stations[visit.station].tracks[number].name == timing.track)
                )
    solver, status = oracle._solve(model)
    if status == "infeasible":
        return None, None
    least = solver.value(rules.cost)
    model.add(rules.cost <= least)
    swaps = []
    for (a, b), calls in sections_of(plan).items():
        swaps.append(model.new_bool_var(""))
        for j, k in calls:
            sign = 1 if lead(trains[a].times, j, trains[b].times, k) > 0 else -1
            ahead = lead(rules.ways[a], j, rules.ways[b], k)
            model.add(sign * ahead >= 0).only_enforce_if(~swaps[-1])
    model.minimize(sum(swaps))
    return float(least * rules.unit), round(oracle._solve(model)[0].objective_value)


def disrupt(plan, seed):
    draw = random.Random(seed)
    late = draw.randrange(len(plan.trains))
    now = draw.randint(START - 300, plan.trains[late].times[-1].arr)
    keys = {"now": format_clock(now)}
    if draw.random() < 0.4:
        at, closes = draw.randrange(len(plan.line.sections)), now + draw.randrange(1800)
        section = plan.line.sections[at]
        ends = [plan.stations[each].name for each in (section.start, section.end)]
        closure = (*ends, format_clock(closes), format_clock(closes + draw.randrange(60, 1800)))
        keys["one_track" if section.double else "closed"] = [closure]
    return now, late, draw.randrange(1, 1800), keys


def assert_sound(plan, answer, now):
    assert meetpass.check(answer.timetable.to_dict()).ok
    planned = {train.id: train for train in plan.trains}
    for train, journey in zip(answer.timetable.trains, answer.timetable.journeys, strict=True):
        old = planned[train.id]
        for new, was in zip(events(train), events(old), strict=False):
            assert new == was if was < now else new >= now
        for new, was, call in zip(train.times[:-1], old.times, journey.calls, strict=False):
            assert new.dep >= was.dep or not call.booked
            assert new.track == was.track or was.comes >= now
    assert answer.kept_misses or answer.delay <= answer.kept_delay


@pytest.mark.parametrize("generate", GENERATORS)
@pytest.mark.parametrize("seed", range(20))
def test_the_delay_is_least_and_then_the_swaps(seed, generate):
    if (plan := generated_day(seed, generate=generate)) is None:
        return
    now, late, seconds, keys = disrupt(plan, seed)
    answer = meetpass.replan(plan, late={plan.trains[late].id: f"{seconds}s"}, **keys, work=5000)
    assert_sound(plan, answer, now)
    delay, swaps = least_delay_and_swaps(plan, answer.timetable, now, late, seconds)
    if answer.bound is None:  # a train is held outside a station, which the model does not allow
        assert any("held outside" in order.message for order in answer.orders)
        assert delay is None or answer.delay < delay
    else:
        assert (answer.delay, answer.status) == (delay, "optimal")
        assert count_swaps(plan, answer.timetable) == swaps
        orders = [set(o.trains) for o in answer.orders if o.kind in ("meet", "sequence")]
        if plan.lines:  # two trains may share several stretches, or only a block that branches
            told = [o for o in answer.orders if o.kind in ("meet", "sequence")]
            orders = {frozenset(o.trains) for o in told if " through " not in o.message}
        assert len(orders) == swaps


@pytest.mark.parametrize("generate", GENERATORS)
@pytest.mark.parametrize("seed", range(20))
def test_any_mix_of_incidents_and_limits_gets_a_timetable(seed, generate):
    if (plan := generated_day(seed, 7, limits=True, generate=generate)) is None:
        return
    now, late, seconds, keys = disrupt(plan, seed)
    draw = random.Random(seed)
    plan = replace(plan, trains=tuple(replace(t, fixed=draw.random() < 0.15) for t in plan.trains))
    cancel = draw.choice([train.id for train in plan.trains if train.times[-1].arr >= now])
    delays = {plan.trains[late].id: f"{seconds}s"}
    answer = meetpass.replan(plan, late=delays, cancel=[cancel], **keys, work=300)
    assert_sound(plan, answer, now)
    assert [order.trains for order in answer.orders if order.kind == "cancel"] == [(cancel,)]


@pytest.mark.parametrize("generate", GENERATORS)
@pytest.mark.parametrize("seed", range(40, 50))
def test_trains_that_are_late_at_stations_past_or_to_come(seed, generate):
    plan, draw = generated_day(seed, 6, generate=generate), random.Random(seed)
    if plan is None:
        return
    now, _, _, keys = disrupt(plan, seed)
    calls = [(train, timing) for train in plan.trains for timing in train.times]
    calls = [(t, call) for t, call in calls if [each.at for each in t.times].count(call.at) == 1]
    reports = [(*call, draw.randrange(1, 30)) for call in draw.sample(calls, 3)]
    late = {(train.id, timing.at): minutes for train, timing, minutes in reports}
    answer = meetpass.replan(plan, late=late, **keys, work=300)
    assert_sound(plan, answer, min(now, *(timing.comes for _, timing, _ in reports)))
    new = {(train.id, t.at): t for train in answer.timetable.trains for t in train.times}
    for train, timing, minutes in reports:
        assert new[train.id, timing.at].goes >= timing.goes + 60 * minutes
