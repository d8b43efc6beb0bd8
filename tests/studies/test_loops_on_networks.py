from dataclasses import replace

import pytest

import meetpass
from meetpass import InputError, Scenario
from meetpass.studies.loops import study
from meetpass.studies.loops.works import Work, build
from tests import oracle
from tests.generate_networks import random_network
from tests.studies.test_loops import edited, ranking

# Unhindered, the two trains would pass each other at the junction J, which has one track.
FORK = {
    "rules": {"crossing": 0, "clearance": 0, "junction": 0},
    "stations": [{"name": name} for name in ("Alder", "Birch", "J", "Cedar", "Fir", "Gum")],
    "lines": [
        {"name": "Main", "stations": ["Alder", "Birch", "J", "Cedar"], "km": [0, 10, 20, 30]},
        {"name": "Branch", "stations": ["J", "Fir", "Gum"], "km": [0, 10, 20]},
    ],
    "classes": {"c": {"run": {"Main": [10, 10, 10], "Branch": [10, 10]}}},
    "trains": [
        {"id": "1", "class": "c", "from": "Alder", "to": "Gum", "ready": "08:00"},
        {"id": "2", "class": "c", "from": "Gum", "to": "Alder", "ready": "08:00"},
    ],
}


def values(answer):
    return {str(each): each.value for each in answer.options}


def test_every_halt_of_every_line_is_a_site_and_so_is_a_junction():
    assert values(ranking(FORK)) == {"loop at J": 0, "loop at Birch": 20, "loop at Fir": 20}
    assert set(values(ranking(FORK, corridor="branch"))) == {"loop at J", "loop at Fir"}


def test_a_km_is_on_a_line():
    answer = ranking(FORK, at=["branch km 2.5", 25, "Main km 10"])
    assert values(answer) == {
        "loop at Branch km 2.5": 5,
        "loop at Birch": 20,
        "loop at Main km 25": 40,
    }
    built = answer.options[0].scenario()
    assert built.lines[1].km == (0, 2.5, 10, 20)
    assert built.classes["c"].run == {"Main": (600, 600, 600), "Branch": (150, 450, 600)}
    assert values(ranking(FORK, at=2.5, corridor="Branch")) == {"loop at Branch km 2.5": 5}
    with pytest.raises(InputError, match="is on 2 lines") as caught:
        ranking(FORK, at=2.5)
    assert [each.option.value for each in caught.value.choices] == ["Main km 2.5", "Branch km 2.5"]
    with pytest.raises(InputError, match='on line "Branch"'):
        ranking(FORK, at="Branch km 25")


def test_double_track_follows_the_way_between_two_stations():
    (option,) = ranking(FORK, at=["fir..birch", "Birch..Fir"]).options
    doubled = [each.name for each in option.scenario().instance.network.sections if each.double]
    assert (str(option), doubled) == ("double Birch – Fir", ["Birch – J", "J – Fir"])


def test_a_new_loop_on_a_section_that_is_doubled_has_double_track_each_side():
    (option,) = ranking(FORK, at=["Main km 15", "Birch..J"], add=2).options
    doubled = [each.name for each in option.scenario().instance.network.sections if each.double]
    assert doubled == ["Birch – Main km 15", "Main km 15 – J"]


def test_a_new_station_changes_no_way_and_no_unhindered_arrival():
    built = 0
    for seed in range(50):
        scenario = random_network(seed)
        if (line := scenario.lines[seed % len(scenario.lines)]).km is None:
            continue
        a, b = line.km[:2]
        works = [
            Work("loop", f"N{n}", round(a + (b - a) * n / 3, 3), line=line.name) for n in (2, 1)
        ]
        try:
            changed = Scenario.from_dict(build(scenario, works).to_dict()).instance
        except InputError as error:
            assert "too short to split" in str(error)  # noqa: PT017
            continue
        built += 1
        for old, new in zip(scenario.instance.journeys, changed.journeys, strict=True):
            stops = [(changed.network.stations[c.station].name, c.booked) for c in new.calls]
            assert [each for each in stops if each not in (("N1", False), ("N2", False))] == [
                (scenario.stations[call.station].name, call.booked) for call in old.calls
            ]
            assert new.unhindered == old.unhindered
    assert built > 20


def test_a_new_station_keeps_the_way_that_had_the_fewest_sections():
    ring = {
        "stations": [{"name": name} for name in "ABC"],
        "lines": [
            {"name": "Short", "stations": ["A", "B"], "km": [0, 10]},
            {"name": "Long", "stations": ["A", "C", "B"]},
        ],
        "trains": [{"id": "1", "from": "A", "to": "B", "run": [10]}],
    }
    (train,) = ranking(ring, at=4).options[0].scenario().trains
    assert (train.via, train.run) == (("Short km 4",), (240, 360))


@pytest.mark.parametrize("seed", [0, 1, 2, 3])
def test_every_value_is_the_optimum_of_the_edited_file(seed):
    scenario = random_network(seed, trains=3, fixed=False)
    trains = tuple(replace(train, not_after=None) for train in scenario.trains)
    scenario = replace(scenario, trains=trains, connections=())
    for option in ranking(scenario, build=["loop", "lengthen", "double"]).options:
        assert option.value == pytest.approx(float(oracle.optimum(edited(scenario, option)).value))


def test_the_sites_of_a_large_network_are_bounded(monkeypatch):
    monkeypatch.setattr(study, "MOST_SITES", 1)
    shuttle = [
        {"id": n, "class": "c", "from": "J", "to": "Gum", "ready": f"{n}:00"} for n in (9, 10)
    ]
    answer = ranking(FORK | {"trains": FORK["trains"] + shuttle}, build=["loop", "double"])
    assert set(values(answer)) == {"loop at J", "double J – Fir"}
    assert answer.notes[0].startswith("Of 3 halts, only the 1 on the busiest single track")
    assert not ranking(FORK, corridor="Main").notes


def test_a_study_resumes_only_on_the_same_network_and_works(monkeypatch):
    studies = []

    class Recording(study.Batch):
        def __init__(self, key, venue):
            super().__init__(key, venue)
            studies.append(self._journal.path)

    monkeypatch.setattr(study, "Batch", Recording)
    first, second = FORK["trains"]
    feeder = first | {"to": "J"}
    joined = {"trains": [feeder, second | {"stops": ["J"]}]}
    for changes, at in [
        ({}, "Main km 5"),
        ({}, "Branch km 5"),
        ({"rules": FORK["rules"] | {"junction": 1}}, "Main km 5"),
        ({"trains": [first | {"via": ["Cedar"]}, second]}, "Main km 5"),
        (joined, "Main km 5"),
        (joined | {"connections": [{"at": "J", "from": "1", "to": "2"}]}, "Main km 5"),
        ({}, "Main km 5"),
    ]:
        ranking(FORK | changes, at=at)
    assert len(set(studies)) == 6
    assert studies[0] == studies[-1]


def test_the_example_gains_what_a_solve_of_the_best_option_does():
    answer = ranking(meetpass.example("network"), at=["Cross..Ford", "Main km 22"])
    best = answer.options[0]
    assert best.saving > 0
    assert meetpass.solve(best.scenario(), workers=1).value == best.value
