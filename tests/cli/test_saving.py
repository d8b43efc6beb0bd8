from dataclasses import replace

import meetpass
from meetpass.cli.views.saving import describe_saving
from meetpass.document.scenario import with_wishes
from tests.cli.running import MEET

SCENARIO = meetpass.Scenario.from_dict(MEET)


def saving(given, **options):
    return describe_saving(given, meetpass.solve(given, workers=1, **options), imported=False)


def test_a_scenario_without_times_has_nothing_to_compare():
    assert saving(SCENARIO) == ""


def test_a_slack_timetable_is_compared_under_the_objective_of_the_solve():
    late = MEET | {"trains": [MEET["trains"][0], MEET["trains"][1] | {"ready": "08:30"}]}
    first, second = with_wishes(meetpass.Scenario.from_dict(late)).trains
    slack = replace(SCENARIO, trains=(first, replace(second, ready=SCENARIO.trains[1].ready)))
    assert saving(slack) == "18 min against the input's 24 min"
    assert saving(slack, objective="makespan") == "24 min against the input's 08:50"


def test_clearing_conflicts_is_no_saving():
    assert saving(with_wishes(SCENARIO)) == (
        "nothing against the input's 0 min, and clears its 1 conflict at a cost of 6 min"
    )
