"""What the keys of a network mean, and what is said where they are wrong."""

import pytest

import meetpass
from meetpass import InputError, Scenario
from tests.generate_networks import random_network
from tests.networks.cases import network, train

RING = {"North": "ABC", "South": "CDA"}


def resolved(*trains, **keys):
    return Scenario.from_dict(network(*trains, **keys)).instance


def way(instance):
    return "".join(instance.network.stations[c.station].name for c in instance.journeys[0].calls)


def with_km(document, *posts):
    lines = [
        line | {"km": km} if km else line for line, km in zip(document["lines"], posts, strict=True)
    ]
    return Scenario.from_dict(document | {"lines": lines}).instance


def test_tracks_default_by_the_number_of_neighbours():
    stations = resolved(
        stations={"B": {}, "C": {"tracks": "any"}, "G": {"tracks": 2}}
    ).network.stations
    assert {s.name: len(s.tracks) for s in stations} == dict(A=0, B=1, C=0, D=0, F=1, G=2)  # noqa: C408


def test_a_train_reverses_where_it_leaves_by_the_end_that_it_came_in_by():
    def stand_at_b(origin, **keys):
        journey = resolved(train("T", origin + "G", reverse=4, **keys)).journeys[0]
        return journey.calls[1].booked, journey.calls[1].dwell, journey.unhindered - journey.ready

    assert stand_at_b("A") == (False, 0, 1800)
    assert stand_at_b("C") == (True, 240, 2040)
    assert stand_at_b("C", stops=[{"at": "B", "dwell": 1}]) == (True, 240, 2040)
    assert stand_at_b("C", stops=[{"at": "B", "dwell": 6}]) == (True, 360, 2160)


def test_ends_say_outright_who_reverses():
    stations = {"B": {"ends": [["A", "F"], ["C"]]}}
    assert resolved(train("T", "AG"), stations=stations).journeys[0].calls[1].booked
    assert not resolved(train("T", "CG"), stations=stations).journeys[0].calls[1].booked


def test_the_way_is_shortest_by_km_only_if_every_line_has_them():
    document = network(train("T", "AB"), lines=RING)
    assert way(with_km(document, [0, 50, 51], [0, 1, 2])) == "ADCB"
    assert way(with_km(document, [0, 50, 51], None)) == "AB"


def test_ways_tie_as_their_km_are_typed():
    with pytest.raises(InputError, match="equally short"):
        with_km(network(train("T", "AC"), lines=RING), [0, 0.1, 0.3], [0.1, 0.2, 0.4])


def test_a_section_of_no_length_is_no_tie():
    assert way(with_km(network(train("T", "AD")), [0, 5, 5, 9], [0, 0, 0])) == "ABCD"


def test_a_way_may_return_and_stops_at_each_call_between_its_ends():
    plain = {"stations": [{"name": name} for name in "ABC"]}
    trip = {"id": "T", "from": "B", "via": ["A", "C"], "to": "B", "run": [1, 2, 3, 4]}
    instance = Scenario.from_dict(
        plain | {"trains": [trip | {"stops": [{"at": "B", "dwell": 2}]}]}
    ).instance
    assert way(instance) == "BABCB"
    assert [call.dwell for call in instance.journeys[0].calls] == [0, 0, 120, 0, 0]


def test_a_line_that_run_back_leaves_out_takes_run():
    runs = {"run": {"Main": [1, 2, 3], "Branch": [4, 5]}, "run_back": {"Branch": [6, 7]}}
    assert resolved(train("T", "GA"), classes={"any": runs}).journeys[0].runs == (420, 360, 60)


def test_a_connection_between_services_joins_their_trains_in_turn():
    hourly = {"repeat": {"every": 60, "until": "09:30"}}
    document = network(
        train("M", "AB", **hourly),
        train("S", "BG", "08:15", **hourly),
        connections=[{"at": "B", "from": "M", "to": "S", "min": 3}],
    )
    pairs = [(c.from_, c.to) for c in Scenario.from_dict(document).connections]
    assert pairs == [("M-0800", "S-0815"), ("M-0900", "S-0915")]


