"""The geometry of unit intervals, each named by its left endpoint."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeAlias

from uisel.endpoints import Point

Clear: TypeAlias = Callable[[Point, Point], bool]
"""Whether the first interval lies wholly to the left of the second."""


def closed(x: Point, y: Point) -> bool:
    """[x, x+1] ends before [y, y+1] begins."""
    return bool(x + 1 < y)


def half_open(x: Point, y: Point) -> bool:
    """[x, x+1) ends before [y, y+1) begins."""
    return bool(x + 1 <= y)


def inside(x: Point, a: Point, b: Point) -> bool:
    """[x, x+1] lies in [a, b)."""
    return bool(a <= x < b - 1)


def cell(x: Point) -> int:
    """The floor of `x`."""
    return int(x // 1)


def largest_independent(points: Iterable[Point], clear: Clear = closed) -> list[Point]:
    """A largest independent subset, ascending. Taking the leftmost interval that fits is optimal."""
    chosen: list[Point] = []
    for x in sorted(points):
        take_if_clear(chosen, x, clear)
    return chosen


def take_if_clear(chosen: list[Point], x: Point, clear: Clear) -> None:
    """One step of that pass. The proofs run it on a list of unknown length."""
    if not chosen or clear(chosen[-1], x):
        chosen.append(x)
