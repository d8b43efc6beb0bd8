import math
import re
from itertools import combinations

import pytest

import meetpass
from meetpass.checker import check_timetable
from meetpass.document.scenario import Scenario, with_wishes
from meetpass.draw.corridor import find_corridor
from meetpass.draw.graph import Atlas
from meetpass.draw.layout import lay_out, lay_out_pages
from meetpass.draw.map_layout import lay_out_map
from meetpass.draw.report.data import Underlay, graph_data
from meetpass.draw.sheets import driver_sheets, station_sheets
from meetpass.draw.style import Style
from meetpass.draw.text import short_names
from tests.cli.running import run
from tests.draw import cases
from tests.draw.test_layout import assert_legible, having, texts
from tests.generate_networks import random_network

EIGHT = 8 * 3600


def atlas_of(scenario):
    return Atlas(scenario, check_timetable(with_wishes(scenario).instance).conflicts)


def graph_of(scenario, corridor):
    return atlas_of(scenario).graph(find_corridor(scenario.instance.network, corridor))


def courses(graph):
    return [
        (t.id, t.joins, "".join(graph.names[visit.row][0] for visit in t.visits), t.leaves)
        for t in graph.threads
    ]


@pytest.mark.parametrize(
    ("wanted", "stations", "km"),
    [
        ("main", "ABCD", (0, 10, 20, 30)),
        (["Branch"], "BFG", (0, 5, 9)),
        ("gum..alder", "GFBA", (0, 4, 9, 19)),
        ("Damson, Birch", "DCB", (30, 20, 10)),
        ("Dam - Bir", "DCB", (30, 20, 10)),
        ("Alder..Fir..Damson", "ABFCD", (0, 10, 15, 23, 33)),
        (["Birch", "Fir", "Cedar", "Birch"], "BFCB", (0, 5, 13, 23)),
    ],
)
def test_a_corridor_is_a_line_or_a_way_as_people_type_them(wanted, stations, km):
    corridor = find_corridor(cases.network().instance.network, wanted)
    assert "".join(station.name[0] for station in corridor.stations) == stations
    assert corridor.km == km


@pytest.mark.parametrize(
    ("wanted", "message"),
    [
        ("Mian", 'there is no line "Mian". Did you mean "Main"? Or give stations'),
        ("", 'there is no line ""'),
        ("Alder..Oak", 'there is no station "Oak"'),
        ("Alder..alder", 'both ends are "Alder"'),
        ("Alder..Gum..Birch", "runs over Fir – Gum twice"),
        (3, "3 is not a name"),
    ],
)
def test_a_wrong_corridor_is_refused_with_the_reason(wanted, message):
    with pytest.raises(meetpass.InputError, match=re.escape(message)):
        find_corridor(cases.network().instance.network, wanted)


def test_a_line_is_found_by_words_of_its_ends_and_is_cut_into_parts_that_join_up():
    names = ["North Gate A", *"bcdefg", "Sea Wall"]
    lines = [
        {"name": "North Gate A – Sea Wall", "stations": names, "km": list(range(8))},
        {"name": "Spur", "stations": ["b", "North Gate B"], "km": [0, 1]},
    ]
    scenario = cases.scenario([], [{"name": n} for n in (*names, "North Gate B")], lines=lines)
    corridor = find_corridor(scenario.instance.network, "north gate - sea")
    assert [part.km for part in corridor.cut(4)] == [(0, 1, 2), (2, 3, 4), (4, 5, 6, 7)]
    assert corridor.cut(8) == [corridor]


def test_trains_join_leave_reverse_and_come_back():
    trains = [
        cases.on_network("Onto", "08:00", "Gum", "Alder"),
        cases.on_network("Round", "09:00", "Alder", "Damson", via=["Fir"]),
        cases.on_network("Back", "10:00", "Alder", "Birch", via=["Cedar"], reverse=5),
        cases.on_network("Off", "11:00", "Birch", "Gum"),
    ]
    graph = graph_of(cases.network(trains), "Main")
    assert courses(graph) == [
        ("Onto", "from Gum", "BA", ""),
        ("Round", "", "AB", "via Fir"),
        ("Round", "via Fir", "CD", ""),
        ("Back", "", "ABC", ""),
        ("Back", "", "CB", ""),
    ]
    out, back = graph.threads[-2:]
    assert back.points[:2] == [out.points[-1], (out.end + 300, 2)]
    picture = lay_out(graph, Style())
    assert [each.tip for each in having(picture, "joins")] == ["Onto from Gum", "Round via Fir"]
    assert sorted(texts(picture, "beyond")) == ["from Gum", "via Fir", "via Fir"]
    _, at_birch, at_cedar = (
        each.runs[0] for each in having(picture, "branch")
    )  # after the legend's
    assert at_birch[1][1] > at_birch[0][1]
    assert at_cedar[1][1] < at_cedar[0][1]
    assert_legible(picture)


