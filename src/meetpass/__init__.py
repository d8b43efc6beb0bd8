"""Plan trains on single-track railways.

>>> import meetpass
>>> timetable = meetpass.solve("line.toml")  # doctest: +SKIP
>>> meetpass.write(timetable, "graph.svg")  # doctest: +SKIP
"""

from importlib import import_module
from typing import TYPE_CHECKING

from meetpass.moved import keep_old_names

if TYPE_CHECKING:
    from meetpass.api import *  # noqa: F403

    __version__: str

keep_old_names()


def _find(name: str) -> object:
    """Nothing is imported until it is used, so that `meetpass --help` answers at once."""
    if name == "__version__":
        from importlib import metadata

        try:
            return metadata.version("meetpass")
        except metadata.PackageNotFoundError:
            return "0+uninstalled"
    api = import_module("meetpass.api")
    if name == "__all__" or name in api.__all__:
        return getattr(api, name)
    if name in globals():  # that import has set `api`
        return globals()[name]
    raise AttributeError(f"module 'meetpass' has no attribute {name!r}")


if not TYPE_CHECKING:  # or a type checker would accept any misspelt name
    __getattr__ = _find


def __dir__() -> list[str]:
    return [*import_module("meetpass.api").__all__, "__version__"]
