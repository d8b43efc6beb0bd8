import random
from dataclasses import replace

import pytest

import meetpass
from meetpass import InputError, Scenario
from meetpass.document.scenario import with_wishes
from meetpass.rules import book
from meetpass.rules.claims import Claim, Resource, Rule, Sharing, arrival, departure
from meetpass.solver.verdict import own_conflicts
from tests.generate_networks import random_network
from tests.studies.test_capacity import TEXTBOOK, compress_by_checking, periods

# A --- B --- J --- C --- D, and a branch J --- X --- Y. The junction J has one track.
FORK = {
    "rules": {"crossing": 1, "clearance": 1, "junction": 0},
    "stations": [{"name": name} for name in "ADJY"] + [{"name": n, "tracks": 2} for n in "BCX"],
    "lines": [
        {"name": "Main", "stations": list("ABJCD")},
        {"name": "Branch", "stations": list("JXY")},
    ],
    "classes": {"c": {"run": {"Main": [5, 4, 6, 5], "Branch": [12, 7]}}},
}


def train(name, start, end, ready, **keys):
    return {"id": name, "class": "c", "from": start, "to": end, "ready": ready, **keys}


def minutes(stretches):
    return {"".join(each.between): each.period / 60 for each in stretches}


def test_a_branch_from_open_line_is_measured_from_the_loop_before_it():
    main, branch = periods(FORK).lines
    assert minutes(main.stretches) == {"AB": 12, "BC": 22, "CD": 12}  # both runs, and 1 at each end
    assert minutes(branch.stretches) == {"BX": 34, "XY": 16}
    assert (branch.name, branch.ruling.between) == ("Branch", ("B", "X"))


def test_the_answer_is_of_the_busiest_line_or_of_the_corridor():
    shuttle = FORK | {"trains": [train("1", "X", "Y", "06:00")]}
    answer = periods(shuttle)
    assert (answer.corridor, answer.ruling_section, len(answer.lines)) == ("Branch", ("B", "X"), 2)
    assert periods(shuttle, corridor="main").pairs_a_day == 1440 // 22
    way = periods(shuttle, corridor="a..y")
    assert minutes(way.stretches) == {"AB": 12, "BX": 34, "XY": 16}
    assert [each.trains for each in way.occupancy] == [0, 0, 1]
    assert periods(TEXTBOOK).corridor is None


def test_a_corridor_that_reverses_counts_the_stand():
    classes = {"c": FORK["classes"]["c"] | {"reverse": 5}}
    answer = periods(FORK | {"classes": classes}, corridor=["D", "Y"])
    assert minutes(answer.stretches)["CX"] == 2 * (6 + 5 + 12) + 2


def test_a_class_without_times_on_a_line_is_left_out_there():
    scenario = FORK | {"classes": FORK["classes"] | {"fast": {"run": {"Main": [2, 2, 2, 2]}}}}
    answer = periods(scenario, class_="fast")
    assert [line.ruling and line.ruling.period for line in answer.lines] == [600, None]
    assert answer.notes == (
        'There is no period for "Branch": class "fast" lacks running times there.',
    )
    with pytest.raises(InputError, match='"fast": no train has a running time for J – X'):
        periods(scenario, class_="fast", corridor="Branch")


def test_each_line_counts_in_its_own_slowest_class():
    scenario = FORK | {"classes": FORK["classes"] | {"ore": {"run": {"Main": [9, 9, 9, 9]}}}}
    assert [line.class_ for line in periods(scenario).lines] == ["ore", "c"]


def test_trains_that_join_and_leave_count_on_a_stretch():
    trains = [train("1", "B", "X", "06:00"), train("2", "C", "B", "07:00")]
    answer = periods(FORK | {"trains": trains})
    found = {"".join(each.between): (each.trains, each.occupied / 60) for each in answer.occupancy}
    # 1 takes 4 to J, which 2 passes 1 later. That takes 4 to B, and 1 leaves again 1 later.
    assert found["BC"] == (2, 10)
    assert found["BX"] == (2, 10)
    assert found["CD"] == (0, 0)


