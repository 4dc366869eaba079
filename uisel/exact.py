"""The offline optimum.

Guarantee: a largest independent set, in any order. It stores every interval.
"""

from __future__ import annotations

from uisel.base import Selector
from uisel.endpoints import Point
from uisel.intervals import Clear, closed, largest_independent


class Exact(Selector):
    """The yardstick for the others."""

    def __init__(self, clear: Clear = closed) -> None:
        self.clear = clear
        self.seen: list[Point] = []

    def add(self, x: Point) -> None:
        self.seen.append(x)

    def output(self) -> list[Point]:
        return largest_independent(self.seen, self.clear)

    def held(self) -> list[Point]:
        return self.seen

    @property
    def stored(self) -> int:
        """Every arrival, repeated ones too."""
        return len(self.seen)
