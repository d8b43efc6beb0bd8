"""The search for tracks where the times name none."""

import random
from itertools import combinations, product

import pytest

from meetpass.checker import allocation, check_timetable
from tests.checker.cases import found, line, messages, train

# Trains share B without meeting on the way: no headway, and double track.
OPEN = {"ab": {"tracks": 2}, "bc": {"tracks": 2}}


def visit(id_, comes, goes, allowed=None, **keys):
    """A stop at B on one of the ``allowed`` tracks, such as "12"."""
    stop = {"at": "B", "tracks": allowed and list(allowed)}
    return train(id_, "ABC", comes, stand=goes - comes, stops=[stop], **keys)


def crowds(*trains, count=2):
    return [set(c[1].split()) for c in found(*trains, b={"tracks": count}, **OPEN)]


def test_early_choice_is_undone_for_a_train_far_ahead():
    chain = [visit(f"T{n}", 200 * n, 200 * n + 200) for n in range(400)]
    for track in "12":
        assert crowds(*chain, visit("Last", 80_000, 80_100, track)) == []


def test_crowd_that_is_never_there_at_once():
    trains = visit("Long", 0, 900), visit("X", 100, 200, "1"), visit("Y", 500, 600, "2")
    assert crowds(*trains, visit("Bystander", 350, 360)) == [{"Long", "X", "Y"}]


def test_crowd_lists_only_the_trains_that_compete():
    trains = [visit(name, 0, 100, "12") for name in "XYZ"]
    (message,) = messages(visit("Bystander", 0, 100, "34"), *trains, b={"tracks": 4}, **OPEN)
    assert message == (
        "X, Y and Z each need a track at B, but they may use only 2 of its 4 tracks: "
        "Z comes at 08:10, and none is free until 08:12:40."
    )


def test_named_tracks_are_kept_and_the_rest_found():
    named = visit("X", 50, 100, tracks={"B": "1"})
    assert crowds(visit("Y", 0, 100), named) == []
    assert crowds(visit("Y", 0, 100, tracks={"B": "1"}), named) == [{"X", "Y"}]


FIXED_CROWD = (
    visit("F1", 0, 2000, fixed=True),
    visit("F2", 10, 100, fixed=True),
    visit("F3", 50, 1000, fixed=True),
)


def test_free_train_is_not_hidden_behind_a_fixed_crowd():
    assert crowds(*FIXED_CROWD, visit("X", 500, 510)) == [{"F1", "F2", "F3"}, {"F1", "F3", "X"}]


def test_free_train_is_not_blamed_for_a_fixed_crowd():
    assert crowds(*FIXED_CROWD, visit("X", 1060, 1100)) == [{"F1", "F2", "F3"}]
    assert crowds(visit("X", -500, -50), *FIXED_CROWD) == [{"F1", "F2", "F3"}]


def test_free_train_is_blamed_for_leaving_fixed_ones_no_room():
    assert crowds(visit("X", -500, 0), *FIXED_CROWD[:2]) == [{"X", "F1", "F2"}]


def test_search_that_gives_up_says_so(monkeypatch):
    monkeypatch.setattr(allocation, "SEARCH_STEPS", 0)
    monkeypatch.setattr(allocation, "STEPS_PER_STAY", 0)
    (message,) = messages(visit("X", 0, 100), visit("Y", 50, 100, "1"), **OPEN)
    assert "gave up" in message


def test_busy_yard_of_unequal_tracks():
    draw, trains = random.Random(1), []
    for track in range(12):
        time = 0
        for n in range(40):
            comes = time + draw.randrange(60, 600)
            time = comes + draw.randrange(1, 1500)
            length = draw.randint(max(0, track - 3), track)
            trains.append(visit(f"T{track}.{n}", comes, time, length=length))
    yard = {"tracks": [{"name": str(track), "length": track} for track in range(12)]}
    assert found(*trains, b=yard, **OPEN) == []


def can_part(stays):
    close = [
        (i, j)
        for (i, a), (j, b) in combinations(enumerate(stays), 2)
        if a[0] < b[1] + 60 and b[0] < a[1] + 60
    ]
    choices = product(*(allowed for _, _, allowed in stays))
    return any(all(tracks[i] != tracks[j] for i, j in close) for tracks in choices)


@pytest.mark.parametrize("block", range(4))
def test_agrees_with_trying_every_assignment(block):
    for seed in range(100 * block, 100 * block + 100):
        draw, stays = random.Random(seed), {}
        for n in range(draw.randint(3, 8)):
            comes, allowed = (
                draw.randrange(0, 1500, 20),
                draw.sample("123", draw.choice([1, 2, 2, 3])),
            )
            stays[f"T{n}"] = (comes, comes + draw.choice([0, 100, 200, 900]), allowed)
        trains = [visit(id_, *stay, fixed=draw.random() < 0.3) for id_, stay in stays.items()]
        report = check_timetable(line(*trains, b={"tracks": 3}, **OPEN).instance)
        assert report.ok == can_part(list(stays.values())), seed
        for conflict in report.conflicts:
            assert not can_part([stays[id_] for id_ in conflict.trains]), seed
