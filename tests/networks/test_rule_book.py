"""A rule that is written once, in the rule book, holds for all who read the book."""

import random
from itertools import combinations

import pytest

import meetpass
from meetpass.checker import check_timetable
from meetpass.model.unhindered import as_wished
from meetpass.rules import book
from meetpass.rules.claims import LAYOVER, Claim, Resource, Rule, Sharing, departure
from tests.generate_networks import random_network
from tests.networks.cases import network, solved, train


class OneShunter(Rule):
    """A made-up rule: trains start from station B a quarter of an hour apart."""

    name = "shunter"

    def __init__(self, network):
        super().__init__(network)
        self.resources = [Resource(self, Sharing.ALONE, network.index["B"])]

    def claims(self, way):
        if self.network.leaves(way[0]) == self.resources[0].station:
            yield Claim(self.resources[0], departure(0), departure(0), 900)

    def cause(self, obstacle):
        return f"for the shunter, after {obstacle.other}"


@pytest.fixture
def shunter(monkeypatch):
    monkeypatch.setattr(book, "RULES", (*book.RULES, OneShunter))
    return train("M", "BA", weight=2), train("S", "BG")


def test_a_new_rule_binds_the_solver_and_names_its_waits(shunter):
    assert solved(*shunter) == (15, ["S at B for the shunter, after M"])


def test_a_new_rule_counts_in_the_load_of_a_pattern(shunter):
    document = network(*shunter, period=25, stations={"F": {"tracks": 2}})
    with pytest.raises(meetpass.NoTimetableError, match="need 30 minutes of every 25"):
        meetpass.solve(document)


def breaks_a_claim(instance):
    rules = book.RuleBook(instance)

    def time(train, event):
        owner = instance.journeys[train].after if event == LAYOVER else train
        return instance.times[owner].clock[event]

    def is_behind(first, second):
        gaps = book.least_gaps(first.claim, second.claim)
        return all(time(second.train, b) >= time(first.train, a) + gap for a, b, gap in gaps)

    return any(
        not (is_behind(a, b) or is_behind(b, a))
        for (resource, _), holds in rules.queues().items()
        if resource.sharing is not Sharing.TRACKS and not resource.during
        for a, b in combinations(holds, 2)
        if instance.journeys[a.train].vehicle != instance.journeys[b.train].vehicle
    )


def test_the_claims_and_the_checker_read_the_rules_between_trains_alike():
    verdicts = []
    for seed in range(60):
        wished, draw = as_wished(random_network(seed, 3, fixed=False).instance), random.Random(seed)
        late = [draw.randrange(1800) for _ in wished.journeys]
        timetable = wished.with_times(
            times.shifted(late[journey.vehicle])
            for times, journey in zip(wished.times, wished.journeys, strict=True)
        )
        rules = {conflict.rule for conflict in check_timetable(timetable).conflicts}
        verdicts.append(breaks_a_claim(timetable))
        assert verdicts[-1] == bool(
            rules & {"opposing", "following", "block", "crossing", "junction"}
        )
    assert len(set(verdicts)) == 2
