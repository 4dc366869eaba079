"""Caches: results that several checks share within one process, and ones with a limit in bytes."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])

_OVERHEAD = 300
"""Bytes of Python objects around one entry or item."""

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


def bounded(function: F, budget: int, item_bytes: int) -> F:
    """A cache for results whose `len` items take `item_bytes` each, within about `budget` bytes.

    It has two generations, and drops the older when the newer fills its half. That keeps what was
    used lately, at the price of one dict lookup a hit.
    """
    new: dict[Any, Any] = {}
    old: dict[Any, Any] = {}
    used = 0

    def lookup(*key: Any) -> Any:
        nonlocal new, old, used
        if (found := new.get(key)) is None:
            found = old.pop(key, None) or function(*key)
            used += _OVERHEAD + len(found) * (item_bytes + _OVERHEAD)
            if 2 * used > budget:
                old, new, used = new, {}, 0
            new[key] = found
        return found

    return cast(F, lookup)
