import json

import pytest

from meetpass.checker import check_timetable
from meetpass.document.scenario import Scenario, with_wishes
from meetpass.draw.report import report_html
from tests.draw import cases
from tests.draw.test_report import ask, drag, names, point

MAP = "document.querySelector('#network').chooser.map"
BIRCH, FIR, GUM = 1, 4, 5


def report(scenario, **keys):
    timetable = with_wishes(scenario)
    return report_html(timetable, check_timetable(timetable.instance).conflicts, **keys)


def between(page, *stations):
    """The pixel midway between stations on the map."""
    data = json.loads(page.text_content("#network-data"))
    spots = [data["stations"][station]["at"] for station in stations]
    middle = [sum(each) / len(spots) for each in zip(*spots, strict=True)]
    x, y = ask(page, f"{MAP}.toScreen({middle})")
    box = page.locator(".network-map").bounding_box()
    return box["x"] + x, box["y"] + y


def test_a_click_on_the_map_shows_that_line_with_its_conflicts_and_tables(visit):
    page = visit(report(cases.network()))
    assert names(page) == ["Out", "Through"]
    assert page.inner_text("#conflicts summary b") == "0"
    assert page.get_attribute(".network-map .conflicts", "d").count("M") == 1
    assert page.get_attribute(".network-map .junctions", "d").count("M") == 3
    page.mouse.click(*between(page, FIR, GUM))
    assert page.inner_text("#line h2") == "Branch"
    assert page.locator("thead button").all_text_contents() == ["Out", "In"]
    assert "from Alder" in page.inner_text("tr.beyond")
    page.click("#conflicts button")
    assert sorted(ask(page, "graph.selected")) == ["In", "Out"]
    page.mouse.move(*point(page, 8 * 3600 + 750, 0.5))
    assert "Alder 08:00 → Gum 08:19" in page.inner_text(".graph-tip")
    page.reload()
    assert page.inner_text("#line h2") == "Branch"


def test_the_map_zooms_and_pans_and_keys_reach_every_line(visit):
    page = visit(report(cases.star(10)))
    whole = x, y = between(page, 0, 1)
    page.mouse.move(x, y)
    page.mouse.wheel(0, -200)
    page.wait_for_function(f"() => {MAP}.closeness > 1.5")
    zoomed = between(page, 0, 1)
    drag(page, zoomed, (zoomed[0], zoomed[1] + 30))
    assert between(page, 0, 1)[1] == pytest.approx(zoomed[1] + 30, abs=1)
    assert page.inner_text("#line h2") == "Spoke 9"
    page.keyboard.press("0")
    assert between(page, 0, 1) == pytest.approx(whole)
    page.keyboard.press("n")
    assert page.inner_text("#line h2") == "Spoke 0"
    page.fill("#network [type=search]", "end 4")
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    assert page.inner_text("#line h2") == "Spoke 4"
    assert page.locator(".network-lines label:visible").count() == 1


def test_a_report_opens_at_a_chosen_way_and_markup_in_names_stays_text(visit):
    text = json.dumps(cases.network().to_dict())
    for name in ("Branch", "Gum", "Out"):
        text = text.replace(f'"{name}"', json.dumps(f"{name}{cases.MARKUP}<!--<td>"))
    page = visit(report(Scenario.from_dict(json.loads(text)), corridor="Damson..Fir"))
    assert page.locator(".graph-station b").all_text_contents() == ["Damson", "Cedar", "Fir"]
    page.mouse.click(*between(page, BIRCH, FIR))
    assert page.inner_text("#line h2") == f"Branch{cases.MARKUP}<!--<td>"
    assert cases.MARKUP in page.inner_text("#times")
    assert page.locator("img").count() == 0
