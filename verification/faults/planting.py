"""Editing a function of the running program, as one would edit its source."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import CodeType
from typing import Any

from verification.memo import forget


def _inside(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _inside(constant)


@contextmanager
def planted(function: Callable[..., Any], old: str, new: str) -> Iterator[None]:
    """Within the block, `function` runs with `new` in place of `old`, for every caller in this process."""
    source, module = inspect.getsource(function), inspect.getsource(sys.modules[function.__module__])
    if source.count(old) != 1:
        raise ValueError(f"{old!r} stands {source.count(old)} times in {function.__qualname__}, not once")
    # The whole module is compiled, so that `super()` and other closures keep their cells.
    edited = compile(module.replace(source, source.replace(old, new)), f"<fault in {function.__name__}>", "exec")
    original = function.__code__
    function.__code__ = next(code for code in _inside(edited) if code.co_qualname == original.co_qualname)
    forget()
    try:
        yield
    finally:
        function.__code__ = original
        forget()
