"""Rigorous bounds on the recurrence, where exact values are too long.

The bounds run the linear method in fixed point, in integers. Each step is then off by less than
r = _SLACK + 1 units: one for rounding, and _SLACK for a maximum settled by gains that are nearly
equal, which the method checks. A term of the sum adds two values whose arguments total at most α−1,
so by induction out(α) is off by at most r·α, and every ratio out(α)/α by at most r.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

from gmpy2 import mpq

from uisel.endpoints import Point
from uisel.recurrence import least_ratios, scaled_values
from verification.core.caches import cached

MAX_DELTA = 1_000_000

_ONE = 10**40
_SLACK = 10**10
_TABULATED = (
    *range(5, 11),
    *(12, 15, 20, 30, 50, 70, 100, 163, 300, 500),
    *(1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000),
)


@dataclass(frozen=True)
class Enclosure:
    """Bounds on the paper's factor in one window of width Δ, and on the whole line."""

    delta: int
    low: Point
    high: Point

    @property
    def overall_low(self) -> Point:
        return self.low * mpq(self.delta - 1, self.delta)

    @property
    def overall_high(self) -> Point:
        return self.high * mpq(self.delta - 1, self.delta)


def _least_ratios(last: int) -> Iterator[tuple[int, int]]:
    """For each Δ from 2 to `last`, the out(α) and the α of its least ratio."""
    if not 2 <= last <= MAX_DELTA:
        raise ValueError(f"delta must be from 2 to {MAX_DELTA}, not {last}")
    return least_ratios(scaled_values(last - 1, _ONE, _SLACK))


def _around(delta: int, out: int, alpha: int) -> Enclosure:
    error = (_SLACK + 1) * alpha
    return Enclosure(delta, mpq(out - error, alpha * _ONE), mpq(out + error, alpha * _ONE))


def enclosures(last: int) -> Iterator[Enclosure]:
    """The bounds for each Δ from 2 to `last`."""
    return (_around(delta, out, alpha) for delta, (out, alpha) in enumerate(_least_ratios(last), 2))


@cached()
def tabulated() -> dict[int, Enclosure]:
    """The bounds at each Δ that the report lists, ascending, from one pass."""
    wanted = set(_TABULATED)
    ratios = enumerate(_least_ratios(max(wanted)), 2)
    return {delta: _around(delta, out, alpha) for delta, (out, alpha) in ratios if delta in wanted}


def enclosure(delta: int) -> Enclosure:
    """The bounds for one Δ."""
    out, alpha = deque(_least_ratios(delta), maxlen=1).pop()
    return _around(delta, out, alpha)
