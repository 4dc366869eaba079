"""What a method can promise, and the formula for the share that chains keeps."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import comb, factorial

from uisel.chains import check_depth
from uisel.endpoints import rounded_down


@dataclass(frozen=True)
class Guarantee:
    """An expected ratio in random order. If neither `proved` nor `argued`, it is only what the paper claims."""

    ratio: Fraction
    claim: str | None
    proved: bool
    note: str
    any_order: Fraction | None = None
    """The share that it keeps whatever the order, if one is known."""
    argued: bool = False
    """It follows by a written argument, of which a machine has checked only some steps."""

    @property
    def verdict(self) -> str:
        return "proved" if self.proved else "argued" if self.argued else "unproved"

    def summary(self) -> str:
        """The line for the summary of `uisel select`."""
        if self.any_order == 1:
            return "the optimum, in any order"
        share = f"{rounded_down(self.ratio, 4)} of the optimum on average if the rows are in random order"
        if self.verdict == "unproved":
            return f"none. The paper claims {share}. {self.note}"
        share += "" if self.proved else " (by a written argument)"
        return f"{share}, {self.any_order} in any order" if self.any_order else f"{share}. {self.note}"


def block_orders(m: int, depth: int) -> int:
    """How many arrival orders make m neighbours a block: at most `depth` rising, then as many falling.

    The last to arrive is the peak, and may count towards either part. Choosing who stands to its
    left fixes the order.
    """
    sides = ((left, m - 1 - left) for left in range(m))
    return sum(comb(m - 1, left) for left, right in sides if max(left, right) <= depth > min(left, right))


def rho(depth: int) -> Fraction:
    """ρ(K) = E[L] / (E[L] + 1), where L is the length of a longest block in a long run."""
    check_depth(depth)
    mean = sum(Fraction(block_orders(m, depth), factorial(m)) for m in range(1, 2 * depth + 1))
    return Fraction(mean, mean + 1)
