"""Editing in the page's tables, in a browser."""

import meetpass


def test_each_wrong_value_is_shown_at_its_cell_and_holds_back_a_solve(planner):
    planner.example("Valley")
    planner.type("trains/1/ready", "soon")
    planner.type("trains/3/length", "-5")
    planner.sees("tr.fault", '"soon" is not a clock time')
    planner.sees("tr.fault", "-5 is too small")
    invalid = planner.page.locator("[aria-invalid=true]")
    assert [each.get_attribute("name") for each in invalid.all()] == [
        "trains/1/ready",
        "trains/3/length",
    ]
    planner.page.click("#solve")
    planner.sees("#notice", "Mend this first")
    planner.page.click("#tab-rules")
    planner.press("Show")
    assert planner.page.evaluate("document.activeElement.name") == "trains/1/ready"


def test_a_fault_elsewhere_is_shown_at_the_edit_that_caused_it(planner):
    planner.example("Valley")
    planner.type("stations/2/km", "")
    planner.sees("tr.fault", "needs distances")
    assert planner.cell("stations/2/km").get_attribute("aria-invalid") == "true"


def test_renames_reach_all_that_refers_to_them_and_never_merge_two_names(planner):
    planner.example("Valley")
    planner.solve()
    planner.type("stations/1/name", "Alder")
    planner.sees("tr.fault", "is taken")
    planner.type("stations/1/name", "Böblingen")
    planner.type("classes/1/name", "stopping")
    planner.type("trains/1/id", "101")
    scenario = planner.scenario()
    assert "Birch" not in str(scenario)
    assert scenario["trains"][2]["after"] == "101"
    assert scenario["trains"][2]["class"] == "stopping"
    assert meetpass.check(scenario).ok


def test_adding_a_station_and_removing_it_gives_the_line_back(planner):
    planner.example("Valley")
    planner.solve()
    before = planner.scenario()
    planner.page.click("#tab-stations")
    planner.page.click('[name="Add a station after/0"]')
    divided = planner.scenario()
    assert divided["stations"][1] == {"name": "New station", "km": 6.2}
    assert divided["classes"]["freight"]["run"] == [7, 7, 6, 7, 9]
    assert sum("closed" in section for section in divided["sections"]) == 2
    planner.page.click('[name="Remove/1"]')
    after = planner.scenario()
    for key in ("stations", "classes", "trains"):
        assert after[key] == before[key]
    assert after["sections"][::-1] == before["sections"]
    planner.page.click('[name="Remove/0"]')
    planner.sees("#notice", "starts or ends at Alder")


def test_sections_rules_stops_and_tracks_are_written_as_a_file_has_them(planner):
    planner.example("Valley")
    planner.type("sections/1/closed", "9.00-930; 11:00–11:15")
    planner.type("sections/1/run_back of freight", "6,5")
    planner.type("rules/1/headway", "90s")
    planner.cell("trains/1/stops").click()
    planner.cell("stops of trains 1/0/at").uncheck()
    planner.type("stops of trains 1/1/dwell", "2")
    planner.press("Done")
    planner.cell("stations/1/layout").click()
    planner.type("tracks of 1/1/length", "800")
    planner.press("Done")
    scenario = planner.scenario()
    assert scenario["sections"][-1]["closed"] == [["09:00", "09:30"], ["11:00", "11:15"]]
    assert scenario["classes"]["freight"]["run_back"] == [13, 6.5, 8, 9]
    assert scenario["rules"]["headway"] == 1.5
    assert scenario["trains"][1]["stops"] == [{"at": "Cedar", "dwell": 2}, {"at": "Birch"}]
    assert len(scenario["classes"]["local"]["stops"]) == 3
    assert scenario["stations"][1]["tracks"] == [{"name": "1"}, {"name": "2", "length": 800}]


def test_trains_are_added_copied_pinned_repeated_and_removed(planner):
    planner.example("Starter")
    planner.press("Add train")
    planner.page.click('[name="Copy/1"]')
    planner.cell("trains/2/fixed").check()
    planner.settle()
    planner.page.click('[name="Remove/1"]')
    planner.settle()
    planner.page.click("#tab-timetable")
    planner.page.click('#panel [name="1"]')
    planner.press("Repeat…")
    planner.page.get_by_label("Until").fill("9:00")
    planner.press("Repeat")
    planner.page.wait_for_selector("dialog", state="detached")
    trains = planner.scenario()["trains"]
    assert [train["id"] for train in trains] == ["1-0800", "1-0900", "3", "New 1"]
    assert [train["id"] for train in trains if train.get("fixed")] == ["3"]
