"""Each wrong scenario gets one message with the place, the value and the fix."""

import pytest

from meetpass.document.scenario import Scenario
from meetpass.model.errors import InputError
from tests.model.valley import valley


def l2_times(*changes):
    times = [
        {"at": "Birch", "dep": "07:00"},
        {"at": "Cedar", "arr": "07:04", "dep": "07:04"},
        {"at": "Damson", "arr": "07:09", "dep": "07:09"},
        {"at": "Elm", "arr": "07:15"},
    ]
    return {"trains.2.times": times} | {f"trains.2.times.{path}": new for path, new in changes}


# A change to the valley line, and the parts of its message, split by "|".
CASES = [
    ({"format": 2}, "format|not 2|format = 1"),
    ({"objective": "dealy"}, 'objective|"dealy"|Did you mean "delay"'),
    ({"station": []}, 'unknown key "station"|Did you mean "stations"'),
    ({"trains.0.redy": "06:00"}, 'train "F1"|"redy"|Did you mean "ready"'),
    ({"trains.0.run_back": [1]}, 'train "F1"|"run_back"|belongs in `classes`'),
    ({"trains.0.to": None}, 'train "F1"|"to" is missing|Add it'),
    ({"rules": 3}, "rules|3 is not a table|between { and }"),
    ({"rules": {"hedway": 1}}, 'rules|"hedway"|Did you mean "headway"'),
    ({"trains.1.stops.0.dwel": 1}, 'train "L1", stop at "Damson"|Did you mean "dwell"'),
    ({"trains.0.to": "Elms"}, 'train "F1", to|"Elms"|Did you mean "Elm"'),
    ({"trains.0.class": "frieght"}, 'train "F1", class|"frieght"|Did you mean "freight"'),
    ({"trains.1.stops.0.at": "Damsen"}, 'train "L1", stops|"Damsen"|Did you mean "Damson"'),
    ({"trains.1.stops.0.tracks": ["lop"]}, 'train "L1"|"lop"|Did you mean "loop"'),
    ({"sections.0.to": "Elk"}, 'section "Damson"|"Elk"|Did you mean "Elm"'),
    ({"stations.2.name": "Birch"}, 'stations|"Birch" is listed twice|its own name'),
    ({"stations.3.tracks": ["a", "a"]}, 'station "Damson", tracks|"a" is listed twice'),
    ({"trains.1.id": "F1"}, 'trains|"F1" is used twice|its own'),
    ({"trains.1.stops.0.at": "Cedar"}, 'train "L1", stops|"Cedar" is listed twice|Keep one'),
    ({"sections.1": {"from": "Elm", "to": "Damson"}}, 'section "Elm"|listed twice|one entry'),
    ({"sections.0.to": "Alder"}, 'section "Damson"|not neighbours|Write one section'),
    ({"sections.0.tracks": 3}, 'section "Damson"|3 is too large|2 or less'),
    ({"sections.1.closed": [["11:00", "10:00"]]}, "closed|10:00 is not after 11:00|start first"),
    ({"sections.1.closed": ["10:00", "11:00"]}, 'closed|"10:00"|list of pairs'),
    ({"stations": [{"name": "Alder"}]}, "stations|at least two"),
    ({"stations.2.km": 5}, 'station "Cedar", km|5 is out of order|line order'),
    ({"stations.1.tracks": 0}, 'station "Birch", tracks|0 is too small|1 or more'),
    ({"classes.freight.run": [1, 2]}, 'class "freight", run|2 running times|4 sections'),
    ({"classes.freight.run_back": [1]}, 'class "freight", run_back|1 running time|4 sections'),
    ({"trains.2.run": [1, 2]}, 'train "L2", run|2 running times|3 sections|own order'),
    ({"trains.2.run": None}, 'train "L2"|no running times|`run` or `speed`'),
    ({"trains.2.speed": 50}, 'train "L2"|both `run` and `speed`|Keep one'),
    ({"stations.2.km": None}, 'train "L1"|"Cedar" has no `km`|give `run`'),
    ({"trains.2.run": [4, 0, 6]}, 'train "L2", run, entry 2|0 is too short|"1s" or more'),
    ({"trains.2.run": [4, -5, 6]}, 'train "L2", run, entry 2|-5 is negative|zero or more'),
    ({"trains.2.turn": "-90s"}, 'train "L2", turn|"-90s" is negative'),
    ({"trains.2.turn": "soon"}, 'train "L2", turn|"soon" is not a duration|number of minutes'),
    ({"trains.2.turn": True}, 'train "L2", turn|true is not a duration'),
    ({"trains.2.turn": float("nan")}, 'train "L2", turn|NaN is not a duration'),
    ({"trains.2.turn": 10**400}, 'train "L2", turn|past the limit'),
    ({"trains.0.ready": "-01:00"}, 'train "F1", ready|"-01:00" is negative|"00:00" or later'),
    ({"trains.0.ready": "06:60"}, 'train "F1", ready|"06:60" is not a clock time|"HH:MM"'),
    ({"trains.0.ready": 6}, 'train "F1", ready|6 is not a clock time'),
    ({"trains.0.weight": -1}, 'train "F1", weight|-1 is too small|0 or more'),
    ({"rules": {"reuse": 0}}, "rules, reuse|0 is too short"),
    ({"rules": {"block": "yes"}}, 'rules, block|"yes" is not true or false'),
    ({"trains.0.to": "Alder"}, 'train "F1"|"Alder" to the same station|two trains'),
    ({"trains.1.stops.0": "Alder"}, 'train "L1", stop at "Alder"|not on the way|Remove'),
    ({"trains.1.stops.0": {"at": "Elm", "dwell": 1}}, 'stop at "Elm"|starts or ends|`ready`'),
    ({"trains.1.stops.0.tracks": ["main"]}, 'train "L1"|stand at "Damson"|`stop = false`|Allow'),
    ({"trains.1.length": 601}, 'train "L1"|stand at "Birch"|601 m|600 m|Shorten'),
    ({"trains.2.after": "L11"}, 'train "L2", after|"L11"|Did you mean "L1"'),
    ({"trains.2.after": "F1"}, 'train "L2", after|"F1" ends at "Elm"|starts at "Birch"'),
    ({"trains.0.after": "L1"}, 'train "L2", after|"F1" also runs after "L1"|chain them'),
    ({"trains.1.after": "L2"}, 'train "L1", after|"L1" after "L2" after "L1"|Remove `after`'),
    ({"trains.2.after": "L2"}, 'train "L2", after|circle'),
    (
        {
            "trains.1.stops": [{"at": "Birch", "tracks": ["1"]}],
            "trains.2.stops": [{"at": "Birch", "tracks": ["2"]}],
        },
        'train "L2", after|no track at "Birch" suits both|List a track',
    ),
    ({"trains.2.fixed": True}, 'train "L2", times|fixed train needs them|remove `fixed`'),
    (l2_times(("1", None)), 'train "L2", times|"Cedar" is missing|List every station'),
    (l2_times(("1.dep", None)), 'train "L2", times at "Cedar"|`dep` is missing'),
    (l2_times(("0.arr", "06:59")), 'times at "Birch"|no `arr` at its origin|Remove it'),
    (l2_times(("2.track", "lop")), 'train "L2", times|"lop"|Did you mean "loop"'),
    (l2_times(("3.track", "1")), 'train "L2", times|"Elm" has no track "1"|name none'),
    (
        l2_times(("3.arr", "00:15")) | {"trains.2.fixed": True},
        'times at "Elm"|00:15 is before 07:09|Past midnight',
    ),
    ({"trains": [{}] * 100_001}, "trains|100,001|limit of 100,000|Split"),
]


@pytest.mark.parametrize(("changes", "parts"), CASES, ids=[parts for _, parts in CASES])
def test_message_names_place_value_and_fix(changes, parts):
    with pytest.raises(InputError) as error:
        valley(changes)
    message = str(error.value)
    assert [part for part in parts.split("|") if part not in message] == [], message
    assert "\n" not in message


@pytest.mark.parametrize("value", [[], {}, "", "x", -1, 1.5, True, [[]], [{}], {"x": 1}])
def test_any_value_under_any_key_is_read_or_refused_in_words(value):
    def paths(data, path=""):
        keys = data if isinstance(data, dict) else range(len(data)) if type(data) is list else ()
        for key in keys:
            yield f"{path}{key}"
            yield from paths(data[key], f"{path}{key}.")

    refusals = []
    for path in paths(valley().to_dict()):
        if not path.startswith(("rules.", "stations.3.tracks.1.")):  # these are only written
            try:
                valley({path: value})
            except InputError as error:
                refusals.append(str(error))
    assert refusals
    assert all(message.endswith((".", "?")) for message in refusals)


def test_scenario_is_a_table():
    with pytest.raises(InputError, match="a scenario is a table"):
        Scenario.from_dict([1, 2])
