"""Compiling a function, with numba's cache where there is a place for it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    """A loop that is compiled on first use."""
    try:
        return cast(F, njit(function, cache=True, error_model="numpy"))
    except RuntimeError:
        # Neither the install nor the user's cache directory can be written.
        return cast(F, njit(function, error_model="numpy"))


def helper(function: F) -> F:
    """A part of kernels, which LLVM copies into each of them. It counts no references to arrays."""
    return cast(F, njit(function, error_model="numpy", forceinline=True, no_cpython_wrapper=True, _nrt=False))
