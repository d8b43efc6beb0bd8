"""The page's "What if" dialog, in a browser."""

import meetpass
from meetpass.model.times import parse_clock


def test_a_late_train_a_closure_and_one_more_train(planner):
    planner.example("Valley")
    planner.solve()
    leaves = parse_clock(planner.train("L1")["times"][0]["dep"])
    planner.ask("A train is late", "Replan", train="L1", minutes="much")
    planner.sees("dialog .problem-line", "not a duration")
    planner.page.fill("[name=minutes]", "20")
    planner.press("Replan")
    planner.sees("dialog", "of weighted delay")
    planner.press("Done")
    assert parse_clock(planner.train("L1")["times"][0]["dep"]) >= leaves + 20 * 60

    planner.ask("A section closes", "Replan", closes="7:00", opens="7:20")
    planner.sees("dialog", "Orders")
    planner.press("Done")
    planner.ask("One more train", "Find paths", opens="10:00", closes="11:00")
    planner.sees("dialog", "1 path for Extra")
    planner.press("Insert")
    planner.sees("#train", "Extra")
    scenario = planner.scenario()
    assert ["07:00", "07:20"] in scenario["sections"][0]["closed"]
    assert scenario["trains"][-1]["times"][0]["dep"] == "10:00"
    assert meetpass.check(scenario).ok


def test_capacity_and_the_best_place_for_a_loop(planner):
    planner.example("Valley")
    planner.page.select_option("#time-limit", "2")
    pairs = meetpass.capacity(meetpass.example("valley"), further=False).pairs_a_day
    planner.ask("Capacity", "Work it out")
    planner.sees("dialog", f"{pairs} pairs of trains")
    planner.page.wait_for_selector("dialog img")
    planner.press("Done")
    planner.ask("Where to build", "Compare")
    planner.sees("dialog", "Best: loop at Cedar")
    planner.press("Build")
    assert planner.cell("stations/2/tracks").input_value() == "2"


def test_a_clock_face_pattern_is_solved_and_made_a_day(planner):
    planner.example("Hourly")
    count = len(meetpass.example("hourly").trains)
    planner.sees("#status", f"{count} trains drawn as wished")
    planner.solve()
    planner.ask("A whole day", "Make the day", start="6:00", end="9:00")
    planner.page.wait_for_selector('#undo[title="Undo: make a day"]')
    day = planner.scenario()
    assert "period" not in day
    assert len(day["trains"]) == 3 * count
    assert meetpass.check(day).ok