def test_a_conflict_is_marked_where_the_lines_cross_whichever_way_the_corridor_runs():
    scenario = cases.network()
    for corridor, place in (("Branch", 1.5), ("Gum..Alder", 0.5)):
        (mark,) = graph_of(scenario, corridor).marks
        assert (mark.time, mark.place) == (EIGHT + 17 * 60, place)
    assert graph_of(scenario, "Main").marks == ()


def test_the_two_ways_round_a_ring_have_different_names():
    trains = [cases.on_network(n, "08:00", "Birch", n) for n in ("Fir", "Cedar")]
    graph = graph_of(cases.network(trains), "Birch..Fir..Cedar..Birch")
    assert [group.name for group in graph.groups] == ["towards Fir", "towards Cedar"]
    assert [[visit.row for visit in each.visits] for each in graph.threads] == [[0, 1], [3, 2]]


def test_closures_double_track_and_repeats_follow_the_corridor():
    sections = [
        {"from": "Alder", "to": "Birch", "tracks": 2},
        {"from": "Fir", "to": "Gum", "closed": [["08:40", "08:45"]]},
    ]
    data = graph_data(graph_of(cases.network(sections=sections, period=60), "Gum..Alder"))
    assert [section["double"] for section in data["sections"]] == [False, False, True]
    assert (EIGHT + 6000, EIGHT + 6300) in data["sections"][0]["closed"]
    leaving = {train["calls"][0][2] for train in data["trains"] if train["id"] == "Out"}
    assert {EIGHT, EIGHT + 3600} <= leaving


def test_estimated_times_are_marked_on_screen_on_paper_and_on_sheets():
    times = [
        {"at": "Birch", "dep": "08:00"},
        {"at": "Fir", "arr": "08:05", "dep": "08:05", "estimated": True},
        {"at": "Gum", "arr": "08:09"},
    ]
    atlas = Atlas(cases.network([cases.on_network("X", "08:00", "Birch", "Gum", times=times)]))
    graph = atlas.graph(atlas.lines[1])
    assert len(having(lay_out(graph, Style()), "estimated")[-1].runs) == 1
    (page,) = lay_out_pages(graph, 1123, 794, Style(working=True))
    assert texts(page, "figure") == ["00", "~05", "09"]
    assert driver_sheets(atlas)[0].rows[1].cells[:4] == ("5.0", "Fir", "pass", "~08:05")


def test_sheets_keep_two_calls_at_one_station_apart():
    times = [
        {"at": "Alder", "dep": "08:00"},
        {"at": "Birch", "arr": "08:10", "dep": "08:10"},
        {"at": "Fir", "arr": "08:15", "dep": "08:15"},
        {"at": "Birch", "arr": "08:20", "dep": "08:23"},
        {"at": "Cedar", "arr": "08:33"},
    ]
    train = cases.on_network("T", "08:00", "Alder", "Cedar", via=["Fir", "Birch"], times=times)
    atlas = Atlas(cases.network([train]))
    rows = [row.cells for row in driver_sheets(atlas)[0].rows]
    assert [row[0] for row in rows] == ["0.0", "10.0", "15.0", "20.0", "30.0"]
    assert [row[-1] for row in rows] == ["", "", "Reverses.", "Waits 3 min. Reverses.", ""]
    birch, _, _ = station_sheets(atlas, atlas.lines[1])
    assert birch.subtitle == "3 tracks · 2 trains · Main km 10.0, Branch km 0.0"
    assert [row.cells[4] for row in birch.rows] == ["08:10", "08:23"]
    assert [sheet.title for sheet in driver_sheets(atlas, atlas.lines[2])] == ["No trains"]


