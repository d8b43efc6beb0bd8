import random
import re

import pytest

from meetpass.checker import check_timetable
from meetpass.cli.flags import as_flag
from meetpass.formats.importers.gtfs.writer import write_feed
from meetpass.model.errors import InputError
from tests.formats.gtfs.feeds import DOWN, FILES, MONDAY, TUESDAY, UP, feed, read
from tests.formats.published.timetables import conflicts, spell

DATES = "service_id,date,exception_type\n"
BRANCH = FILES["stops"] + "\nX,X,50.09,8.2"


def ids(scenario):
    return [train.id for train in scenario.trains]


def test_a_trip_of_the_day_before_is_in_the_way():
    files = feed("1 r mon: A 23:55, B 24:05", "2 r tue: B 00:00, A 00:10")
    scenario, _ = read(files, date=TUESDAY)
    assert [(t.id, t.fixed) for t in scenario.trains] == [("1 (day before)", True), ("2", False)]
    assert conflicts(scenario) == [("opposing", "A – B")]
    assert spell(read(files, date=MONDAY)[0].trains[0]) == "A 23:55, B 24:05"


def test_a_halt_at_the_same_minute_is_estimated():
    scenario, _ = read(feed("1 r all: A 08:00, B 08:00, C 08:10"))
    assert spell(scenario.trains[0]) == "A 08:00, B 08:01*, C 08:10"


def test_blank_times_are_estimated_and_a_conflict_says_so():
    scenario, _ = read(feed("1 r all: A 08:00, B, C 08:20", "2 r all: C 08:06, B 08:16, A 08:26"))
    assert spell(scenario.trains[0]) == "A 08:00, B 08:10*, C 08:20"
    assert "estimated" in check_timetable(scenario.instance).conflicts[0].message


def test_stations_are_spaced_by_coordinates_or_else_by_running_time():
    changes = {"calendar": None, "calendar_dates": DATES + "all,20260202,1"}
    scenario, _ = read(feed(DOWN, **changes))
    assert [station.km for station in scenario.stations] == pytest.approx([0, 10, 20], abs=0.1)
    scenario, notes = read(feed(DOWN, stops="stop_id,stop_name\nA,A\nB,B\nC,C", **changes))
    assert [station.km for station in scenario.stations] == [None] * 3
    assert "spaced by running time" in notes


@pytest.mark.parametrize("per_km", [1, 1000, 1 / 1.609344, 1 / 0.0003048])
def test_the_unit_of_distances_is_found(per_km):
    rows = "trip_id,arrival_time,departure_time,stop_id,stop_sequence,shape_dist_traveled"
    for k, stop in enumerate("ABC"):
        rows += f"\n1,8:{k}0:00,8:{k}0:00,{stop},{k},{k * 11 * per_km}"
    scenario, _ = read(feed(DOWN, stop_times=rows))
    assert [station.km for station in scenario.stations] == [0, 11, 22]


def test_a_misplaced_stop_does_not_cost_the_feed():
    scenario, notes = read(feed(DOWN, stops=FILES["stops"] + "\nZ,Far,5400000,412000"))
    assert scenario.stations[1].km == pytest.approx(10, abs=0.1)
    assert "not degrees are not used: Far" in notes


def test_exceptions_add_and_remove_days():
    dates = DATES + "mon,20260202,2\ntue,20260202,1"
    files = feed("1 r mon: A 08:00, B 08:10", "2 r tue: A 09:00, B 09:10", calendar_dates=dates)
    assert ids(read(files, date=MONDAY)[0]) == ["2"]
    assert ids(read(files, date="2026-02-09")[0]) == ["1"]


def test_a_frequency_gives_each_departure():
    frequencies = "trip_id,start_time,end_time,headway_secs\n1,06:00:00,08:00:00,3600"
    scenario, _ = read(feed(DOWN, frequencies=frequencies))
    assert ids(scenario) == ["1 06:00", "1 07:00"]
    assert spell(scenario.trains[1]) == "A 07:00, B 07:10-07:14, C 07:24"


@pytest.mark.parametrize(
    "platforms", ["B1,Pl. 1,,,B\nB2,Pl. 2,,,B", "B1,B,50.09,8,\nB2,B,50.091,8,"]
)
def test_platforms_are_one_station(platforms):
    stops = FILES["stops"].replace("stop_lon", "stop_lon,parent_station") + f"\n{platforms}"
    scenario, _ = read(feed(DOWN.replace("B", "B1"), UP.replace("B", "B2"), stops=stops))
    assert [(s.name, s.tracks) for s in scenario.stations] == [("A", None), ("B", 2), ("C", None)]


@pytest.mark.parametrize("twin", ["B2,b,50.1,8", "B2,B Town,50.09,8", "B2,B,0.5,8"])
def test_a_station_that_is_listed_twice_is_one(twin):
    scenario, _ = read(feed(DOWN, UP.replace("B", "B2"), stops=f"{FILES['stops']}\n{twin}"))
    assert [(s.name, s.tracks) for s in scenario.stations] == [("A", None), ("B", 2), ("C", None)]


