"""``replan``, ``insert`` and ``stress`` on networks that are small enough to work out by hand."""

import pytest

import meetpass
from meetpass.cli.flags import as_flag
from meetpass.model.times import format_clock
from meetpass.rules import book
from meetpass.rules.claims import Claim, Resource, Rule, Sharing, arrival, departure
from meetpass.studies import nearby
from meetpass.studies.planned_order import PlannedOrder
from tests.studies.days import clock, fork, train


def messages(answer, *kinds):
    return [order.message for order in answer.orders if order.kind in kinds]


def passes_check(answer):
    return meetpass.check(answer.timetable.to_dict()).ok


def change_at_b(**keys):
    """L1 stops at B at 08:10 on its way to C, and B1 leaves for D 3 minutes later."""
    trains = (train("L1", "AC", "08:00", stops=["B"]), train("B1", "BD", "08:13"))
    return fork(*trains, connections=[{"at": "B", "from": "L1", "to": "B1", "min": 3, **keys}])


def test_a_connection_waits_for_its_late_feeder():
    answer = meetpass.replan(change_at_b(), late={"L1": 10})
    assert (answer.delay, answer.kept_delay) == (20, 20)
    assert messages(answer, "hold") == [
        "B1 waits at B until 08:23 for the connection from L1, which arrives at 08:20"
    ]


def test_a_feeder_that_has_not_left_is_held_to_keep_a_max():
    answer = meetpass.replan(change_at_b(max=5), late={"B1": 10})
    assert clock(answer.timetable, "L1") == "08:08 08:18 08:28"
    assert (answer.delay, answer.kept_delay, answer.warnings) == (18, 18, ())


@pytest.mark.parametrize("now", ["08:12", "08:30"])
def test_a_max_that_cannot_be_kept_is_eased(now):
    answer = meetpass.replan(change_at_b(max=5), now=now, late={("B1", "B"): 20})
    assert answer.warnings == (
        "B1 leaves B at 08:33, 23 min after L1 arrives, "
        "18 min over the connection's limit of 5 min.",
    )
    assert (answer.kept_misses, answer.timetable.connections[0].max) == (("B1",), 23 * 60)
    assert passes_check(answer)


@pytest.mark.parametrize(
    ("cancel", "now", "is_kept"), [("L1", "07:00", 0), ("B1", "08:05", 0), ("L1", "08:05", 1)]
)
def test_a_connection_goes_with_a_cancelled_train_unless_that_still_arrives(cancel, now, is_kept):
    answer = meetpass.replan(change_at_b(), now=now, cancel=cancel)
    dropped = f"The connection from L1 to B1 at B is dropped, as {cancel} is cancelled."
    assert len(answer.timetable.connections) == is_kept
    assert answer.warnings == (() if is_kept else (dropped,))
    assert passes_check(answer)


def test_a_connection_goes_with_a_departure_that_is_cut_off():
    trains = (train("B1", "DB", "07:55"), train("L1", "AC", "08:00", stops=["B"]))
    plan = fork(*trains, connections=[{"at": "B", "from": "B1", "to": "L1"}])
    answer = meetpass.replan(plan, now="08:01", cancel="L1")
    assert (answer.timetable.connections, len(answer.warnings)) == ((), 1)


def out_and_back():
    """It reverses at B and at D, and calls at B again: 08:10, 08:26 and 08:36."""
    return fork(train("R1", "CA", "08:00", via=["D"], stops=[{"at": "B", "dwell": 1}]))


@pytest.mark.parametrize(
    ("now", "via", "times"),
    [
        ("08:05", (), "08:00 08:10"),
        ("08:15", (), "08:00 08:10-08:13 08:23"),
        ("08:30", ("D",), "08:00 08:10-08:13 08:23-08:26 08:36"),
    ],
)
def test_a_train_that_is_cut_short_keeps_the_way_that_it_came(now, via, times):
    answer = meetpass.replan(out_and_back(), now=now, cancel="R1")
    assert (answer.timetable.trains[0].via, clock(answer.timetable, "R1")) == (via, times)
    assert passes_check(answer)


