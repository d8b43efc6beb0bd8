"""Opening, solving, dragging and keeping work, in a browser."""

import json

import meetpass
from meetpass import formats
from meetpass.examples import example_text
from meetpass.model.times import parse_clock
from meetpass.web.uploads import Upload
from tests.shared import shared
from tests.web.cases import STOPS, crowded_line, feed_zip
from tests.web.planner import Planner


def departure(train):
    return parse_clock(train["times"][0]["dep"])


def test_a_gtfs_zip_is_loaded_solved_dragged_pinned_solved_again_and_downloaded(planner):
    page = planner.page
    planner.open("woods.zip", feed_zip())
    planner.sees("dialog", "from 2020-01-06 to 2020-02-02")
    planner.sees("dialog .choice", STOPS[-1])
    page.fill("[name=date]", "2020-01-08")
    page.get_by_text("Route M").click()
    planner.press("Open")
    planner.sees("h1", "2020-01-08")
    planner.solve()
    planner.sees("#status", "No conflicts")
    before = {train["id"]: train for train in planner.scenario()["trains"]}
    assert len(before) == 6

    planner.hold("MD7", 8)
    planner.sees("#status .bad", "MD7 8 min later")
    assert page.evaluate("document.querySelector('#graph').graph.data.conflicts.length") > 0
    page.mouse.up()
    planner.sees("#status", "Press Solve")
    planner.press("Pin")
    planner.sees("#train", "pinned")
    planner.solve()

    result = planner.scenario()
    after = {train["id"]: train for train in result["trains"]}
    assert after["MD7"]["fixed"]
    assert departure(after["MD7"]) == departure(before["MD7"]) + 8 * 60
    assert after["MU7"]["times"] != before["MU7"]["times"]
    assert meetpass.check(result).ok
    feed = formats.read_file(formats.Source.from_bytes("out.zip", planner.download("gtfs")))
    assert len(feed.trains) == 6


def test_a_solve_shows_its_progress_outlives_a_reload_and_stops_with_its_best(planner):
    page = planner.page
    planner.open("crowded.json", crowded_line())
    page.select_option("#time-limit", "600")
    page.click("#solve")
    planner.sees("#progress", "Best so far")
    planner.sees("#events", "Conflicts 0")
    assert planner.cell("trains/0/ready").is_disabled()
    planner.reload()
    planner.sees("#progress", "None can beat")
    planner.press("Stop")
    planner.sees("#status", "No conflicts")
    assert meetpass.check(planner.scenario()).ok


def test_a_reload_keeps_edits_history_faults_and_half_typed_text(planner):
    planner.example("Valley")
    planner.type("trains/0/ready", "610")
    planner.type("stations/1/km", "far")
    planner.cell("trains/3/ready").fill("06:41")
    planner.reload()
    assert planner.cell("trains/0/ready").input_value() == "06:10"
    assert planner.cell("trains/3/ready").input_value() == "06:41"
    assert planner.cell("stations/1/km").get_attribute("aria-invalid") == "true"
    for _ in range(3):
        planner.page.click("#undo")
    assert planner.scenario() == meetpass.example("valley").to_dict()
    planner.page.click("#redo")
    assert planner.train("F1")["ready"] == "06:10"


def test_opening_other_work_or_a_wrong_file_loses_nothing(planner):
    planner.example("Valley")
    planner.type("trains/0/id", "Goods")
    planner.open("wrong.json", {"stations": 3})
    planner.sees("#notice", "wrong.json")
    planner.page.get_by_role("link", name="Open").click()
    planner.example("Starter")
    planner.page.get_by_role("link", name="Open").click()
    planner.page.get_by_role("link", name="Valley line").click()
    planner.sees("h1", "Valley line")
    assert planner.cell("trains/0/id").input_value() == "Goods"


def test_a_tab_catches_up_with_edits_made_in_another(planner):
    planner.example("Valley")
    other = Planner(planner.page.context.new_page(), planner.page.url)
    other.type("rules/0/name", "Renamed")
    planner.page.evaluate("dispatchEvent(new Event('focus'))")
    planner.sees("h1", "Renamed")
    assert planner.scenario()["name"] == "Renamed"


def test_the_file_of_the_command_line_opens_with_the_edits_of_last_time(sit_down):
    planner = sit_down([Upload("valley.toml", example_text("valley").encode())])
    planner.type("trains/0/id", "Goods")
    planner.visit("")
    planner.sees("#notice", "edits from last time")
    assert planner.cell("trains/0/id").input_value() == "Goods"


def test_a_dropped_file_opens_and_its_text_stays_text(planner):
    name = '<img src="x"><b>茶园'
    scenario = json.dumps(meetpass.example("valley").to_dict())
    for word in ("Valley line", "Birch", "F1", "freight"):
        scenario = scenario.replace(f'"{word}"', json.dumps(name))
    planner.page.evaluate(
        """text => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([text], "<i>.json"));
          dispatchEvent(new DragEvent("drop", { dataTransfer, cancelable: true }));
        }""",
        scenario,
    )
    planner.sees("#events", name)
    for tab in ("stations", "sections", "classes", "rules", "timetable"):
        planner.page.click(f"#tab-{tab}")
        assert planner.page.locator("img").count() == 1  # the page's own icon
    assert planner.page.inner_text("h1") == name


def test_the_keyboard_alone_solves_moves_and_undoes(planner):
    planner.example("Starter")
    keyboard = planner.page.keyboard
    keyboard.press("Control+Enter")
    planner.sees("#status", "proved optimal")
    first = departure(planner.train("1"))
    planner.page.focus("#graph canvas")
    for key in ("n", "Shift+ArrowRight", "Shift+ArrowRight", "Shift+ArrowRight"):
        keyboard.press(key)
    planner.settle()
    keyboard.press("Control+z")
    assert departure(planner.train("1")) == first + 120


def test_a_tablet_needs_no_sideways_scrolling(planner):
    planner.page.set_viewport_size({"width": 768, "height": 1024})
    planner.example("Buzau")
    for tab in ("trains", "stations", "sections", "classes", "rules", "timetable"):
        planner.page.click(f"#tab-{tab}")
        assert planner.page.evaluate("document.documentElement.scrollWidth") <= 768


def test_an_editors_file_comes_back_in_its_own_format_after_a_reload(planner):
    original = shared("files/oudia/utsube.oud").read_bytes()
    planner.open("utsube.oud", original)
    planner.sees("#status", "Notes on the file")
    assert planner.page.locator("#line option").count() == 2
    planner.reload()
    assert planner.download("oud") == original


def test_the_two_station_page_follows_its_sliders(planner):
    planner.visit("siding")
    for name, value in {"p1": "12", "p2": "4", "tau": "9", "n1": "3", "n2": "6"}.items():
        planner.page.fill(f"[name={name}]", value)
    expected = meetpass.siding(12, 4, 4, 3, 6)  # τ is held to the shorter run
    planner.sees("#status", f"Cmax = {expected.cmax} min")
    planner.sees("#status", str(expected.blocks))
    bands = planner.page.evaluate("document.querySelector('#graph').graph.data.bands")
    assert bands == [list(band) for band in expected.bands()]
    assert len(planner.scenario()["trains"]) == 9
