"""Loads a *kernel*: a package of typed Python files that Cython compiles into one extension.

``meetpass/engine/kernel/`` becomes ``meetpass.engine._kernel``, and ``load("engine")`` returns it
with every name that the package's files define. Where the extension is missing, or older than
those files, the package itself is returned and runs interpreted, with a notice. So a kernel's
``__init__.py`` imports the names that its callers use, and callers write::

    if TYPE_CHECKING:
        from meetpass.engine import kernel
    else:
        kernel = load("engine")

``native.py`` says how to write a kernel. ``MEETPASS_INTERPRETED=1`` runs the source, where an index
past the end of an array is an error and not a crash.
"""

import importlib
import inspect
import os
import sys
import warnings
from functools import cache
from pathlib import Path
from types import ModuleType

from meetpass.compiled.join import fingerprint


class InterpretedWarning(RuntimeWarning):
    """A kernel runs interpreted, about a hundred times slower than compiled."""


@cache
def load(package: str) -> ModuleType:
    """The kernel of ``meetpass.<package>``, compiled if that is possible."""
    if not os.environ.get("MEETPASS_INTERPRETED"):
        try:
            extension = importlib.import_module(f"meetpass.{package}._kernel")
        except ImportError:
            reason = "is not compiled. Install a C compiler, then install meetpass again"
        else:
            if fingerprint(Path(__file__).parents[1] / package / "kernel") == extension.FINGERPRINT:
                return extension
            reason = "has changed since it was compiled. Run `make build`"
        warnings.warn(
            f"meetpass.{package} runs about 100 times slower than it should, because it {reason}.",
            InterpretedWarning,
            stacklevel=2,
        )
    source = importlib.import_module(f"meetpass.{package}.kernel")
    _zero_fields(source.__name__)
    return source


def _zero_fields(kernel: str) -> None:
    """In C a field starts at zero, and so it must in Python."""
    for name, module in list(sys.modules.items()):
        for kind in vars(module).values() if name.startswith(f"{kernel}.") else ():
            if isinstance(kind, type) and kind.__module__ == name:
                for field, annotation in inspect.get_annotations(kind).items():
                    if annotation in (int, bool) and not hasattr(kind, field):
                        setattr(kind, field, annotation())
