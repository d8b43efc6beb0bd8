import random
from dataclasses import replace

import pytest

import meetpass
from meetpass.checker import check_timetable
from meetpass.cli.flags import as_flag
from meetpass.formats.importers.published import PublishedCall, PublishedStation, PublishedTrain
from meetpass.model.errors import InputError
from meetpass.model.objectives import value_of
from tests.formats.published.timetables import conflicts, hourly, load, publish

# 1 stands 9 minutes at B for 2, where 3 shows that a stop takes one.
MEET = publish(
    "ABC",
    "1: A 08:00, B 08:10-08:19, C 08:29",
    "2: C 08:04, B 08:14-08:15, A 08:25",
    "3: A 10:00, B 10:10-10:11, C 10:21",
)


def test_a_meet_shows_a_loop():
    scenario, notes = load(MEET)
    assert [station.tracks for station in scenario.stations] == [None, 2, None]
    assert "B (1 meet)" in notes
    assert conflicts(scenario) == []


def test_a_wait_is_told_from_a_booked_stop():
    scenario, notes = load(MEET)
    (stop,) = scenario.trains[0].stops
    assert (stop.dwell, stop.not_before) == (60, 8 * 3600 + 19 * 60)
    assert "8 min in 1 stand is taken as waiting" in notes


def test_no_train_leaves_earlier_than_published_unless_the_stops_are_freed():
    held, free = (load(MEET, free_stops=each)[0] for each in (False, True))
    assert meetpass.solve(held, workers=1).trains[0].times[1].dep == 8 * 3600 + 19 * 60
    # Freed, 1 leaves B a minute after 2 has come, 4 minutes after its stop ends.
    assert (value_of(free.instance), meetpass.solve(free, workers=1).value) == (8, 4)


def test_meets_between_stations_show_double_track():
    trains = hourly("u@: A @:00, B @:10, C @:20", "d@: C @:05, B @:15, A @:25")
    scenario, notes = load(publish("ABC", *trains))
    assert [section.double for section in scenario.line.sections] == [False, True]
    assert "on B – C, so that is taken as double" in notes
    assert conflicts(scenario) == []


def test_one_wrong_train_shows_no_double_track():
    slow = "slow: A 08:00, B 08:50"
    scenario, notes = load(publish("ABC", slow, "1: B 08:05, A 08:15", "2: B 08:25, A 08:35"))
    assert conflicts(scenario) == [("opposing", "A – B")] * 2
    assert "too seldom" in notes


def test_what_the_file_states_is_not_inferred_over():
    trains = hourly("u@: A @:00, B @:10, C @:20", "d@: C @:05, B @:15, A @:25")
    stations = (PublishedStation("A"), PublishedStation("B", double_to_next=False))
    published = replace(publish("ABC", *trains), stations=(*stations, PublishedStation("C")))
    assert conflicts(load(published)[0]) == [("opposing", "B – C")] * 3


@pytest.mark.parametrize(("hours", "crossing", "clearance"), [(1, 60, 60), (3, 240, 120)])
def test_a_margin_above_the_default_must_be_a_habit(hours, crossing, clearance):
    pair = ("u@: A @:00, B @:10-@:16, C @:26", "d@: C @:04, B @:14-@:15, A @:25")
    rules = load(publish("ABC", *hourly(*pair, hours=hours)))[0].rules
    assert (rules.crossing, rules.clearance) == (crossing, clearance)


def test_a_margin_below_the_default_is_kept():
    scenario, _ = load(publish("AB", "1: A 08:00, B 08:10", "2: A 08:02, B 08:12"))
    assert (scenario.rules.headway, conflicts(scenario)) == (120, [])


def test_an_estimate_lowers_a_margin_only_where_it_is():
    slow = "1: A 08:00, B 08:10-08:11, C 08:21-08:22, D 08:32"
    scenario, notes = load(publish("ABCD", slow, "2: A 08:05, D 08:29"))
    assert scenario.rules.headway == 180
    assert min(section.headway for section in scenario.line.sections) < 180
    assert "estimated times need a shorter headway" in notes
    assert conflicts(scenario) == []


def solved_line(seed):
    """A generated line with loops and halts, and a conflict-free timetable for it."""
    rng = random.Random(seed)
    names = [f"S{k}" for k in range(rng.randint(4, 8))]
    runs = [rng.randint(3, 9) for _ in names[1:]]
    stations = [{"name": name, "tracks": rng.choice([1, 2])} for name in names]
    trains = [
        {"id": str(k), "class": "local", "ready": f"{8 + k // 3}:{rng.randrange(60):02}"}
        | dict(zip(("from", "to"), rng.sample([names[0], names[-1]], 2), strict=True))
        for k in range(8)
    ]
    classes = {"local": {"run": runs, "dwell": 1, "stops": names[1:-1]}}
    data = {"rules": {"resolution": 1}, "stations": stations, "classes": classes, "trains": trains}
    return meetpass.solve(data, work=200, workers=1)


