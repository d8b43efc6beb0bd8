import json

import meetpass
from tests.draw import cases
from tests.web.cases import feed_zip


def open_network(planner, scenario):
    planner.open("network.json", scenario.to_dict())
    planner.sees("#status", "onflict")
    planner.settle()


def rows(planner):
    planner.settle()
    return "".join(name[0] for name in planner.page.locator(".graph-station b").all_text_contents())


def test_a_network_is_drawn_line_by_line_dragged_solved_and_downloaded(planner):
    page = planner.page
    open_network(planner, cases.network())
    assert rows(planner) == "ABCD"
    planner.sees("#status", "3 trains drawn as wished")
    page.click("#events li button")  # the conflict is on the branch
    page.wait_for_selector("#line option:checked >> text=Branch", state="attached")
    assert rows(planner) == "BFG"
    planner.hold("Out", 10)
    planner.sees("#status", "Out 10 min later")
    page.mouse.up()
    planner.sees("#train", "Alder 08:10 → Gum 08:29")
    planner.press("Pin")
    planner.sees("#train", "pinned")
    planner.solve()
    planner.sees("#status", "proved optimal")
    assert planner.train("Out")["times"][0]["dep"] == "08:10"
    assert b">Branch<" in (svg := planner.download("svg"))
    assert b">Main<" not in svg

    with page.expect_request("**/api/capacity") as asked:
        page.route("**/api/capacity", lambda route: route.fulfill(json={"error": "not now."}))
        planner.ask("Capacity", "Work it out")
    assert asked.value.post_data_json["corridor"] == "Branch"
    planner.sees("dialog .problem-line", "Not now.")
    page.keyboard.press("Escape")

    planner.press("Map")
    page.click(".network-lines >> text=Chord")
    assert rows(planner) == "FC"
    page.get_by_label("From station").fill("gum")
    page.get_by_label("To station").fill("oak")
    planner.press("Draw")
    planner.sees("#corridor [role=alert]", 'There is no station "oak"')
    page.get_by_label("To station").fill("alder")
    planner.press("Draw")
    assert rows(planner) == "GFBA"
    planner.reload()
    assert rows(planner) == "GFBA"


def test_a_study_takes_a_corridor(client):
    question = {"scenario": cases.network().to_dict(), "corridor": "Branch", "time_limit": 0.3}
    state = client.finish(client.ask("capacity", question))
    assert state["outcome"]["lines"][0].startswith("Branch can take")


def test_a_feed_opens_as_its_whole_network_unless_a_part_is_chosen(planner):
    planner.open("woods.zip", feed_zip())
    planner.page.fill("[name=date]", "2020-01-08")
    planner.press("Open")
    planner.sees("#status", "onflict")
    assert planner.page.locator("#line option").count() == 2
    assert planner.page.locator('#panel [name$="/id"]').count() == 12


def test_the_tables_keep_a_networks_keys_and_say_what_they_cannot_do(planner):
    example = meetpass.example("network")
    open_network(planner, example)
    planner.type("stations/3/name", "Bridge")
    planner.type("trains/1/id", "First")
    planner.cell("sections/5/tracks").select_option("2")
    planner.settle()
    assert planner.cell("classes/0/run").input_value().endswith("; Lake branch: 10, 8")
    planner.type("classes/0/run", "1, 2")
    planner.sees("#panel .fault", "cannot yet change a class's running times")
    planner.page.keyboard.press("Escape")
    planner.page.click("#tab-stations")
    for action in ("Add station", "Remove"):
        planner.press(action)
        planner.sees("#notice", "cannot yet add or remove a station on a network")
        planner.press("Dismiss")
    assert planner.cell("trains/7/stops").inner_text() == "3 stops"

    text = json.dumps(example.to_dict())
    expected = json.loads(text.replace('"Ford"', '"Bridge"').replace('"M1"', '"First"'))
    expected["sections"].append({"from": "Cross", "to": "Moor", "tracks": 2})
    assert planner.scenario() == expected
    planner.page.click("#tab-trains")
    planner.page.click('[name="Remove/8"]')
    planner.settle()
    assert [each["to"] for each in planner.scenario()["connections"]] == ["B2"]
