"""A network is searched and proved in parts that do not meet."""

import pytest

import meetpass
from tests.networks.cases import network, train


def star(lines, **keys):
    """Lines of one loop from a hub X. On each, two trains each way want to leave at 08:00."""
    ways = [f"X{chr(0x100 + 2 * n)}{chr(0x101 + 2 * n)}" for n in range(lines)]
    trains = [
        train(f"{way}{number}", way[0] + way[2] if number % 2 else way[2] + way[0])
        for way in ways
        for number in range(4)
    ]
    stations = {"X": {"tracks": "any"}} | {way[1]: {"tracks": 2} for way in ways}
    own = {way: way for way in ways}
    return network(*trains, lines=own, stations=stations, rules={"headway": 3}, **keys)


@pytest.mark.parametrize(("objective", "times"), [("delay", 30), ("makespan", 1)])
def test_lines_that_do_not_meet_cost_what_each_does_alone(objective, times):
    one = meetpass.solve(star(1), objective=objective)
    many = meetpass.solve(star(30), objective=objective, work=200_000, workers=1)
    assert (many.value, many.status) == (times * one.value, "optimal")


def test_a_timetable_with_one_train_out_of_place_is_mended_and_not_begun_again():
    solved = meetpass.solve(star(30), work=200_000, workers=1)
    document, first = solved.to_dict(), []
    del document["trains"][0]["times"]
    meetpass.solve(document, work=1, workers=1, on_progress=first.append)
    assert first[0].value == solved.value
