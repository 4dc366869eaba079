"""Caches: results that several checks share within one process, and ones with a limit in bytes."""

from __future__ import annotations

from collections.abc import Callable, Sized
from functools import lru_cache
from typing import ParamSpec, Protocol, TypeVar, cast

P = ParamSpec("P")
R = TypeVar("R", covariant=True)
K = TypeVar("K")
V = TypeVar("V", bound=Sized)

_OVERHEAD = 300
"""Bytes of Python objects around one entry or item."""

_clearers: list[Callable[[], None]] = []


class Cached(Protocol[P, R]):
    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R: ...

    def cache_clear(self) -> None: ...


def cached(size: int | None = None) -> Callable[[Callable[P, R]], Cached[P, R]]:
    """An LRU cache for a result that depends on the selectors' code."""

    def decorate(function: Callable[P, R]) -> Cached[P, R]:
        with_cache = lru_cache(size)(function)
        _clearers.append(with_cache.cache_clear)
        return cast("Cached[P, R]", with_cache)

    return decorate


def clear_caches() -> None:
    """Drop every such result. Planting a fault must call this, or the fault would hide."""
    for clear in _clearers:
        clear()


class Bounded(dict[K, V]):
    """The results of `function`, whose `len` items take `item_bytes` each, within about `budget` bytes.

    It has two generations, and drops the older when the newer fills its half. That keeps what was
    used lately, and a hit is a plain dict lookup.
    """

    def __init__(self, function: Callable[[K], V], budget: int, item_bytes: int) -> None:
        self.function = function
        self.budget = budget
        self.item_bytes = item_bytes + _OVERHEAD
        self.old: dict[K, V] = {}
        self.used = 0

    def __missing__(self, key: K) -> V:
        value = self.old.pop(key, None) if self.old else None
        if value is None:
            value = self.function(key)
        self.used += _OVERHEAD + len(value) * self.item_bytes
        if 2 * self.used > self.budget:
            self.old = dict(self)
            self.used = 0
            self.clear()
        self[key] = value
        return value
