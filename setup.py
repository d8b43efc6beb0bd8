"""Compiles each kernel package into one extension. Without a C compiler, they run interpreted.

``KERNELS=engine`` builds only that one.
"""

import os
import runpy
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

PACKAGE = Path("src/meetpass")
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "infer_types": True,
    "auto_pickle": False,
    "warn.unreachable": False,
}
# Hashes overflow on purpose, and must wrap as Python's integers do under a mask.
FLAGS = [] if sys.platform == "win32" else ["-O3", "-g0", "-fwrapv"]

join = runpy.run_path(str(PACKAGE / "compiled/join.py"))["join"]


def extension(kernel: Path) -> Extension:
    name = kernel.parent.name
    source, text = Path("build/kernels", name, "_kernel.py"), join(kernel)
    if not source.exists() or source.read_text(encoding="utf-8") != text:
        source.parent.mkdir(parents=True, exist_ok=True)
        source.write_text(text, encoding="utf-8")
    return Extension(f"meetpass.{name}._kernel", [source.as_posix()], extra_compile_args=FLAGS)


wanted = os.environ.get("KERNELS", "*")
extensions = cythonize(
    [extension(kernel) for kernel in sorted(PACKAGE.glob(f"{wanted}/kernel"))],
    compiler_directives=DIRECTIVES,
    quiet=True,
)
for each in extensions:
    each.optional = True
setup(ext_modules=extensions)
