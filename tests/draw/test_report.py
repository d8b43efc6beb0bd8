from itertools import combinations

import pytest

from meetpass.draw.labels import Box
from meetpass.draw.report import report_html
from tests.draw import cases

EIGHT = 8 * 3600


def ask(page, expression):
    """The value of an expression about `graph`, once it has been painted."""
    return page.evaluate(
        f"""async () => {{
          await new Promise(requestAnimationFrame);
          const {{ graph }} = document.querySelector("#graph");
          return {expression};
        }}"""
    )


def point(page, time, place):
    box = page.locator(".graph-plot canvas").bounding_box()
    x, y = ask(page, f"[graph.frame.x({time}), graph.frame.y({place})]")
    return box["x"] + x, box["y"] + y


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=2)
    page.mouse.up()


def window(page):
    return ask(page, "[graph.frame.start, graph.frame.end]")


def names(page):
    written = ask(
        page, "graph.lettering.written.filter(box => box.kind === 'name').map(b => b.text)"
    )
    return sorted(written)


def picture(page):
    return ask(page, "document.querySelector('canvas').toDataURL()")


def test_the_summary_lists_and_timetable_need_no_script():
    html = report_html(cases.meet(), [cases.HEAD_ON], cases.CAUSES).split("<script")[0]
    for text in ("1 meet", "longest wait 6 min", "Down meets Up at B", "08:10<br>08:16"):
        assert text in html
    assert "Down waits 6 min at B for Up" in html


def test_hovering_tells_of_a_train_and_the_cause_of_its_wait(visit):
    page = visit(report_html(cases.meet(), (), cases.CAUSES))
    page.mouse.move(*point(page, EIGHT + 12 * 60, 1))
    tip = page.inner_text(".graph-tip")
    for text in ("Down freight", "08:26", "track 2", "Down waits 6 min at B for Up"):
        assert text in tip
    page.mouse.move(*point(page, EIGHT + 60, 1.5))
    assert page.is_hidden(".graph-tip")


def test_the_wheel_zooms_about_the_pointer_and_dragging_and_keys_pan(visit):
    page = visit(report_html(cases.meet()))
    whole = window(page)
    x, y = point(page, EIGHT + 600, 1.8)
    page.mouse.move(x, y)
    page.mouse.wheel(0, -200)
    page.wait_for_function("() => document.querySelector('#graph').graph.frame.start > 28600")
    assert point(page, EIGHT + 600, 1.8)[0] == pytest.approx(x, abs=1)
    drag(page, (x, y), (x - 100, y))
    assert point(page, EIGHT + 600, 1.8)[0] == pytest.approx(x - 100, abs=1)
    page.keyboard.press("ArrowLeft")
    assert point(page, EIGHT + 600, 1.8)[0] == pytest.approx(x - 20, abs=1)
    page.keyboard.press("n")
    assert ask(page, "graph.selected") == ["Down"]
    page.click("#fit")
    assert window(page) == whole


def test_a_conflict_or_a_meet_in_the_list_leads_to_its_place(visit):
    page = visit(report_html(cases.meet(), [cases.HEAD_ON]))
    for name, time in (("conflicts", EIGHT + 600), ("meets", EIGHT + 900)):
        ask(page, "graph.zoom(20, graph.frame.right)")
        if name == "meets":
            page.click("#meets summary")
        page.click(f"#{name} button")
        start, end = window(page)
        assert (start + end) / 2 == pytest.approx(time)
        assert ask(page, "graph.selected") == ["Down", "Up"]


def test_the_tools_filter_respace_open_a_station_and_underlay(visit):
    page = visit(report_html(cases.meet(), earlier=cases.head_on()))
    assert names(page) == ["Down", "Up"]
    page.get_by_label("freight").uncheck()
    assert names(page) == ["Up"]
    assert page.locator("thead button:visible").all_text_contents() == ["Up"]

    share = "(graph.frame.y(1) - graph.frame.top) / (graph.frame.bottom - graph.frame.top)"
    assert ask(page, share) == pytest.approx(0.25)
    page.select_option("#spacing", "time")
    assert ask(page, share) == pytest.approx(0.5)

    page.click(".graph-station >> text=B")
    assert ask(page, "graph.frame.laneY(1, 1) - graph.frame.laneY(1, 0)") > 10

    with_earlier = picture(page)
    page.get_by_label("Earlier timetable").uncheck()
    assert picture(page) != with_earlier


def test_a_page_with_hooks_can_select_and_drag_trains(visit):
    page = visit(report_html(cases.meet()))
    page.evaluate(
        """() => {
          const element = document.querySelector("#graph");
          const { graph } = element;
          graph.destroy();
          window.heard = [];
          element.graph = new graph.constructor(element, graph.data, {
            onSelect: (ids) => heard.push(ids),
            onDrop: (id, seconds) => heard.push([id, seconds]),
          });
        }"""
    )
    on_down = point(page, EIGHT + 300, 0.5)
    page.mouse.click(*on_down)
    drag(page, on_down, point(page, EIGHT + 490, 0.5))
    page.keyboard.press("Shift+ArrowLeft")
    assert page.evaluate("heard") == [["Down"], ["Down", 180], ["Down", -60]]


@pytest.mark.parametrize("timetable", [cases.crowded(), cases.regular(300, 33)], ids=["5", "300"])
def test_labels_never_collide_as_the_graph_moves(visit, timetable):
    page = visit(report_html(timetable))
    assert len(names(page)) >= 5
    for move in ("zoom(2)", "pan(130)", "zoom(3)", "pan(-70)", "fit()"):
        ask(page, f"graph.{move}")
        written = ask(
            page, "graph.lettering.written.map(b => [b.x, b.y, b.length, b.height, b.cos, b.sin])"
        )
        assert not any(Box(*a).overlaps(Box(*b)) for a, b in combinations(written, 2))
    tops = [button.bounding_box()["y"] for button in page.locator(".graph-station").all()]
    assert all(b - a > 14.9 for a, b in combinations(tops, 2))


def test_markup_in_names_stays_text(visit):
    timetable = cases.named(["<!--<script>", *cases.SCRIPTS[1:]], cases.MARKUP, name=cases.MARKUP)
    page = visit(report_html(timetable))
    page.mouse.move(*point(page, EIGHT + 300, 0.5))
    assert cases.MARKUP in page.inner_text(".graph-tip")
    assert page.title() == page.inner_text("h1") == cases.MARKUP
    assert page.locator("img").count() == 0


def test_a_line_without_trains_fits_a_narrow_screen(visit):
    page = visit(report_html(cases.regular(0, 1)))
    page.set_viewport_size({"width": 600, "height": 900})
    page.press(".graph-plot canvas", "n")
    assert ask(page, "document.documentElement.scrollWidth") == 600
    assert page.locator(".graph-station").count() == 3