@pytest.mark.parametrize("seed", range(12))
def test_a_sound_timetable_checks_clean_and_shows_only_real_loops(seed):
    truth = solved_line(seed)
    trains = tuple(
        PublishedTrain(
            train.id,
            tuple(PublishedCall(truth.line.index[t.at], t.arr, t.dep) for t in train.times),
        )
        for train in truth.trains
    )
    scenario, _ = load(replace(publish([s.name for s in truth.stations]), trains=trains))
    report = check_timetable(scenario.instance)
    assert (report.conflicts, report.notes, scenario.sections) == ((), (), ())
    assert {meet.at for meet in truth.meets} <= {s.name for s in scenario.stations if s.tracks}
    for inferred, real in zip(scenario.stations, truth.stations, strict=True):
        assert (inferred.tracks or 1) <= real.tracks


def nonsense(rng):
    def call(time):
        arr, dep = (rng.choice([None, time, time, time + rng.choice([30, 240])]) for _ in "ad")
        return PublishedCall(rng.randrange(6), arr, dep, rng.random() < 0.8)

    def train():
        start = rng.choice([-900, 0, 600, 1200, 86_000])
        times = [
            start + 300 * k + rng.choice([0, 0, -300, 40_000]) for k in range(rng.randrange(7))
        ]
        calls = list(map(call, times))
        if rng.random() < 0.7:
            stations = sorted((each.station for each in calls), reverse=rng.random() < 0.5)
            calls = [replace(c, station=s) for c, s in zip(calls, stations, strict=True)]
        return PublishedTrain(rng.choice("abcdef"), tuple(calls), after=rng.choice("abcdefgh"))

    trains = tuple(train() for _ in range(rng.randrange(9)))
    return replace(publish("ABCDEF"), trains=trains, resolution=rng.choice([None, 60]))


def test_any_calls_give_exact_running_times_or_a_choice_of_lines():
    for seed in range(400):
        try:
            scenario, _ = load(nonsense(random.Random(seed)), choose=seed % 2, ends=("A", "F"))
        except InputError as error:
            assert "--between" in error.worded(as_flag) or "no line" in str(error), seed  # noqa: PT017
            continue
        report = check_timetable(scenario.instance)
        assert report.notes == (), seed
        assert not {c.rule for c in report.conflicts} & {"running", "ready", "turn"}, seed


@pytest.mark.parametrize("mark", ["", "~"])
def test_departures_alone_show_loops_though_every_run_hides_a_wait(mark):
    down = f"d@: A @:00, B {mark}@:18, C {mark}@:51, D @:59"
    ups = (f"u{h}: D {h}:38, C {mark}{h}:48, B {mark}{h + 1}:21, A {h + 1}:35" for h in (8, 9, 10))
    published = publish("ABCD", *hourly(down), *ups)
    scenario, _ = load(published)
    assert [section.double for section in scenario.line.sections] == [False] * 3
    assert ([s.tracks for s in scenario.stations], conflicts(scenario)) == ([None, 2, 2, None], [])
    departures = {t.id: [call.dep for call in t.calls[:-1]] for t in published.trains}
    assert {t.id: [each.dep for each in t.times[:-1]] for t in scenario.trains} == departures


@pytest.mark.parametrize(("arrives", "gap_is_double"), [(10, True), (15, False)])
def test_time_lost_at_meets_shows_single_track_between_them(arrives, gap_is_double):
    down = f"d@: A @:{15 - arrives:02}, B @:15, C @:25, D @:35"
    ups = ("u@: D @:24, C @:34, B @:44, A @:54", "v@: B @:04, A @:14")
    scenario, _ = load(publish("ABCD", *hourly(down, *ups)))
    assert [section.double for section in scenario.line.sections] == [True, gap_is_double, True]


@pytest.mark.parametrize(
    ("starts", "branch", "tracks"),
    [("08:50", True, 2), ("08:20", True, None), ("13:00", True, None), ("08:50", False, None)],
)
def test_a_vehicle_that_turns_inside_a_network_needs_room(starts, branch, tracks):
    trains = ["in: A 08:00, B 08:10", f"out: B {starts}, A {starts[:4]}9"]
    trains += ["by: D 08:15, C 08:22, B 08:31, A 08:40", *["side: E 10:00, C 10:10"] * branch]
    scenario, _ = load(publish("ABCDE"[: 4 + branch], *trains), choose=True)
    assert {station.name: station.tracks for station in scenario.stations}["B"] == tracks


@pytest.mark.parametrize("twin", ["A 07:00, B 07:12-07:13, C 07:30", "A 07:00, B 07:12"])
def test_a_train_that_is_listed_twice_shows_no_loop(twin):
    scenario, _ = load(publish("ABC", "1: A 07:00, B 07:12-07:13, C 07:30", f"2: {twin}"))
    assert scenario.stations[1].tracks is None
    assert ("following", "A – B") in conflicts(scenario)
