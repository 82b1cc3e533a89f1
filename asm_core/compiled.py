"""The decorators that compile every Numba kernel.

`runs/signatures.py` lists the types that each kernel takes.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile a function with Numba, cached on disk and releasing the GIL while it runs."""
    return _compiled(function)


def approximate_kernel(function: _Function) -> _Function:
    """Compile a kernel whose sums may be reordered for speed, which changes their last digits."""
    return _compiled(function, fastmath=True)


def inlined(function: _Function) -> _Function:
    """Mark a helper that is inlined into kernels. Only kernels and other such helpers can call it.

    It must not allocate, since its arrays are not reference-counted. Unlike a kernel, it is
    not compiled again for a constant argument, and gets no wrapper for calls from Python.
    """
    compile_inline = register_jitable(forceinline=True, _nrt=False, error_model="numpy")
    return compile_inline(function)


def _compiled(function: _Function, **options: Any) -> _Function:
    options |= {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # no cache folder is writable, so compile at every start
        return cast(_Function, numba.njit(**options)(function))
