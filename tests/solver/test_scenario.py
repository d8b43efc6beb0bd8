"""Solves that are small enough to check by hand, and the limits on a search."""

import os
import subprocess
import sys
import threading
from dataclasses import replace

import pytest

import meetpass
from meetpass.model.times import format_clock
from meetpass.solver.clock import Clock
from meetpass.solver.options import Options
from meetpass.solver.verdict import SolverFault, certify
from tests.shared import shared, shared_json


def line(*trains, b=None, sections=(), **rules):
    """A, B and C, ten minutes apart, with a loop at B."""
    return {
        "rules": {"block": True, "headway": 1, "crossing": 0, "clearance": 0, "reuse": 1, **rules},
        "stations": [{"name": "A"}, {"name": "B", "tracks": 2, **(b or {})}, {"name": "C"}],
        "sections": list(sections),
        "trains": [{"id": f"T{n}", "run": [10, 10], **train} for n, train in enumerate(trains, 1)],
    }


def down(ready, **keys):
    return {"from": "A", "to": "C", "ready": ready, **keys}


def up(ready, **keys):
    return {"from": "C", "to": "A", "ready": ready, **keys}


def clock(train):
    return [format_clock(time) for t in train.times for time in (t.arr, t.dep) if time is not None]


def busy_line(trains=30):
    """Too hard to prove in a moment."""
    return meetpass.Scenario.from_dict(
        {
            "stations": [{"name": f"S{n}", "tracks": 2} for n in range(8)],
            "classes": {"any": {"run": [9, 7, 12, 8, 6, 11, 9], "accelerate": 1, "brake": 0.5}},
            "trains": [
                {"id": f"T{n}", "class": "any", "ready": format_clock(n * 840), "weight": 1 + n % 3}
                | ({"from": "S0", "to": "S7"} if n % 2 else {"from": "S7", "to": "S0"})
                for n in range(trains)
            ],
        }
    )


def test_hours_go_on_past_midnight():
    assert clock(meetpass.solve(line(down("23:55"))).trains[0]) == [
        "23:55",
        "24:05",
        "24:05",
        "24:15",
    ]


def test_two_trains_too_long_for_the_loop_do_not_meet_there():
    result = meetpass.solve(
        line(down("08:00", length=750), up("08:00", length=750), b={"length": 600})
    )
    assert (result.value, result.status, len(result.meets)) == (20, "optimal", 0)
    assert "600" in result.waits[0].cause


def test_the_short_train_stands_and_the_long_one_passes():
    trains = down("08:00", length=750), up("08:00", length=100)
    result = meetpass.solve(line(*trains, b={"length": 600}, crossing=2, clearance=1))
    assert result.value == 5
    assert clock(result.trains[0]) == ["08:02", "08:12", "08:12", "08:22"]
    assert clock(result.trains[1]) == ["08:00", "08:10", "08:13", "08:23"]


@pytest.mark.parametrize(("rules", "delay"), [({}, 7), ({"block": False, "headway": 3}, 0)])
def test_following(rules, delay):
    assert meetpass.solve(line(down("08:00"), down("08:03"), **rules)).value == delay


def test_each_direction_keeps_its_own_running_times():
    result = meetpass.solve(line(down("08:00"), up("09:00", run=[10, 14])))
    assert clock(result.trains[1])[-1] == "09:24"


def test_a_train_is_held_at_its_origin_until_a_closure_ends():
    closed = {"from": "B", "to": "C", "closed": [["23:00", "30:00"]]}
    result = meetpass.solve(line(down("25:00"), sections=[closed]))
    assert clock(result.trains[0]) == ["29:50", "30:00", "30:00", "30:10"]
    assert "23:00" in result.waits[0].cause


def test_trains_that_their_limits_pin_are_still_checked_against_each_other():
    trains = down("08:00", not_after="08:20"), down("08:03", not_after="08:23")
    with pytest.raises(meetpass.NoTimetableError) as caught:
        meetpass.solve(line(*trains))
    assert caught.value.proved


