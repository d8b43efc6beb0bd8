"""The part of Cython's pure Python mode that the kernels use."""

from contextlib import AbstractContextManager
from typing import Any, TypeVar

_T = TypeVar("_T")

compiled: bool
nogil: AbstractContextManager[None]
longlong: Any

def cclass(definition: _T) -> _T: ...
def cfunc(definition: _T) -> _T: ...
def ccall(definition: _T) -> _T: ...
def address(item: int) -> memoryview[int]: ...
