"""How every Numba kernel is compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile once, keep on disk, and let other threads run meanwhile."""
    return _compiled(function)


def piece(function: _Function) -> _Function:
    """A small part of a kernel, inlined into it.

    It may not allocate, and so need not count references to its arrays.
    """
    return _compiled(function, forceinline=True, _nrt=False)


def _compiled(function: _Function, **options: Any) -> _Function:
    options |= {"nogil": True, "error_model": "numpy"}
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # no folder can be written to, so each start compiles
        return cast(_Function, numba.njit(**options)(function))
