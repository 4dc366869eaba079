"""Results that several checks share within one process."""

from __future__ import annotations

import gc
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])

_caches: list[Any] = []


def remembered(size: int | None = None) -> Callable[[F], F]:
    """An LRU cache for a result that depends on the selectors' code."""

    def decorate(function: F) -> F:
        _caches.append(lru_cache(size)(function))
        return cast(F, _caches[-1])

    return decorate


def forget() -> None:
    """Drop every such result. Planting a fault must call this, or the fault would hide."""
    for cache in _caches:
        cache.cache_clear()


def collect_rarely() -> None:
    """Caches and recursion trees are many small objects with no cycles: looking for some is wasted time."""
    gc.set_threshold(200_000)
