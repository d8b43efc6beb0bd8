"""What a kernel is written with.

In a kernel's annotations, ``int`` is a C integer of 64 bits, ``bool`` a C truth value and ``Ints``
a pointer into an array from ``Memory``. Classes are ``@cython.cclass``. Constants at the top of a
file are written ``NAME: int = 1``. Names at the top of a file are unique within the kernel.
Locals are inferred, except one that holds the result of ``and`` or ``or``: annotate it ``bool``.
"""

import mmap
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, TypeVar

import cython

Ints: TypeAlias = "memoryview[int]"

_Function = TypeVar("_Function", bound=Callable[..., object])
# Shared pages are slower to take, and take up memory even where they are only read.
_PRIVATE: Any = {"flags": mmap.MAP_PRIVATE} if hasattr(mmap, "MAP_PRIVATE") else {}


def native(function: _Function) -> _Function:
    """Marks a plain C function: it needs no GIL, raises nothing, and Python cannot call it."""
    return function


@cython.cclass
class Memory:
    """Owns arrays. An object that keeps an ``Ints`` also keeps the ``Memory`` that it came from."""

    blocks: list[object]

    def __init__(self) -> None:
        self.blocks = []

    @cython.cfunc
    def zeros(self, size: int) -> Ints:
        """An array of zeros. A large one takes up memory only as it is written to."""
        length: int = 8 * (size + 1)
        return self._keep(
            mmap.mmap(-1, length, **_PRIVATE) if length > 2**16 else bytearray(length)
        )

    @cython.cfunc
    def _keep(self, room: Any) -> Ints:
        block = memoryview(room).cast("q")
        self.blocks.append(block)
        if cython.compiled:
            view: cython.longlong[::1] = block
            return cython.address(view[0])
        return block

    @cython.cfunc
    def filled(self, size: int, value: int) -> Ints:
        """It comes from the heap, which is ten times as quick as fresh pages for a short life."""
        array: Ints = self._keep(bytearray(8 * (size + 1)))
        for index in range(size if value else 0):
            array[index] = value
        return array

    @cython.cfunc
    def copy_of(self, values: Sequence[int]) -> Ints:
        array: Ints = self.zeros(len(values))
        index: int
        for index, value in enumerate(values):
            array[index] = value
        return array
