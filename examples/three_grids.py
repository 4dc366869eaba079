"""A wholly new selector: the classic one that keeps 2/3 of the optimum in any order.

Cut the line into windows of width 3, in each of the three possible ways. A window holds at most two
independent intervals, and its leftmost and rightmost show whether it does. Every interval lies inside
a window of two of the three grids, so the best grid keeps 2/3.

The ratio is due to Emek, Halldórsson and Rosén, and this form of it to Cabello and Pérez-Lantero.

    uisel-verify audit --factory examples/three_grids.py:make
"""

from collections.abc import Iterator

from uisel import Selector
from uisel.endpoints import Point
from uisel.intervals import cell


class ThreeGrids(Selector):
    """`ends[w]` holds the leftmost and the rightmost interval inside the window [w, w+3)."""

    def __init__(self) -> None:
        self.ends: dict[int, tuple[Point, Point]] = {}

    def add(self, x: Point) -> None:
        c = cell(x)
        for w in (c - 1, c):
            left, right = self.ends.get(w, (x, x))
            self.ends[w] = min(left, x), max(right, x)

    def output(self) -> list[Point]:
        grids: list[list[Point]] = [[], [], []]
        for w in sorted(self.ends):
            left, right = self.ends[w]
            grids[w % 3] += [left, right] if left + 1 < right else [left]
        return max(grids, key=len)

    def held(self) -> Iterator[Point]:
        return (x for pair in self.ends.values() for x in pair)


def make(delta: int | None) -> ThreeGrids:
    """It works on the whole line, so it has no use for `delta`."""
    return ThreeGrids()