def test_a_fault_in_a_service_has_the_path_of_the_entry_that_was_written():
    hourly = {"repeat": {"every": 60, "until": "12:00"}}
    with pytest.raises(InputError) as caught:
        resolved(train("M", "AB", **hourly), train("S", "BZ"))
    assert caught.value.path == ("trains", 1, "to")


def connected(feeder, onward, **keys):
    connections = [{"at": "B", "from": "M", "to": "S"} | keys]
    return network(train("M", feeder), train("S", onward), connections=connections)


@pytest.mark.parametrize(
    ("document", "path", "words"),
    [
        (network(train("T", "AC"), lines=RING), ("trains", 0), "A – B – C|A – D – C|`via`"),
        (network(train("T", "AG"), lines={"1": "AB", "2": "FG"}), ("trains", 0), "no line leads"),
        (network(train("T", "AZG")), ("trains", 0, "via"), 'no station "Z"'),
        (network(lines={"1": "ABA"}), ("lines", 0, "stations", 2), '"A" is listed twice|two lines'),
        (network(lines={"1": "ABC", "2": "CB"}), ("lines", 1, "stations", 1), 'on line "1" too'),
        (network(lines={"1": "AB", "2": "B"}), ("lines", 1, "stations"), "at least two"),
        (network() | {"lines": network()["lines"][:1]}, ("stations", 4), '"F"|on no line'),
        (
            network() | {"lines": [{"name": "1", "stations": [*"ABCDFG"], "km": [0, 1]}]},
            ("lines", 0, "km"),
            "2 distances for 6 stations",
        ),
        (
            network(stations={"B": {"ends": [["A"], ["C"]]}}),
            ("stations", 1, "ends"),
            '"F" is missing',
        ),
        (
            network(stations={"C": {"ends": [["A"], ["D"]]}}),
            ("stations", 2, "ends"),
            "not a neighbour",
        ),
        (network(stations={"C": {"ends": [["B", "D"]]}}), ("stations", 2, "ends", 1), "two lists"),
        (network(stations={"C": {"tracks": "many"}}), ("stations", 2, "tracks"), '"any"'),
        (network(sections=[{"from": "C", "to": "F"}]), ("sections", 0), "not neighbours"),
        (network(classes={"any": {"run": [1, 2, 3]}}), ("classes", "any", "run"), "2 lines|Main"),
        (
            network(classes={"any": {"run": {"Mian": [1]}}}),
            ("classes", "any", "run"),
            'mean "Main"',
        ),
        (
            network(train("T", "AG"), classes={"any": {"run": {"Main": [1, 2, 3]}}}),
            ("trains", 0),
            'no running times on line "Branch"',
        ),
        (network(train("T", "AG", speed=50)), ("trains", 0), 'line "Main" has no `km`'),
        (
            network(train("T", "CG", length=500), stations={"B": {"length": 300}}),
            ("trains", 0),
            'cannot reverse at "B"|500 m',
        ),
        (connected("AD", "BG"), ("connections", 0, "from"), '"M" does not stop at "B"'),
        (connected("BD", "BG"), ("connections", 0, "from"), "never arrives"),
        (connected("AB", "GB"), ("connections", 0, "to"), "never leaves"),
        (connected("AB", "CD"), ("connections", 0, "to"), "does not go through"),
        (connected("AB", "BAG"), ("connections", 0, "to"), "more than once"),
        (connected("AB", "BG", min=5, max=2), ("connections", 0, "max"), "less than its `min`"),
        (connected("AB", "BG", to="X"), ("connections", 0, "to"), 'no train "X"'),
    ],
)
def test_an_error_names_its_place_and_cause(document, path, words):
    with pytest.raises(InputError) as caught:
        Scenario.from_dict(document)
    assert caught.value.path == path
    assert [word for word in words.split("|") if word not in str(caught.value)] == []


def test_a_line_is_written_with_none_of_the_keys_of_a_network():
    document = meetpass.example("valley").to_dict()
    assert not {"lines", "connections", "junction"} & {*document, *document["rules"]}


@pytest.mark.parametrize("seed", range(10))
def test_a_network_is_written_as_it_was_read(seed):
    scenario = random_network(seed)
    assert Scenario.from_dict(scenario.to_dict()) == scenario
