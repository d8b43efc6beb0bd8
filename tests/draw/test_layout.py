import math
import random
from itertools import combinations, pairwise

import pytest

from meetpass.document.scenario import Scenario
from meetpass.draw.graph import build_graph
from meetpass.draw.labels import Box
from meetpass.draw.layout import lay_out, lay_out_pages
from meetpass.draw.shapes import Text
from meetpass.draw.spacing import spread
from meetpass.draw.style import Style
from meetpass.draw.text import estimate_width
from meetpass.model.traffic import Wait
from tests.draw import cases
from tests.shared import shared_json


def picture_of(timetable, **keys):
    return lay_out(build_graph(timetable, **keys), Style())


def having(picture, role):
    return [shape for shape in picture.shapes if shape.role == role]


def texts(picture, role):
    return [shape.text for shape in having(picture, role)]


def box_of(text):
    width = estimate_width(text.text, text.size, text.bold)
    x = text.x + {"start": 0.5, "middle": 0, "end": -0.5}[text.anchor] * width
    angle = math.radians(text.angle)
    return Box(x, text.y, width, text.size - 0.01, math.cos(angle), math.sin(angle))


def assert_legible(picture):
    boxes = [(shape.text, box_of(shape)) for shape in picture.shapes if isinstance(shape, Text)]
    for _, box in boxes:
        assert all(0 <= x <= picture.width and 0 <= y <= picture.height for x, y in box.corners())
    near = ((a, b) for a, b in combinations(boxes, 2) if abs(a[1].y - b[1].y) < 150)
    assert [(a[0], b[0]) for a, b in near if a[1].overlaps(b[1])] == []


def distance(point, run):
    def to_segment(a, b):
        p, start, along = complex(*point), complex(*a), complex(*b) - complex(*a)
        return abs(start + along * min(1, max(0, ((p - start) / along).real)) - p)

    return min(to_segment(a, b) for a, b in pairwise(run))


@pytest.mark.parametrize(
    ("posts", "shares"),
    [
        ([0, 10, 40], [0, 0.25, 1]),
        ([40, 30, 0], [0, 0.25, 1]),
        ([None, None, None], [0, 0.75, 1]),
        ([0, None, 8], [0, 0.75, 1]),
        ([None, 5, 8], [0, 0.75, 1]),
        ([3, 3, 3], [0, 0.75, 1]),
    ],
)
def test_stations_are_spaced_by_distance_or_else_by_running_time(posts, shares):
    stations = [{"name": name, "km": km} for name, km in zip("ABC", posts, strict=True)]
    graph = build_graph(cases.scenario([cases.wish("T", "08:00", run=[30, 10])], stations))
    assert graph.shares == pytest.approx(shares)


def test_spreading_keeps_order_gap_and_bounds_and_moves_nothing_needlessly():
    assert spread([0, 40, 100], 10, 0, 100) == [0, 40, 100]
    rng = random.Random(1)
    for _ in range(100):
        placed = spread(sorted(rng.uniform(0, 100) for _ in range(9)), 10, 0, 100)
        assert placed[0] >= 0
        assert placed[-1] <= 100 + 1e-9
        assert min(b - a for a, b in pairwise(placed)) > 10 - 1e-9


def test_a_train_over_midnight_is_one_unbroken_line_under_hours_past_24():
    picture = picture_of(cases.scenario([cases.wish("Night", "23:55")]))
    (train,) = having(picture, "train")
    (run,) = train.runs
    assert len(run) == 3
    assert run == sorted(run)
    assert "24:10" in texts(picture, "time")


def test_crowded_labels_stay_apart_and_each_is_nearest_to_its_own_line():
    timetable = cases.crowded()
    picture = picture_of(timetable)
    assert_legible(picture)
    assert texts(picture, "station") == [station.name for station in timetable.stations]
    trains = having(picture, "train")
    assert len(having(picture, "label")) == 5
    for label in having(picture, "label"):
        nearest = min(trains, key=lambda train: distance((label.x, label.y), train.runs[0]))
        assert nearest.tip.startswith(label.text)
    leaders = [leader.runs[0] for leader in having(picture, "leader")]
    assert [run[0][1] for run in leaders] == [name.y for name in having(picture, "station")]
    assert [run[-1][1] for run in leaders] == [y for _, y in trains[0].runs[0]]