def test_two_stations_of_one_name_are_told_apart():
    stops = FILES["stops"] + "\nD,B,50.27,8"
    scenario, _ = read(feed(DOWN + ", D 08:34", stops=stops))
    assert [station.name for station in scenario.stations] == ["A", "B (B)", "C", "B (D)"]


def test_of_a_very_large_day_only_the_trips_near_the_way_are_read(monkeypatch):
    monkeypatch.setattr("meetpass.formats.importers.gtfs.survey._WHOLE_CALLS", 3)
    trips = (DOWN, "3 r all: A 09:00, B 09:10, X 09:30", "5 r all: X 10:00, Y 10:10")
    scenario, notes = read(feed(*trips, stops=BRANCH + "\nY,Y,50.09,8.3"), ends=("A", "C"))
    assert ids(scenario) == ["1", "3"]
    assert "left out 1 train with no call on the line: 5." in notes


def test_a_route_gives_the_line_and_other_trains_on_it_stay():
    routes = FILES["routes"] + "\nx,X,Branch,2"
    trips = ("1 r all: A 08:00, C 08:20", "3 x all: C 09:00, B 09:10, X 09:30")
    trips += ("5 x all: X 10:00, B 10:20, A 10:30",)
    files = feed(*trips, "4 bus all: A 08:00, C 09:00", routes=routes, stops=BRANCH)
    scenario, notes = read(files, route="line l")
    assert list(map(spell, scenario.trains)) == [
        "A 08:00, B 08:10*, C 08:20",
        "C 09:00, B 09:10",
        "B 10:20, A 10:30",
    ]
    assert "1 trip by bus" in notes
    assert ids(read(files, route="bus")[0]) == ["4"]


def test_with_no_choice_the_days_and_lines_are_listed():
    routes = FILES["routes"] + "\nx,X,Branch,2"
    with pytest.raises(InputError) as error:
        read(feed(DOWN, "3 x mon: A 09:00, B 09:10, X 09:30", routes=routes, stops=BRANCH))
    for choice in ("2026-01-01 to 2026-12-31", '--between "A" "X"', '--route "x"  (X, Branch'):
        assert choice in error.value.worded(as_flag)


def test_a_block_is_one_vehicle():
    trips = "trip_id,route_id,service_id,block_id,trip_short_name\n1,r,all,b,101\n2,r,all,b,102"
    scenario, _ = read(feed(DOWN, "2 r all: C 08:30, A 08:50", trips=trips))
    assert [(train.id, train.after) for train in scenario.trains] == [("101", None), ("102", "101")]


def _shuffled(data):
    header, *rows = data.splitlines()
    random.Random(1).shuffle(rows)
    return b"\n".join([header, *rows])


@pytest.mark.parametrize(
    "save",
    [
        lambda data: b"\xef\xbb\xbf" + data.replace(b"\n", b"\r\n"),
        lambda data: b"\xef\xbb\xbf" + re.sub(rb"([^,\n]+)", rb'"\1"', data),
        lambda data: data.replace(b",", b" , ") + b"\n\n",
        lambda data: data.replace(b",08:", b",8:"),
        lambda data: data.decode().encode("utf-16"),
        _shuffled,
    ],
)
def test_a_feed_reads_the_same_however_it_is_saved(save):
    files = feed(DOWN, UP)
    saved = {
        f"feed/{n}": data if n == "stops.txt" and save is _shuffled else save(data)
        for n, data in files.items()
    }
    assert read(saved)[0] == read(files)[0]


@pytest.mark.parametrize(
    ("files", "options", "message"),
    [
        (feed(DOWN, stops=None), {}, "has no stops.txt"),
        (feed(DOWN) | {"bus/stop_times.txt": b"trip_id"}, {}, "several GTFS feeds"),
        (feed(DOWN, calendar=None), {}, "neither calendar.txt"),
        (feed(DOWN, routes="route_id;route_type\nr;2"), {}, 'routes.txt: line 1: .* "route_id"'),
        (feed("1 r all: A 08:00, Q 08:10"), {}, 'stop_times.txt: line 3: the stop "Q" is not'),
        (feed("1 r all: A 08:00, B 08:61"), {}, 'line 3: "08:61:00" is not a time'),
        (feed("1 q all: A 08:00, B 08:10"), {}, 'trips.txt: line 2: the route "q"'),
        (feed(DOWN), {"date": "2027-01-01"}, "no train runs on 2027-01-01.* to 2026-12-31"),
        (feed(DOWN), {"date": "4.2.2026"}, "date: .* is not a date"),
        (feed(DOWN), {"route": "Lime L"}, 'Did you mean "Line L"'),
        (feed("1 r all: A, B"), {}, "no train has times"),
    ],
)
def test_a_fault_is_named(files, options, message):
    with pytest.raises(InputError, match=message):
        read(files, **options)


