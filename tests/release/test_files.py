"""Files that the release wrote open whole."""

import pytest

from tests.draw.conftest import browser  # noqa: F401
from tests.release import observe
from tests.release.observe import FILES, as_recorded, recorded
from tests.web.conftest import serve, sit_down  # noqa: F401

OPENED = recorded("files")
# These hold no line or rules, which are inferred, and an inference may improve.
PUBLISHED = [name for name in OPENED if name.startswith("meet.") or "gtfs" in name]


@pytest.mark.parametrize("name", [name for name in OPENED if name not in PUBLISHED])
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_file_is_read_as_the_release_read_it(name):
    assert as_recorded(observe.opened(FILES / name), OPENED[name]) == OPENED[name]


@pytest.mark.parametrize("name", PUBLISHED)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_published_timetable_keeps_its_stations_trains_and_times(name):
    def facts(data):
        times = {
            train["id"]: [(each["at"], each.get("arr"), each.get("dep")) for each in train["times"]]
            for train in data["trains"]
        }
        return sorted(station["name"] for station in data["stations"]), times

    assert facts(observe.opened(FILES / name)) == facts(OPENED[name])


def test_the_page_takes_up_the_work_that_the_browser_kept(sit_down):  # noqa: F811
    from meetpass.web.uploads import Upload

    kept = recorded("page")
    planner = sit_down([Upload("meet.oud", (FILES / "meet.oud").read_bytes())])
    planner.settle()
    planner.visit("siding")
    planner.page.evaluate(
        """({ title, work }) => new Promise((resolve) => {
          indexedDB.open("meetpass").onsuccess = ({ target }) => {
            const change = target.result.transaction(["works", "titles"], "readwrite");
            change.objectStore("works").put(work);
            change.objectStore("titles").put(title);
            change.oncomplete = resolve;
          };
        })""",
        kept,
    )
    planner.visit("")
    planner.sees("#notice", "edits from last time")
    planner.settle()
    scenario = kept["work"]["steps"][-1]["scenario"]
    assert as_recorded(planner.scenario(), scenario) == scenario
    assert planner.download("oud").decode() == kept["oud"]
    planner.page.click("#undo")
    planner.page.click("#undo")
    planner.settle()
    assert planner.train("D1") == kept["work"]["steps"][0]["scenario"]["trains"][0]
