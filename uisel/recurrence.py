"""The paper's recurrence in exact arithmetic, with a linear number of operations.

    out(α) = 1 + (1/α) Σ_{i=1..α} max(out(i−1) + out(α−i−1), out(α−i) + out(i−2)),  and 0 for α ≤ 0.

With the gains d(j) = out(j) − out(j−1), term i is out(i−2) + out(α−i−1) + max(d(i−1), d(α−i)).
The gains oscillate ever less: d(j) bounds all later gains from above when
j mod 4 is 1 or 2, and from below otherwise. So the smaller index settles each maximum, and running
sums replace the loop over i. That order is only an observation, so every step checks it.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from fractions import Fraction

from gmpy2 import fac, mpq

from uisel.endpoints import Point, fraction

MAX_EXACT_DELTA = 10_000


@dataclass(frozen=True)
class Factors:
    """The paper's bound at one Δ: in one window, and on the whole line."""

    restricted: Fraction
    overall: Fraction


def _is_high(j: int) -> bool:
    return j % 4 in (1, 2)


def scaled_values(count: int, one: int, slack: int = 0) -> Iterator[Point]:
    """one · out(α) for α = 1..count, in integers, which spares a gcd in each step.

    With one = count! every division is exact. With any other scale each step rounds down, and the
    gains may be out of order by `slack` at most.
    """
    out = before = below = 0  # out(α−1), out(α−2), and the sum of out up to α−2
    low, high = 0, one
    early_high = 0  # the sum of the high d(p) with p < α // 2
    late = deque([0])  # d(q) for α // 2 ≤ q < α
    late_sums = [0, 0, 0, 0]  # the same, summed by q mod 4
    is_high = [_is_high(j) for j in range(4)]
    for alpha in range(1, count + 1):
        if alpha % 2 == 0:
            p, gain = alpha // 2 - 1, late.popleft()
            late_sums[p % 4] -= gain
            if is_high[p % 4]:
                early_high += gain
        # A low p yields to its partner q = α−1−p, which is α−1 or α mod 4.
        maxima = 2 * (early_high + late_sums[(alpha - 1) % 4] + late_sums[alpha % 4])
        if alpha % 2:  # The middle index is its own partner.
            maxima += late[0] if is_high[alpha // 2 % 4] else -late[0]
        below += before
        before, out = out, one + (2 * below + maxima) // alpha
        gain = out - before
        if not low - slack <= gain <= high + slack:
            raise ArithmeticError(f"the gains of the recurrence are out of order at α={alpha}")
        if is_high[alpha % 4]:
            high = gain if gain < high else high
        else:
            low = gain if gain > low else low
        late.append(gain)
        late_sums[alpha % 4] += gain
        yield out


def values(count: int) -> list[Fraction]:
    """out(0), out(1), …, out(count)."""
    one = fac(count)
    return [Fraction(0), *(fraction(mpq(out, one)) for out in scaled_values(count, one))]


def values_at(alphas: Collection[int]) -> dict[int, Fraction]:
    """out(α) for these α from 1 on. Reducing a fraction is the costly part, so this is far faster than `values`."""
    one = fac(max(alphas))
    outs = enumerate(scaled_values(max(alphas), one), 1)
    return {alpha: fraction(mpq(out, one)) for alpha, out in outs if alpha in alphas}


def least_ratios(outs: Iterator[Point]) -> Iterator[tuple[Point, int]]:
    """From out(1), out(2), …: for Δ = 2, 3, …, the pair (out(α), α) with α < Δ whose ratio is least."""
    least, at = 1, 0
    for alpha, out in enumerate(outs, 1):
        if out * at < least * alpha:
            least, at = out, alpha
        yield least, at


def factors(delta: int) -> Factors:
    """The least out(α)/α over α < Δ, and (Δ−1)/Δ of it."""
    if not 2 <= delta <= MAX_EXACT_DELTA:
        raise ValueError(f"delta must be from 2 to {MAX_EXACT_DELTA} for an exact bound, not {delta}")
    one = fac(delta - 1)
    ((out, alpha),) = deque(least_ratios(scaled_values(delta - 1, one)), maxlen=1)
    restricted = fraction(mpq(out, one * alpha))
    return Factors(restricted, restricted * Fraction(delta - 1, delta))
