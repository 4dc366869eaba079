"""Algorithm 1, repaired so that the paper's induction goes through.

Guarantee: in random order, the expected output on an instance with optimum α is at least the
value out(α) of the paper's recurrence.

The paper pads only the top call, so a child may miss its outermost cells. Here the split
points reach both ends of the domain, and no call needs padding. To keep every child narrower than
its parent, the A children start one cell further out, where their input starts anyway.
"""

from collections.abc import Iterator

from uisel.endpoints import Point
from uisel.paper import AL, AR, TL, TR, Domain, Paper, Split


class Repaired(Paper):
    """`Paper` with other domains. The slots, the feeding and the candidates are the same."""

    def root(self, delta: Point) -> Domain:
        return 0, delta

    def split_points(self, a: Point, b: Point) -> tuple[Point, Point]:
        return a, b

    def children(self, a: Point, i: Point, b: Point) -> dict[str, Domain]:
        around_r = {TL: (a, i), AR: (i + 1, b)} if i < b else {}
        around_l = {AL: (a, i - 1), TR: (i, b)} if a < i else {}
        return around_r | around_l

    def step(self, s: Split, x: Point) -> Iterator[str]:
        for name in super().step(s, x):
            if name in self.children(s.a, s.i, s.b):
                yield name
