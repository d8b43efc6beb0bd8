from dataclasses import replace
from xml.etree import ElementTree

from meetpass.draw.svg import graph_svg
from meetpass.draw.text import estimate_width, shorten
from tests.draw import cases


def having(svg, role):
    return ElementTree.fromstring(svg.encode()).findall(f".//*[@class='{role}']")


def test_names_in_any_script_survive():
    svg = graph_svg(cases.named(cases.SCRIPTS))
    assert [name.text for name in having(svg, "station")] == cases.SCRIPTS


def test_markup_in_names_stays_text():
    svg = graph_svg(cases.named(["<b>", "a&b", "]]>"], cases.MARKUP, name=cases.MARKUP))
    tags = {element.tag.split("}")[1] for element in ElementTree.fromstring(svg).iter()}
    assert tags == {"svg", "title", "rect", "text", "path", "polygon"}
    assert having(svg, "title")[0].text == cases.MARKUP


def test_characters_that_xml_forbids_are_dropped():
    timetable = replace(cases.head_on(), name="a\x00b\ud800c\uffff\nd")
    svg = graph_svg(timetable, [replace(cases.HEAD_ON, message="x\x1by")], bands=[("\x01", 0, 9)])
    assert having(svg, "title")[0].text == "abc d"
    assert having(svg, "conflict")[0][0].text == "xy"


def test_each_class_has_its_own_colour_and_unclassed_trains_go_by_direction():
    for timetable in (cases.meet(), cases.head_on()):
        assert len({train.get("stroke") for train in having(graph_svg(timetable), "train")}) == 2


def test_a_long_name_keeps_both_its_ends():
    short = shorten(f"Great {'long ' * 150}East", 200, 12, estimate_width)
    assert short.startswith("Great")
    assert short.endswith("East")
    assert estimate_width(short, 12) <= 200
