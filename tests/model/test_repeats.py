import re

import pytest

from meetpass.document.scenario import Scenario
from meetpass.model.errors import InputError

HOURLY = {"every": 60, "until": "08:00"}
OUT = {"id": "L", "from": "A", "to": "C", "run": [10, 10], "ready": "06:00", "repeat": HOURLY}
BACK = {"id": "R", "from": "C", "to": "A", "run": [10, 10], "after": "L"}


def trains_of(*trains):
    stations = [{"name": "A"}, {"name": "B", "tracks": 2}, {"name": "C"}]
    return Scenario.from_dict({"stations": stations, "trains": trains}).to_dict()["trains"]


def test_hourly_from_6_to_22_except_14_is_16_trains():
    trains = trains_of(OUT | {"repeat": {"every": 60, "until": "22:00", "except": ["14:00"]}})
    assert [train["id"] for train in trains] == [f"L-{h:02}00" for h in range(6, 23) if h != 14]
    assert trains_of(*trains) == trains


def test_every_clock_time_moves_with_the_train():
    stops = [{"at": "B", "not_before": "06:12"}]
    last = trains_of(OUT | {"due": "06:30", "not_after": "07:00", "stops": stops})[-1]
    assert (last["ready"], last["due"], last["not_after"]) == ("08:00", "08:30", "09:00")
    assert last["stops"] == [{"at": "B", "not_before": "08:12"}]


def test_numbers_count_up_and_leave_a_gap_for_a_train_left_out():
    repeat = HOURLY | {"except": ["07:00"], "number_step": 2}
    trains = trains_of(
        OUT | {"id": "R 099a", "repeat": repeat}, BACK | {"id": 2, "after": "R 099a"}
    )
    assert [train["id"] for train in trains] == ["R 099a", "R 103a", "2", "6"]


def test_a_return_working_repeats_with_its_service():
    trains = trains_of(BACK, OUT)
    assert [(train["id"], train["after"]) for train in trains[:2]] == [
        ("R-0600", "L-0600"),
        ("R-0700", "L-0700"),
    ]


def test_one_vehicle_shuttles():
    trains = trains_of(OUT | {"after": "R"}, BACK)
    assert [train.get("after") for train in trains[:3]] == [None, "R-0600", "R-0700"]


def test_two_services_are_paired_in_order():
    back = BACK | {"ready": "06:30", "repeat": {"every": "1h", "until": "08:30"}}
    assert trains_of(OUT, back)[-1]["after"] == "L-0800"


@pytest.mark.parametrize(
    ("trains", "expected"),
    [
        ([OUT | {"ready": None}], "it needs `ready`"),
        ([OUT | {"ready": "09:00"}], "08:00 is before its first train"),
        ([OUT | {"repeat": HOURLY | {"except": ["07:10"]}}], "The nearest is at 07:00"),
        ([OUT | {"repeat": HOURLY | {"exept": []}}], 'Did you mean "except"?'),
        ([OUT | {"repeat": {"every": "1s", "until": "999999:00"}}], "past the limit"),
        ([OUT | {"repeat": HOURLY | {"number_step": 2}}], "Give it one, such as 101"),
        ([OUT, BACK | {"ready": "07:30", "repeat": HOURLY}], 'it makes 1 train, and "L" makes 3'),
        ([OUT | {"after": "nobody"}], "is no service"),
        ([OUT, OUT], "used twice"),
    ],
)
def test_a_wrong_service_is_named(trains, expected):
    with pytest.raises(InputError, match=re.escape(expected)):
        trains_of(*trains)
