"""Algorithm 1 of the paper, as its authors meant it: the rules of one node.

Guarantee: the output is an independent subset of the input, and adding intervals never shrinks it.
The paper's bound on its expected size does not hold; `uisel.repaired` restores it.

Source: Alexandru, Diddapur, Halldórsson, Konrad and Naidu, arXiv 2603.08937, Section 3.

`uisel.tree` runs these rules on numbers. The proofs and the fast engines run the same methods on
symbolic values, so the methods may only add integers and compare.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from uisel.endpoints import Point
from uisel.intervals import Clear, closed, inside

TL, AL, TR, AR = CHILDREN = ("T^L", "A^L", "T^R", "A^R")

Domain: TypeAlias = tuple[Point, Point]
Output: TypeAlias = tuple[Point, ...]


@dataclass(slots=True)
class Split:
    """The split point i of the domain [a, b), with the nearest interval seen on each side of it."""

    a: Point
    i: Point
    b: Point
    L: Point | None = None
    R: Point | None = None


@dataclass(frozen=True)
class Paper:
    """Algorithm 1, part by part: initialisation, the step for one arrival, and the output."""

    clear: Clear = closed

    def root(self, delta: Point) -> Domain:
        """The domain of the top call for input in [0, Δ)."""
        return -1, delta + 1

    def split_points(self, a: Point, b: Point) -> tuple[Point, Point]:
        """The first and the last split point of [a, b)."""
        return a + 1, b - 1

    def children(self, a: Point, i: Point, b: Point) -> dict[str, Domain]:
        """The recursive instances at split i, with their domains."""
        return {TL: (a, i), AL: (a, i), TR: (i, b), AR: (i, b)}

    def step(self, s: Split, x: Point) -> Iterator[str]:
        """Update the slots of `s` for the arrival `x`, and name each child that is fed `x`."""
        if inside(x, s.i, s.b):
            yield TR
            if s.R is None or x < s.R:
                s.R = x
            if self.right_of_slot(s, x):
                yield AR
        if inside(x, s.a, s.i):
            yield TL
            if s.L is None or x > s.L:
                s.L = x
            if self.left_of_slot(s, x):
                yield AL

    def right_of_slot(self, s: Split, x: Point) -> bool:
        """`x` is independent of R_i and further right."""
        return self.clear(s.R, x)

    def left_of_slot(self, s: Split, x: Point) -> bool:
        """`x` is independent of L_i and further left."""
        return self.clear(x, s.L)

    def candidates(self, s: Split, out: Mapping[str, Output]) -> list[Output]:
        """The two sets that a split offers, from left to right, given its children's outputs."""
        return [out[TL] + _filled(s.R) + out[AR], out[AL] + _filled(s.L) + out[TR]]

    def beats(self, size: Point, best: Point) -> bool:
        """Whether a candidate replaces the best so far. The first of the largest wins."""
        return bool(size > best)


def _filled(slot: Point | None) -> Output:
    return () if slot is None else (slot,)
