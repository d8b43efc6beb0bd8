"""Modules that have moved since a release still import by their old names."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any, cast

_IN_DOCUMENT = (
    *("complaints", "entries", "fields", "journeys", "period"),
    *("repeats", "scenario", "vehicles"),
)
_IMPORTERS = ("editors", "gtfs", "printed_tables", "published")
_NATIVE = ("scenario_json", "scenario_toml", "timetable_csv", "workbook")

# A package takes its modules with it.
_NEW_NAMES = {
    **dict.fromkeys(("appraisal", "clock_face", "dispatch", "schedule"), "api"),
    "formats.results": "formats.native.timetable_csv.rows",
    "model.line": "model.network",
    "model.document": "document.loading",
    **{f"model.{name}": f"document.{name}" for name in _IN_DOCUMENT},
    **{f"formats.{name}": f"formats.importers.{name}" for name in _IMPORTERS},
    **{f"formats.{name}": f"formats.native.{name}" for name in _NATIVE},
}


def _new_name(name: str) -> str | None:
    if name.startswith("meetpass."):
        for old, new in _NEW_NAMES.items():
            if f"{name}.".startswith(f"meetpass.{old}."):
                return name.replace(f"meetpass.{old}", f"meetpass.{new}", 1)
    return None


class _Finder:
    """Gives an old name a module of its own, which holds the new module's very objects."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if (new := _new_name(name)) is None or (spec := find_spec(new)) is None:
            return None
        is_package = spec.submodule_search_locations is not None
        return ModuleSpec(name, cast(Any, self), is_package=is_package)

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        new = import_module(str(_new_name(module.__name__)))
        for name in dir(new):
            if not name.startswith("__"):
                setattr(module, name, getattr(new, name))


def keep_old_names() -> None:
    sys.meta_path.insert(0, _Finder())  # first, or a folder of stale bytecode would answer
