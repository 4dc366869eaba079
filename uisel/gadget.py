"""The lower bound's hard instance, and the reduction from INDEX that builds it.

Guarantee: for t ≥ 3, the only independent set of size 3 is the two wings with clique interval A.
So a selector that returns three of its input intervals, independent, reveals bit A.

Source: Section 4 of arXiv 2603.08937. The proofs run the three formulas on a symbolic t.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from gmpy2 import mpq

from uisel.base import Selector
from uisel.endpoints import Point


def clique_interval(t: Point, i: Point, bit: Point) -> Point:
    """Interval i of t. Its bit moves it a little to the right."""
    return i / (t + 1) + bit / (t * t)


def left_wing(t: Point, index: Point) -> Point:
    """Ends just before clique interval `index` can begin."""
    return index / (t + 1) - 1 / (t * t * t) - 1


def right_wing(t: Point, index: Point) -> Point:
    """Begins just after clique interval `index` can end."""
    return index / (t + 1) + 1 / (t * t) + 1 / (t * t * t) + 1


def instance(bits: Sequence[int], index: int) -> list[Point]:
    """The t clique intervals, then the left wing and the right wing."""
    t = mpq(len(bits))
    clique = [clique_interval(t, i, bit) for i, bit in enumerate(bits)]
    return [*clique, left_wing(t, index), right_wing(t, index)]


@dataclass(frozen=True)
class Protocol:
    """The one-way protocol for INDEX, for one outcome of the public coins.

    `order` is the arrival order, as positions in `instance`; `spare` holds t public bits.
    """

    order: Sequence[int]
    spare: Sequence[int]

    @cached_property
    def handover(self) -> int:
        """How many intervals arrive before the first wing. Alice feeds those."""
        return next(k for k, position in enumerate(self.order) if position >= len(self.spare))

    @cached_property
    def _instances(self) -> dict[int, list[Point]]:
        """Of the public bits, for each index that Bob has been asked."""
        return {}

    def alice(self, bits: Sequence[int], selector: Selector) -> Selector:
        """Feed the early clique intervals. The selector's state is the message."""
        for i in self.order[: self.handover]:
            selector.add(clique_interval(mpq(len(bits)), i, bits[i]))
        return selector

    def bob(self, index: int, message: Selector) -> int | None:
        """Finish the stream, and read off bit `index`. None means that Bob must toss a coin."""
        if index not in self._instances:
            self._instances[index] = instance(self.spare, index)
        intervals, handover = self._instances[index], self.handover
        for position in self.order[handover:]:
            message.add(intervals[position])
        output = message.output()
        if len(output) < 3 or index not in self.order[:handover]:
            return None
        return int(clique_interval(mpq(len(self.spare)), index, 0) not in output)
