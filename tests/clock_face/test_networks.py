from dataclasses import replace

import pytest

import meetpass
from tests.generate_networks import random_network

PATTERN = {
    "period": 60,
    "stations": [{"name": "A"}, {"name": "J", "tracks": 3}, {"name": "B"}, {"name": "X"}],
    "lines": [{"name": "M", "stations": ["A", "J", "B"]}, {"name": "N", "stations": ["J", "X"]}],
    "classes": {"c": {"run": {"M": [15, 10], "N": [8]}, "stops": ["J"], "reverse": 2}},
    "connections": [{"at": "J", "from": "M", "to": "N", "min": 3, "max": 10}],
    "trains": [
        {"id": "M", "class": "c", "from": "A", "to": "B", "ready": "06:50"},
        {"id": "N", "class": "c", "from": "J", "via": ["X"], "to": "J", "ready": "07:05"},
    ],
}


def test_a_connection_joins_the_copies_with_the_same_shift():
    day = meetpass.expand(meetpass.solve(PATTERN), "08:00", "11:00")
    # N-0808 has no feeder in these hours, and M-1050 no onward train.
    assert [(each.from_, each.to, each.min, each.max) for each in day.connections] == [
        ("M-0850", "N-0908", 180, 600),
        ("M-0950", "N-1008", 180, 600),
    ]
    assert [timing.at for timing in day.trains[0].times] == ["J", "X", "J"]
    assert meetpass.check(day).ok


def test_a_pattern_without_times_keeps_its_connections():
    day = meetpass.solve(meetpass.expand(PATTERN, "06:00", "08:00"))
    assert day.value == 3  # N-0705 waits for M-0650


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 6, 7, 8])
def test_the_day_of_a_generated_pattern_passes_the_checker(seed):
    network = random_network(seed, trains=3, fixed=False)
    sections = tuple(replace(each, one_track=()) for each in network.sections)
    trains = tuple(replace(each, not_after=None) for each in network.trains)
    connections = tuple(replace(each, max=None) for each in network.connections[:1])
    pattern = replace(
        network, period=4 * 3600, sections=sections, trains=trains, connections=connections
    )
    day = meetpass.expand(meetpass.solve(pattern, work=500, workers=1), "04:00", "16:00")
    assert (len(day.trains), len(day.connections)) == (9, 3 * len(connections))
    assert meetpass.check(day).ok
