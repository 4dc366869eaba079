"""Algorithm 1 exactly as printed.

Guarantee: the output is an independent subset of the input. It can miss one of only two intervals.

The test that feeds A^L names R_i, a slip for L_i. We read that comparison
as false while R_i is empty.
"""

from uisel.endpoints import Point
from uisel.paper import Paper, Split


class Literal(Paper):
    """`Paper` with the misprint left in."""

    def left_of_slot(self, s: Split, x: Point) -> bool:
        return self.clear(x, s.L) and s.R is not None and bool(x < s.R)
