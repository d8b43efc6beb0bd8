"""A program written against the release finds every name, flag and route that it used."""

import pickle
from importlib import import_module

import pytest

import meetpass
from tests.release import surface
from tests.release.observe import as_recorded, recorded

NAMES = recorded("names")


@pytest.mark.parametrize("path", NAMES)
def test_a_name_imports_and_takes_what_it_did(path):
    module, _, name = path.rpartition(".")
    found, record = getattr(import_module(module), name), NAMES[path]
    if name in meetpass.__all__ and ".two_station." not in path:
        assert found is getattr(meetpass, name)
    assert set(record.get("attributes", ())) <= set(surface.attributes(found))
    if (old := record.get("parameters")) is None:
        return
    new = {name: rest for name, *rest in surface.parameters(found)}
    positional = [name for name, kind, _ in old if kind != "KEYWORD_ONLY"]
    assert list(new)[: len(positional)] == positional
    for name, kind, default in old:
        new_kind, new_default = new.pop(name)
        assert new_kind in (kind, "POSITIONAL_OR_KEYWORD"), name
        assert default in (new_default, "required"), name
    assert "required" not in [default for _, default in new.values()]


def test_errors_are_made_from_text_and_cross_between_processes():
    for error in (meetpass.InputError("no."), meetpass.NoTimetableError("no.", True)):
        copy = pickle.loads(pickle.dumps(error))
        assert (type(copy), str(copy), copy.args) == (type(error), "no.", ("no.",))
    assert copy.proved


def test_a_moved_module_is_found_and_a_misspelt_one_is_not():
    from meetpass.formats.gtfs import read

    assert read is import_module("meetpass.formats.importers.gtfs").read
    assert import_module("meetpass.formats.gtfs.writer")
    with pytest.raises(ModuleNotFoundError, match="wrter"):
        import_module("meetpass.formats.gtfs.wrter")


def test_every_command_takes_its_flags():
    found, record = surface.commands(), recorded("commands")
    assert as_recorded(found, record) == record
    for command, flags in record.items():
        added = [each for flag, each in found[command].items() if flag not in flags]
        assert not any(each["required"] for each in added), command


def test_every_route_takes_and_gives_its_keys():
    pytest.importorskip("fastapi", reason="the extra `web` is not installed")
    found = surface.routes()
    for route, old in recorded("routes").items():
        new = found[route]
        assert set(old["takes"]) <= set(new["takes"]), route
        assert set(old["gives"]) <= set(new["gives"]), route
        in_old_objects = {
            key for key in new["needs"] if key.rpartition(".")[0] in ("", *old["takes"])
        }
        assert in_old_objects <= set(old["needs"]), route