def mutate(rng, data):
    if rng.random() < 0.2:
        at = rng.randrange(len(data))
        return (
            data[:at]
            + rng.choice([b"", b'"', b"\0", b"\xff\xfe", b"\r"])
            + data[at + rng.choice([0, 9, 999]) :]
        )
    rows = [row.split(b",") for row in data.split(b"\n")]
    row = rng.choice(rows[1:] or rows)
    odd = [
        b"",
        b"-1",
        b"0",
        b"1",
        b"nan",
        b"1e999",
        b"9" * 30,
        b"999:00:00",
        b"00010101",
        b"x" * 2000,
    ]
    row[rng.randrange(len(row))] = rng.choice([*odd, *rng.choice(rows), *rng.choice(rows)])
    if rng.random() < 0.2:
        rows.append(rng.choice(rows))
    return b"\n".join(b",".join(row) for row in rows)


def test_a_mutated_feed_gives_a_scenario_or_a_clear_error():
    sound = feed(
        *(DOWN, UP, "3 r mon: A 23:50, B, C 24:20", "4 r tue: A 09:00, B 09:10, X 09:30"),
        stops=BRANCH,
        calendar_dates=DATES + "tue,20260210,2",
        frequencies="trip_id,start_time,end_time,headway_secs\n2,06:02:00,09:00:00,3600",
    )
    errors, scenarios = [], 0
    for seed in range(600):
        rng, files = random.Random(seed), dict(sound)
        for name in rng.sample([*files, "stop_times.txt", "stop_times.txt"], 2):
            files[name] = mutate(rng, files[name] or b" ")
        options = rng.choice(
            [{}, {"date": TUESDAY, "route": "r"}, *[{"date": TUESDAY, "ends": ("A", "C")}] * 4]
        )
        try:
            scenario, _ = read(files, **options)
        except InputError as error:
            errors.append(str(error))
        else:
            scenarios += 1
            assert type(scenario).from_dict(scenario.to_dict()) == scenario, seed
    assert scenarios > 50
    assert len(errors) > 100
    assert [error for error in errors if not error.startswith("feed.zip")] == []


def test_a_trip_s_own_type_wins_over_its_route_s():
    trips = "trip_id,route_id,service_id,trip_route_type\n1,r,all,\n2,bus,all,106\ncoach,r,mon,200"
    scenario, notes = read(feed(DOWN, UP, "coach r mon: C 08:00, A 08:40", trips=trips))
    assert (ids(scenario), conflicts(scenario)) == (["1", "2"], [])
    assert "off rails: coach" in read(feed(DOWN, UP, trips=trips), date=MONDAY)[1]
    assert "all its trains run on the same days" in notes


SHUTTLES = ("a r all: A 06:00, C 06:20", "b r all: C 06:40, A 07:00", "c r all: C 09:00, A 09:20")
LINKS = "from_trip_id,to_trip_id,transfer_type\n"


@pytest.mark.parametrize(
    ("links", "after"),
    [
        ("a,c,4", [None, None, "a"]),
        ("a,c,5\ngone,b,4", [None, None, "a"]),
        ("a,c,1\n,,2", [None, "a", None]),
        ("a,c,4\na,b,4", [None, "a", None]),
    ],
)
def test_linked_trips_share_a_vehicle_whatever_their_blocks(links, after):
    trips = "trip_id,route_id,service_id,block_id\na,r,all,x\nb,r,all,x\nc,r,all,"
    scenario, _ = read(feed(*SHUTTLES, trips=trips, transfers=LINKS + links))
    assert [train.after for train in scenario.trains] == after


def test_linked_trips_may_share_a_number():
    trips = "trip_id,route_id,service_id,trip_short_name\na,r,all,7\nb,r,all,8\nc,r,all,7"
    scenario, _ = read(feed(*SHUTTLES, trips=trips, transfers=LINKS + "a,c,4"))
    assert (scenario.trains[2].id, scenario.trains[2].after) == ("7 (2)", "7")


def test_a_trip_may_be_linked_to_one_of_the_next_service_day():
    files = feed("n r mon: A 23:45, C 24:15", SHUTTLES[1], transfers=LINKS + "n,b,5")
    assert read(files, date=TUESDAY)[0].trains[1].after == "n (day before)"


def test_night_trips_are_written_back_once_and_whole():
    files = feed("n r all: A 23:40, B 24:10, C 24:30", "late r all: C 25:00, A 25:30")
    scenario, notes = read(files, date=TUESDAY)[0], []
    assert len(scenario.trains) == 4
    again, _ = read(write_feed(scenario, notes.append))
    assert [(train.id, spell(train)) for train in again.trains] == [
        ("n", "A 23:40, B 24:10, C 24:30"),
        ("late", "C 25:00, B 25:12*, A 25:30"),
    ]
    assert "earlier service day: n (day before), late (day before)" in notes[0]