@pytest.mark.parametrize("name", ["branch-12", "buzau-freight", "corridor-60"])
def test_every_train_of_a_line_is_labelled_and_nothing_overlaps(name):
    timetable = Scenario.from_dict(shared_json(f"cases/lines/{name}.json"))
    picture = picture_of(timetable)
    assert set(texts(picture, "label")) == {train.id for train in timetable.trains}
    assert_legible(picture)


def test_a_conflict_is_marked_where_the_two_lines_cross():
    (mark,) = build_graph(cases.head_on(), [cases.HEAD_ON]).marks
    assert (mark.time, mark.place) == (8 * 3600 + 900, 1.5)


def test_waits_closures_loops_and_double_track_are_drawn_and_in_the_legend():
    sections = [
        {"from": "A", "to": "B", "tracks": 2},
        {"from": "B", "to": "C", "closed": [["08:27", "90:00"]]},
    ]
    picture = picture_of(cases.meet(sections=sections), waits=cases.CAUSES)
    assert [wait.tip for wait in having(picture, "wait")] == ["Down waits 6 min at B for Up"]
    (closure,) = having(picture, "closure")
    assert closure.tip == "B – C is closed 08:27–90:00"
    assert max(x for x, _ in closure.corners) < picture.width
    legend = ["freight", "local", "wait (+ minutes)", "loop", "double track", "closed"]
    assert texts(picture, "legend") == legend


def test_the_heading_gives_a_result_only_while_it_fits_the_times():
    def facts(value):
        result = {"objective": "delay", "value": value, "bound": value, "status": "optimal"}
        return build_graph(cases.meet(result=result)).facts

    assert facts(6) == ("2 trains", "delay 6 min", "optimal")
    assert facts(5) == ("2 trains",)
    assert "drawn as wished, not yet planned" in build_graph(cases.head_on()).facts


def test_overlapping_bands_keep_their_labels_apart():
    bands = [("A(2)", 28800, 29700), ("E1(3)", 29100, 30300)]
    picture = picture_of(cases.meet(), bands=bands)
    assert [band.tip for band in having(picture, "band")] == [
        "A(2): 08:00–08:15",
        "E1(3): 08:05–08:25",
    ]
    assert_legible(picture)


@pytest.mark.parametrize("count", [0, 1])
def test_a_line_with_hardly_any_trains_is_still_a_graph(count):
    picture = picture_of(cases.regular(count, 60))
    assert len(having(picture, "train")) == count
    assert_legible(picture)


def test_ten_weeks_are_cut_into_days_and_every_train_is_labelled():
    picture = picture_of(cases.regular(3000, 34))
    assert picture.width < 3000
    assert len(having(picture, "station")) == 3 * 71
    assert len(set(texts(picture, "label"))) == 3000


def test_empty_years_and_endless_runs_leave_a_picture_of_bounded_size():
    apart = picture_of(cases.scenario([cases.wish("T1", "08:00"), cases.wish("T2", "900000:00")]))
    assert texts(apart, "label") == ["T1", "T2"]
    assert len(having(apart, "station")) == 3 * 2
    endless = picture_of(cases.scenario([cases.wish("T", "08:00", run=["9000h", "9000h"])]))
    assert len(having(endless, "station")) <= 3 * 80


def test_a_working_graph_has_the_minute_of_every_call():
    (page,) = lay_out_pages(build_graph(cases.meet()), 1123, 794, Style(working=True))
    assert sorted(texts(page, "figure")) == ["00", "05", "10", "15", "16", "25", "26"]
    assert len({train.dash for train in having(page, "train")}) == 2
    assert_legible(page)


def test_pages_cover_every_train_without_overlapping_text():
    pages = list(lay_out_pages(build_graph(cases.regular(60, 17)), 1123, 794, Style(working=True)))
    assert len(pages) > 1
    assert len({label for page in pages for label in texts(page, "label")}) == 60
    for page in pages:
        assert_legible(page)


def test_a_queue_that_outlasts_a_strip_is_drawn_once_in_it():
    queue = [Wait(f"T{n}", "A", 0, (360 + 30 * n) * 60) for n in range(0, 400, 2)]
    picture = picture_of(cases.regular(400, 30), waits=queue)
    strips = len(having(picture, "station")) // 3
    assert strips > 5
    assert len(having(picture, "wait")) <= len(queue) + strips
