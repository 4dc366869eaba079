"""A one-window selector carried to the whole line by shifting windows.

Guarantee: (Δ−1)/Δ times the expected ratio of the selector in one window.

Source: Lemma 8 of arXiv 2603.08937, which credits the idea to Hochbaum and Maass.
"""

from __future__ import annotations

from collections.abc import Iterator

from uisel.base import Selector
from uisel.endpoints import Point
from uisel.intervals import cell, largest_independent
from uisel.paper import Paper
from uisel.tree import Window, check_delta


def window_starts(c: Point, delta: Point) -> tuple[Point, Point]:
    """The first and the last w for which [w, w+Δ) holds the intervals of cell c."""
    return c + 2 - delta, c


class Windows(Selector):
    """One instance for each window that has held an interval; the output is the best of their union."""

    def __init__(self, rules: Paper, delta: int) -> None:
        check_delta(delta)
        self.rules = rules
        self.delta = delta
        self.active: dict[int, Window] = {}

    def add(self, x: Point) -> None:
        first, last = window_starts(cell(x), self.delta)
        for start in range(first, last + 1):
            if start not in self.active:
                self.active[start] = Window(self.rules, self.delta)
            self.active[start].add(x - start)

    def output(self) -> list[Point]:
        union = (start + x for start, window in self.active.items() for x in window.output())
        return largest_independent(union, self.rules.clear)

    def held(self) -> Iterator[Point]:
        return (start + x for start, window in self.active.items() for x in window.held())