@pytest.mark.parametrize(("now", "first"), [("08:00", "08:18"), ("08:30", "08:13")])
def test_of_two_calls_at_a_station_the_nearer_to_now_is_late(now, first):
    answer = meetpass.replan(out_and_back(), now=now, late={("R1", "b"): 5})
    times = answer.timetable.trains[0].times
    assert [format_clock(times[k].dep) for k in (1, 3)] == [first, "08:42"]


def test_a_closure_covers_the_way_between_its_stations():
    plan = fork(train("L1", "AC", "08:00"), train("B1", "BD", "08:00"))
    answer = meetpass.replan(plan, closed=[("d", "c", "07:00", "09:00")])
    assert {(s.from_, s.to) for s in answer.timetable.sections} == {("B", "C"), ("B", "D")}
    assert answer.lateness == {"L1": 50 * 60, "B1": 60 * 60}


def test_trains_that_share_only_a_block_can_swap():
    trains = (train("L1", "CB", "08:00"), train("B1", "DB", "08:11"))
    answer = meetpass.replan(fork(*trains, b={"tracks": 1}, block=True), late={"L1": 30})
    assert messages(answer, "sequence") == ["B1 now goes before L1 through A – C – D"]
    assert (answer.delay, answer.kept_delay) == (30, 30 + 29)


def test_moves_at_a_junction_keep_no_order_but_are_parted():
    trains = (train("L1", "BC", "08:00"), train("B1", "BD", "08:10"))
    plan = fork(*trains, b={"tracks": "any"}, junction=4)
    order = PlannedOrder(plan.instance)
    late = [order.run({(0, 0): 60 * minutes}).arrivals[1] - 30_000 for minutes in (5, 8, 20)]
    assert late == [0, 120, 0]


def test_a_train_may_wait_at_a_station_that_takes_any_number():
    plan = fork(train("F1", "AC", "08:00"), train("L1", "CA", "08:00"), b={"tracks": "any"})
    answer = meetpass.replan(plan, now="08:01", late={"L1": 5})
    assert clock(answer.timetable, "F1") == "08:00 08:10-08:15 08:25"
    assert (answer.kept_delay, answer.status) == (10, "optimal")


def test_a_new_train_goes_by_via_and_a_copy_keeps_it():
    plan, when = out_and_back(), ("10:00", "10:00")
    (copy,) = meetpass.insert(plan, like="R1", depart=when).paths
    (own,) = meetpass.insert(plan, {"from": "c", "to": "a", "via": ["d"]}, depart=when).paths
    assert [timing.at for timing in copy.times] == [t.at for t in own.times] == list("CBDBA")
    assert (copy.arrival - own.arrival, own.arrival) == (60, 10 * 3600 + 46 * 60)


def test_a_train_on_another_line_is_in_the_way_at_the_junction():
    plan = fork(train("B1", "DB", "08:00"), junction=5)
    answer = meetpass.insert(plan, {"from": "B", "to": "C"}, depart=("08:08", "08:12"))
    assert answer.obstacles == ("B1, from D at 08:00 to B at 08:10",)
    assert sorted(format_clock(path.departure) for path in answer.nearest) == ["08:05", "08:15"]
    assert answer.to_svg().startswith("<svg")


def test_stress_tells_a_connection_from_a_meet():
    answer = meetpass.stress(change_at_b(), days=20, replan=False, workers=1)
    assert "L1 connects with B1 at B" in map(str, answer.meets)


