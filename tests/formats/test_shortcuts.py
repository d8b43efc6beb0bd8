"""The shortcuts that large files are read and written by change nothing in them."""

import math

import meetpass
from meetpass.formats.importers.published import fitting
from tests.shared import shared


def test_a_name_that_looks_like_the_gap_between_two_tables_is_written_whole(tmp_path):
    names = ["A}, {B", "C"]
    train = {"id": "T", "from": names[0], "to": names[1], "run": [5]}
    day = meetpass.solve({"stations": [{"name": n} for n in names], "trains": [train]}, work=10)
    meetpass.write(day, tmp_path / "day.json")
    assert meetpass.read(tmp_path / "day.json").to_dict() == day.to_dict()


def test_times_are_fitted_the_same_with_no_ceiling_on_their_cost(monkeypatch, recwarn):
    feed = shared("files/gtfs/sardinia_trenitalia")
    usual = meetpass.read(feed, date="2025-02-12")
    monkeypatch.setattr(fitting, "_CEILINGS", [math.inf])
    assert meetpass.read(feed, date="2025-02-12") == usual