@pytest.mark.parametrize("seed", range(6))
def test_occupancy_through_a_junction_is_what_the_checker_allows(seed):
    draw = random.Random(seed)
    ends = [("B", "C"), ("C", "B"), ("B", "X"), ("X", "B")]
    # The first is on the whole stretch, so that no later train can pass its copy.
    ways = [ends[0], *(draw.choice(ends[:2] if n % 2 else ends) for n in range(4))]
    scenario = {
        "rules": {"clearance": 2, "headway": 2, "reuse": 1, "junction": 1 + seed, "crossing": 0},
        "stations": [{"name": name} for name in "BJCX"],
        "lines": [{"name": "M", "stations": list("BJC")}, {"name": "N", "stations": list("JX")}],
        "classes": {"c": {"run": {"M": [draw.randint(2, 6), 1], "N": [1]}}},
        "trains": [train(str(n), *way, f"{6 + n}:00") for n, way in enumerate(ways)],
    }
    timetable = with_wishes(Scenario.from_dict(scenario))
    assert periods(timetable).lines[0].occupancy[0].occupied == compress_by_checking(timetable)


def test_a_vehicle_that_goes_on_from_a_halt_as_another_train_keeps_its_order():
    trains = [
        {"id": "2", "from": "B", "to": "C", "run": [4], "after": "1"},
        {"id": "0", "from": "C", "to": "A", "run": [4, 6], "ready": "05:00"},
        {"id": "1", "from": "A", "to": "B", "run": [6], "ready": "06:00"},
    ]
    stations = [{"name": name} for name in "ABC"]
    answer = periods({"rules": {"clearance": 1}, "stations": stations, "trains": trains})
    assert answer.occupancy[0].occupied == 22 * 60


class Token(Rule):
    """A made-up rule: one train at a time on each section, and ten minutes between them."""

    name = "token"

    def __init__(self, network):
        super().__init__(network)
        sections = range(len(network.sections))
        self.resources = [Resource(self, Sharing.ALONE, None, (each,)) for each in sections]

    def claims(self, way):
        for k, leg in enumerate(way):
            yield Claim(self.resources[leg.section], departure(k), arrival(k + 1), 600)


def test_a_new_rule_counts_without_an_edit(monkeypatch):
    timetable = meetpass.solve(FORK | {"trains": [train("1", "A", "B", "06:00")]})
    monkeypatch.setattr(book, "RULES", (*book.RULES, Token))
    answer = periods(timetable)
    assert answer.stretches[0].period == 2 * (5 + 10) * 60
    assert answer.occupancy[0].occupied == (5 + 10) * 60


@pytest.mark.parametrize("seed", range(12))
def test_further_trains_run_along_the_corridor_and_keep_the_rules(seed):
    scenario = random_network(seed)
    try:
        before = meetpass.solve(scenario, work=500, workers=1)
    except meetpass.NoTimetableError:
        assert "no timetable" in meetpass.capacity(scenario, further=False).notes[-1]
        return
    line = scenario.lines[seed % len(scenario.lines)]
    answer = meetpass.capacity(before, corridor=line.name, window=("06:00", "07:10"))
    full, own = Scenario.from_dict(answer.timetable.to_dict()), len(before.trains)
    assert full.trains[:own] == before.trains
    assert len(full.trains) == own + 2 * (answer.further_pairs or 0)
    assert not own_conflicts(full.instance)
    for n, each in enumerate(full.trains[own:]):
        assert tuple(timing.at for timing in each.times) == line.stations[:: (1, -1)[n % 2]]


def test_no_further_train_can_take_a_section_that_is_longer_than_the_way_round():
    ring = {
        "stations": [{"name": name, "tracks": 2} for name in "ABC"],
        "lines": [
            {"name": "Long", "stations": ["A", "B"], "km": [0, 10]},
            {"name": "Short", "stations": ["A", "C", "B"], "km": [0, 2, 4]},
        ],
        "classes": {"c": {"speed": 60}},
    }
    answer = meetpass.capacity(ring, corridor="Long")
    assert (answer.period, answer.further_pairs) == (21 * 60, None)
    assert "shortest way" in answer.notes[0]


def test_periods_do_not_depend_on_the_end_that_a_corridor_starts_from():
    for seed in range(20):
        network = replace(random_network(seed), trains=(), connections=())
        stations = network.lines[0].stations[:2]
        out, back = (periods(network, corridor=way).stretches for way in (stations, stations[::-1]))
        assert [each.periods for each in out] == [each.periods for each in back[::-1]]
