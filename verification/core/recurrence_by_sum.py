"""The paper's recurrence by the sum as it is printed. It is quadratic, and is the model for the linear method."""

from __future__ import annotations

from fractions import Fraction


def values_by_sum(count: int) -> list[Fraction]:
    """out(0) to out(count)."""
    out = {-1: Fraction(0), 0: Fraction(0)}
    for n in range(1, count + 1):
        terms = (max(out[i - 1] + out[n - i - 1], out[n - i] + out[i - 2]) for i in range(1, n + 1))
        out[n] = 1 + Fraction(sum(terms), n)
    return [out[n] for n in range(count + 1)]


def least_ratio_by_sum(delta: int) -> Fraction:
    """The least out(α)/α over α < Δ."""
    return min(out / alpha for alpha, out in enumerate(values_by_sum(delta - 1)) if alpha)