@pytest.mark.parametrize(
    ("job", "keys", "message"),
    [
        (
            meetpass.insert,
            {"train": {"from": "Olbia T"}},
            "needs both its ends. Give --to, or --like.",
        ),
        (meetpass.insert, {"train": {"stops": ["Olbia"]}}, '--stop "Olbia Marittima"'),
        (meetpass.replan, {"late": {("L1", "olbia"): 5}}, '--late "L1@Olbia Marittima=5"'),
        (meetpass.replan, {"late": {("L1", "Monti"): 5}}, '"Monti" is not on its way'),
        (
            meetpass.replan,
            {"closed": [("Olbia", "Monti", "08:00", "09:00")]},
            '--closed "Olbia Marittima..Monti=08:00-09:00"',
        ),
        (
            meetpass.replan,
            {"closed": [("Olbia M", "Monti", "08:00", "09:00")]},
            "are equally short",
        ),
    ],
)
def test_an_error_says_what_to_type(job, keys, message):
    names = ["Olbia Marittima", "Olbia Terranova", "Monti", "Monti Scalo"]
    data = {
        "stations": [{"name": name} for name in names],
        "lines": [
            {"name": "East", "stations": names[:3]},
            {"name": "West", "stations": [names[2], names[3], names[0]]},
        ],
        "trains": [{"id": "L1", "from": names[1], "to": names[3], "via": names[:1], "run": [5, 5]}],
    }
    with pytest.raises(meetpass.InputError) as caught:
        job(meetpass.solve(data, work=100), **keys)
    assert message in caught.value.worded(as_flag)


class OneEngineShed(Rule):
    """A rule that no study has heard of: B – C and B – D hold one train between them."""

    name = "shed"

    def __init__(self, network):
        super().__init__(network)
        self.resources = [Resource(self, Sharing.ALONE, None, (1, 2))]

    def claims(self, way):
        legs = [k for k, leg in enumerate(way) if leg.section in (1, 2)]
        return [Claim(self.resources[0], departure(k), arrival(k + 1), 0) for k in legs]


def test_a_new_rule_holds_in_every_study(monkeypatch):
    plan = fork(train("L1", "BC", "08:00"), train("B1", "BD", "08:10"))
    monkeypatch.setattr(book, "RULES", (*book.RULES, OneEngineShed))
    answer = meetpass.replan(plan, late={"L1": 30})
    assert (answer.delay, answer.kept_delay) == (30, 60)
    assert messages(answer, "sequence") == ["B1 now goes before L1 through C – D"]
    shut = meetpass.insert(plan, {"from": "C", "to": "B"}, depart=("08:12", "08:15"))
    assert shut.blocking == ("B1",)
    assert meetpass.stress(plan, days=20, replan=False, workers=1).meets


def busy_day():
    """A meet at B every hour, and a branch train that has nothing to do with them."""
    trains = [
        train(f"{name}{hour}", way, f"{hour:02}:{minute}")
        for hour in range(6, 14)
        for name, way, minute in (("F", "AC", "00"), ("L", "CA", "00"), ("B", "BD", "45"))
    ]
    return fork(*trains)


@pytest.mark.parametrize(
    "keys", [{"late": {"L8": 25}}, {"now": "09:05", "closed": [("B", "C", "09:30", "10:30")]}]
)
def test_solving_only_the_trains_nearby_gives_the_same_answer(monkeypatch, keys):
    plan = busy_day()
    whole = meetpass.replan(plan, **keys, work=20_000)
    monkeypatch.setattr(nearby, "LARGE", 10)
    monkeypatch.setattr("meetpass.studies.replan.search.attempt", None)
    near = meetpass.replan(plan, **keys, work=20_000)
    assert (near.delay, near.status, near.lateness) == (whole.delay, "optimal", whole.lateness)
    assert near.orders == whole.orders


def test_the_whole_day_is_searched_from_what_was_found_nearby(monkeypatch):
    plan, keys = busy_day(), {"late": {"L8": 55}, "work": 20_000}
    whole = meetpass.replan(plan, **keys)
    monkeypatch.setattr(nearby, "WIDE", 10)
    monkeypatch.setattr(nearby, "ROUNDS", 0)
    answer = meetpass.replan(plan, **keys)
    assert (answer.delay, answer.status) == (whole.delay, "optimal")


def test_only_the_trains_nearby_move_for_a_new_one(monkeypatch):
    plan, keys = busy_day(), {"depart": ("08:05", "08:06"), "move": True, "work": 20_000}
    whole = meetpass.insert(plan, {"from": "A", "to": "C"}, **keys).moved
    monkeypatch.setattr(nearby, "LARGE", 10)
    monkeypatch.setattr("meetpass.studies.insert.moving.attempt", None)
    near = meetpass.insert(plan, {"from": "A", "to": "C"}, **keys).moved
    assert (near.price, near.arrival) == (whole.price, whole.arrival)
