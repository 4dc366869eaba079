"""Compiling a function, with a cache where there is a place for one."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

from numba import njit

from uisel.selection.compiled.kernel_cache import checked_cache

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    """A loop that is compiled on first use, and lets other threads run.

    The kernels here fill arrays that their callers make. To make one costs numba more time than to compile
    the loop, and an interrupt that comes while it hands one back turns into a SystemError.
    """
    compiled = njit(function, error_model="numpy", nogil=True, no_cfunc_wrapper=True)
    # There is no cache if no directory can be written, or if the source cannot be read.
    with suppress(RuntimeError, OSError):
        compiled._cache = checked_cache(function)
    return cast(F, compiled)


def helper(function: F) -> F:
    """A part of kernels, which LLVM copies into each of them. It counts no references to arrays."""
    bare = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return cast(F, njit(function, error_model="numpy", forceinline=True, **bare))
