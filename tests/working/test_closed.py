"""Closed stations and tracks."""

import pytest

import meetpass
from tests.networks.cases import found, network, solved, train

LUNCH = [["08:05", "08:30"]]
STATION = {"C": {"tracks": 2, "closed": LUNCH}}
TRACK = {"C": {"tracks": [{"name": "1", "stop": False}, {"name": "2", "closed": LUNCH}]}}


def test_no_train_passes_a_closed_station():
    assert found(train("1", "BD"), stations=STATION) == [("closure", "1", "C", 300)]
    wait = "1 at B for the closure of C from 08:05 to 08:30"
    assert solved(train("1", "BD"), stations=STATION) == (20, [wait])


def test_no_vehicle_turns_in_a_closure():
    trains = train("1", "BC", "07:50"), train("2", "CB", "08:40", after="1")
    assert [each[:3] for each in found(*trains, stations=STATION)] == [("closure", "1", "C")]
    assert solved(*trains, stations=STATION)[0] == 30


def test_a_closed_track_leaves_the_others_open():
    assert solved(train("1", "BD"), stations=TRACK)[0] == 0
    stopper, wait = train("1", "BD", stops=["C"]), "the closure of track 2 at C from 08:05 to 08:30"
    assert found(stopper, stations=TRACK) == [("closure", "1", "C", 300)]
    assert solved(stopper, stations=TRACK) == (20, [f"1 at B for {wait}"])


@pytest.mark.parametrize("ready", ["07:55", "08:20"])
def test_reuse_does_not_apply(ready):
    assert solved(train("1", "BD", ready, stops=["C"]), stations=TRACK)[0] == 0


def test_a_closure_shorter_than_reuse_is_kept():
    document = network(train("1", "BD", stops=["C"]), stations=TRACK, rules={"reuse": 40})
    assert meetpass.solve(document, workers=1, work=10_000).value == 20


@pytest.mark.parametrize(("stations", "name"), [(STATION, "C"), (TRACK, "track 2 at C")])
def test_it_is_named_where_it_shuts_a_train_out(stations, name):
    document = network(train("1", "BC", not_after="08:20"), stations=stations)
    with pytest.raises(meetpass.NoTimetableError, match=f"- {name} is closed from 08:05 to 08:30"):
        meetpass.solve(document)
    plan = meetpass.solve(network(train("1", "BC", "10:00"), stations=stations))
    answer = meetpass.insert(plan, like="1", depart=("08:00", "08:10"))
    assert f"the closure of {name} from 08:05 to 08:30" in str(answer.to_dict())


@pytest.mark.parametrize("stations", [STATION, TRACK])
def test_a_replan_puts_it_back_for_a_train_that_is_there(stations):
    stopper = train("1", "BD", "07:50", stops=[{"at": "C", "dwell": 3}])
    plan = meetpass.solve(network(stopper, stations=stations))
    answer = meetpass.replan(plan, now="08:01", late={("1", "C"): 10})
    assert any("cannot close at 08:05" in warning for warning in answer.warnings)
    assert meetpass.check(answer.timetable).ok


def test_it_comes_back_in_every_period():
    plan = meetpass.solve(network(train("1", "BD", "06:00"), stations=STATION, period=60))
    assert plan.value == 20
    day = meetpass.expand(plan, "06:00", "08:00").to_dict()
    assert ["07:05", "07:30"] in next(s for s in day["stations"] if s["name"] == "C")["closed"]


def test_a_closure_that_ends_before_it_starts_is_refused():
    with pytest.raises(meetpass.InputError, match='station "C", closed: 08:00 is not after 09:00'):
        meetpass.check(network(stations={"C": {"closed": [["09:00", "08:00"]]}}))
