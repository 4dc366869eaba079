"""The share of the optimum that each method is guaranteed, and the claim that it rests on."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import comb, factorial

from uisel.chains import DEFAULT_DEPTH, check_depth
from uisel.methods import ONE_WINDOW, check_options
from uisel.recurrence import factors


@dataclass(frozen=True)
class Guarantee:
    """An expected ratio in random order. Where `proved` is false it is only what the paper claims."""

    ratio: Fraction
    claim: str | None
    proved: bool
    note: str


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


def guarantee(method: str, delta: int | None = None, *, depth: int | None = None) -> Guarantee:
    """What `method` promises. It only calculates, so Δ may be far past what a selector can run."""
    check_options(method, delta, depth)
    if method == "exact":
        return Guarantee(Fraction(1), None, True, "It stores every interval, and is optimal in any order.")
    if delta is None:
        ratio = rho(DEFAULT_DEPTH if depth is None else depth)
        return Guarantee(ratio, "chains-guarantee", True, "In any order it keeps at least 2/3.")
    bound = factors(delta)
    ratio = bound.restricted if method in ONE_WINDOW else bound.overall
    claim, proved, note = _WINDOWED[method]
    return Guarantee(ratio, claim, proved, note)


_WINDOWED = {
    "literal": ("literal-lemma-2", False, "This bound is unproved: the misprint breaks even its base case."),
    "paper": ("lemma-6", False, "This bound is unproved: it is Lemma 6, which is refuted at Δ=6."),
    "repaired": ("repaired-lemma-6", True, "It holds for input inside one window."),
    "paper-windows": ("theorem-1", False, "This bound is unproved: it rests on Lemma 6, which is refuted."),
    "repaired-windows": ("repaired-theorem-1", True, "It holds on the whole line."),
}
