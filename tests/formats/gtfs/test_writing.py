import copy
import csv
import io
import zipfile
from dataclasses import replace

import pytest

import meetpass
from meetpass.formats import ReadOptions, Source, check_output, read_file, render
from meetpass.model.errors import InputError
from tests.formats.gtfs.feeds import read
from tests.formats.published.railways import reversals, sections, solved_railway
from tests.formats.published.timetables import conflicts, spell

LINE = {
    "gtfs": {
        "agency": "Valley, Ltd",
        "url": "https://example.org",
        "timezone": "Europe/London",
        "start": "2026-02-01",
        "end": "2026-02-28",
        "days": ["Mon", "friday"],
    },
    "stations": [
        {"name": "Böblingen", "lat": 50, "lon": 8},
        {"name": 'The "Loop"', "lat": 50.09, "lon": 8, "tracks": 2},
        {"name": "茶园", "lat": 50.18, "lon": 8},
    ],
    "classes": {"local": {"run": [10, 10], "stops": [{"at": 'The "Loop"', "dwell": 0.5}]}},
    "trains": [
        {"id": "L1", "class": "local", "from": "Böblingen", "to": "茶园", "ready": "23:52"},
        {"id": "F2", "from": "茶园", "to": "Böblingen", "ready": "23:45", "run": [10, 10]},
        {"id": "L3", "class": "local", "from": "茶园", "to": "Böblingen", "after": "L1", "turn": 5},
    ],
}


def written(data):
    archive = zipfile.ZipFile(io.BytesIO(render(meetpass.solve(data, workers=1), "gtfs")))
    return {name: archive.read(name) for name in archive.namelist()}


def test_a_feed_reads_back_with_its_times_stops_and_vehicles():
    timetable = meetpass.solve(LINE, workers=1)
    back, _ = read(written(LINE), date="2026-02-06")
    assert {t.id: (spell(t), t.after, bool(t.stops)) for t in back.trains} == {
        t.id: (spell(t), t.after, bool(t.class_)) for t in timetable.trains
    }
    assert back.trains[2].stops[0].dwell == 30
    assert (back.gtfs.agency, back.gtfs.timezone) == ("Valley, Ltd", "Europe/London")


def test_only_the_given_days_run():
    (row,) = csv.DictReader(io.StringIO(written(LINE)["calendar.txt"].decode()))
    assert [key for key, value in row.items() if value == "1"] == ["service_id", "monday", "friday"]


def test_a_public_validator_accepts_the_feed(tmp_path):
    validator = pytest.importorskip("gtfs_guru")
    meetpass.write(meetpass.solve(LINE, workers=1), tmp_path / "feed.zip")
    assert [notice.code for notice in validator.validate(str(tmp_path / "feed.zip")).errors()] == []


def test_all_that_is_missing_is_asked_for_before_a_solve(tmp_path):
    data = copy.deepcopy(LINE)
    del data["gtfs"]["url"], data["gtfs"]["end"], data["stations"][2]["lat"]
    with pytest.raises(
        InputError, match=r'(?s)gtfs = \{ url = .*, end = .*`lat` and `lon`.*"茶园"'
    ):
        check_output(tmp_path / "feed.zip", None, meetpass.Scenario.from_dict(data))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"url": "example.org"}, "starts with https://"),
        ({"timezone": "Europe/Londn"}, 'Did you mean "Europe/London"'),
        ({"days": ["weekdays"]}, 'not "weekdays"'),
        ({"end": "2026-01-01"}, "none from 2026-02-01 to 2026-01-01"),
        ({"start": "soon"}, 'gtfs, start: "soon" is not a date'),
    ],
)
def test_a_value_that_gtfs_would_refuse_is_named(change, message):
    with pytest.raises(InputError, match=message):
        written(LINE | {"gtfs": LINE["gtfs"] | change})


def test_a_scenario_without_times_is_no_feed():
    with pytest.raises(InputError, match='"L1" has no times'):
        render(meetpass.Scenario.from_dict(LINE), "gtfs")


@pytest.mark.parametrize("extension", ["json", "toml", "xlsx"])
def test_what_gtfs_needs_survives_the_other_formats(tmp_path, extension):
    scenario, _ = read(written(LINE | {"gtfs": LINE["gtfs"] | {"days": None}}), date="2026-02-07")
    assert any(timing.estimated for train in scenario.trains for timing in train.times)
    meetpass.write(scenario, tmp_path / f"line.{extension}")
    assert meetpass.read(tmp_path / f"line.{extension}").to_dict() == scenario.to_dict()


@pytest.mark.parametrize("seed", range(3))
def test_a_network_reads_back_with_its_track_and_times(seed):
    timetable = solved_railway(seed)
    feed = render(replace(timetable, gtfs=meetpass.Scenario.from_dict(LINE).gtfs), "gtfs")
    back = read_file(Source.from_bytes("feed.zip", feed, ReadOptions(date="2026-02-06")))
    assert (sections(back), reversals(back)) == (sections(timetable), reversals(timetable))
    assert {t.id: spell(t) for t in back.trains} == {t.id: spell(t) for t in timetable.trains}
    assert conflicts(back) == []