@pytest.mark.parametrize("seed", range(25))
def test_the_lines_together_show_every_run_and_conflict_and_no_two_stations_share_a_spot(seed):
    scenario = random_network(seed)
    atlas = atlas_of(scenario)
    graphs = [atlas.graph(line) for line in atlas.lines]
    runs = sum(len(thread.visits) - 1 for graph in graphs for thread in graph.threads)
    assert runs == sum(len(journey.legs) for journey in scenario.instance.journeys)
    assert {mark.conflict for graph in graphs for mark in graph.marks} == set(atlas.conflicts)
    assert {bar.wait for graph in graphs for bar in graph.bars} == set(atlas.waits)
    for graph in graphs:
        beneath = Underlay(scenario.instance).on(graph.corridor)
        assert sum(len(each["calls"]) - 1 for each in beneath) == sum(
            len(thread.visits) - 1 for thread in graph.threads
        )
    points, _, is_schematic = lay_out_map(atlas.network)
    assert is_schematic
    assert min(abs(a - b) for a, b in combinations(points, 2)) >= 0.5


@pytest.mark.parametrize("wrong", [{}, {"lat": 0, "lon": 0}, {"lat": 25.4, "lon": 45}])
@pytest.mark.parametrize("where", [0, 4])
def test_a_station_without_true_coordinates_lies_by_its_neighbours(wrong, where):
    stations = [{"name": f"S{n}", "lat": 45, "lon": 25 + n / 10} for n in range(9)]
    true, _, _ = lay_out_map(Scenario.from_dict({"stations": stations}).instance.network)
    assert abs(true[1] - true[0]) == pytest.approx(11.12 * math.cos(math.pi / 4))
    stations[where] = {"name": "Astray", **wrong}
    points, _, is_schematic = lay_out_map(
        Scenario.from_dict({"stations": stations}).instance.network
    )
    assert not is_schematic
    assert points == pytest.approx(true)


def test_names_lose_only_words_that_nearly_all_start_with():
    towns = ["Olbia", "Sassari", "Macomer", "Oristano"]
    assert short_names([f"Stazione di {town}" for town in towns] + ["Loop"]) == [*towns, "Loop"]
    for names in ([f"Halt {n}" for n in range(9)], ["Bad Ems", "Bad Orb", *towns]):
        assert short_names(names) == names


def titles(path):
    return re.findall('class="title".*?>(.*?)<', path.read_text(encoding="utf-8"))


def test_a_picture_has_each_line_of_a_small_network_and_says_which_of_a_large_one(tmp_path):
    path = tmp_path / "graph.svg"
    meetpass.write(cases.network(), path)
    assert titles(path) == ["Main", "Branch"]
    with pytest.warns(UserWarning, match='"Spoke 9", the busiest of 10 lines.*corridor'):
        meetpass.write(cases.star(10), path)
    assert titles(path) == ["Spoke 9"]
    meetpass.write(cases.star(10), path, corridor=["End 1", "End 2"])
    assert titles(path) == ["End 1 – End 2"]


def test_a_pdf_has_the_lines_in_turn_within_a_limit(tmp_path, monkeypatch):
    pypdf = pytest.importorskip("pypdf")
    pytest.importorskip("matplotlib")
    monkeypatch.setattr("meetpass.draw.paper.documents._ENOUGH_PAGES", 2)
    with pytest.warns(UserWarning, match="the busiest 2 of 10 lines"):
        meetpass.write(cases.star(10), tmp_path / "graph.pdf")
    pages = pypdf.PdfReader(tmp_path / "graph.pdf").pages
    assert [page.extract_text()[:7] for page in pages] == ["Spoke 9", "Spoke 0"]


def test_the_command_draws_a_corridor_and_refuses_a_wrong_one_before_it_solves(tmp_path):
    source, path = tmp_path / "network.json", tmp_path / "graph.svg"
    meetpass.write(cases.network(), source)
    status, out, err = run("solve", source, "-o", path, "--corridor", "Mian")
    assert (status, out) == (2, "")
    assert '--corridor "Alder..Damson"' in " ".join(err.split())
    assert run("solve", source, "-o", path, "--corridor", "gum..alder").status == 0
    assert titles(path) == ["Gum – Alder"]