def test_an_impossible_scenario_names_only_the_trains_and_limits_that_clash():
    trains = down("08:00", not_after="08:22", max_wait=30), down("08:01", not_after="08:25")
    with pytest.raises(meetpass.NoTimetableError) as caught:
        meetpass.solve(line(*trains, up("12:00", not_after="13:00")))
    message = str(caught.value)
    assert all(word in message for word in ("T1", "08:22", "T2", "08:25"))
    assert not any(word in message for word in ("T3", "max_wait"))


@pytest.mark.parametrize("objective", meetpass.document.entries.OBJECTIVES)
def test_no_trains(objective):
    result = meetpass.solve(line(), objective=objective)
    assert (result.value, result.status) == (0, "optimal")


def test_a_station_with_more_tracks_than_a_mask_has_bits():
    stop = {"stops": [{"at": "B", "dwell": 30, "tracks": ["100"]}]}
    result = meetpass.solve(line(down("08:00", **stop), up("08:00"), b={"tracks": 100}), work=100)
    assert (result.value, result.trains[0].times[1].track) == (0, "100")


def test_weights_too_fine_to_scale_exactly_still_give_a_true_bound():
    trains = down("08:00", weight=999_999.123456789), down("08:03", weight=0.000000001234)
    result = meetpass.solve(line(*trains), work=100)
    assert result.bound <= result.value == pytest.approx(7 * 0.000000001234)


def test_a_seed_and_work_give_one_result_on_any_number_of_cores():
    first, second = (meetpass.solve(busy_line(), seed=3, work=15_000, workers=n) for n in (1, 3))
    assert first.status == "feasible"
    assert first.trains == second.trains


def test_more_work_is_no_worse():
    values = [meetpass.solve(busy_line(), work=work).value for work in (1, 2_000, 20_000)]
    assert values == sorted(values, reverse=True)
    assert values[-1] < values[0]


@pytest.mark.parametrize("seed", [10, 12])
def test_more_work_is_no_worse_where_tidying_gains_unevenly(seed):
    works = range(1_000, 12_000, 1_500)
    values = [meetpass.solve(busy_line(), work=work, seed=seed).value for work in works]
    assert values == sorted(values, reverse=True)


def test_a_solve_starts_from_the_timetable_that_it_is_given():
    good = meetpass.solve(busy_line(), work=20_000)
    assert meetpass.solve(good, time_limit=0).value <= good.value


def test_stopping_keeps_the_best_timetable_so_far():
    stop, seen = threading.Event(), []

    def watch(progress):
        seen.append(progress)
        stop.set()

    result = meetpass.solve(busy_line(), time_limit=600, stop=stop, on_progress=watch)
    assert result.value <= seen[-1].value
    assert meetpass.check(seen[-1].best()).ok


def test_a_timetable_with_a_conflict_is_withheld():
    alone = meetpass.solve(line(down("08:00")))
    twins = replace(alone, trains=(alone.trains[0], replace(alone.trains[0], id="T2")))
    with pytest.raises(SolverFault):
        certify(twins.instance, twins.instance.times, None, "", Clock(Options()))


def test_the_engine_gives_the_same_timetable_interpreted():
    program = (
        "import meetpass\n"
        "from tests.solver.test_scenario import busy_line\n"
        "print(meetpass.solve(busy_line(5), work=300).trains)"
    )
    outputs = [
        subprocess.run(
            [sys.executable, "-W", "ignore", "-c", program],
            env=os.environ | {"MEETPASS_INTERPRETED": interpreted},
            capture_output=True,
            check=True,
        ).stdout
        for interpreted in ("1", "")
    ]
    assert outputs[0] == outputs[1]


def test_outside_cases_are_proved():
    for case in shared_json("cases/small.json") + shared_json("cases/siding.json"):
        result = meetpass.solve(case["scenario"], work=1_000_000, workers=1)
        expected = (pytest.approx(case["optimum"], abs=0.01), "optimal")
        assert (result.value, result.status) == expected, case["name"]


def test_outside_cases_are_proved_impossible():
    for case in shared_json("cases/infeasible.json"):
        with pytest.raises(meetpass.NoTimetableError, match="cannot all be kept") as caught:
            meetpass.solve(case["scenario"], work=1_000_000)
        assert caught.value.proved


def test_a_real_line_is_proved():
    result = meetpass.solve(shared("cases/lines/buzau.json"), work=1_000_000)
    assert (result.value, result.status) == (319.5, "optimal")
