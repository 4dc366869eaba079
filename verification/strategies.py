"""Hypothesis strategies for streams of unit intervals. They are public: use them in your own tests.

Endpoints are Fractions in sixteenths, so a double holds each exactly. With so few fractional
parts, ties, duplicates and touching ends are common.
"""

from __future__ import annotations

from fractions import Fraction

from hypothesis import strategies as st

GRAIN = 16

_ORIGINS = (0, -3, -40, 1000, -(10**6), 2**31 - 4, -(2**31) - 4, 2**40)
"""Where streams on the whole line gather: around zero, and where 32-bit cell numbers overflow."""


def _in_cells(cells: st.SearchStrategy[int]) -> st.SearchStrategy[Fraction]:
    return st.builds(lambda c, part: c + Fraction(part, GRAIN), cells, st.integers(0, GRAIN - 1))


def endpoints(delta: int | None = None) -> st.SearchStrategy[Fraction]:
    """Left endpoints in the window [0, Δ); with no `delta`, negative and distant ones too."""
    if delta is not None:
        return _in_cells(st.integers(0, delta - 2))
    return _in_cells(st.builds(sum, st.tuples(st.sampled_from(_ORIGINS), st.integers(0, 11))))


def streams(delta: int | None = None, min_size: int = 0, max_size: int = 40) -> st.SearchStrategy[list[Fraction]]:
    """Streams of `endpoints`. On the whole line, half of them keep to one stretch, so that intervals meet."""
    anywhere = st.lists(endpoints(delta), min_size=min_size, max_size=max_size)
    if delta is not None:
        return anywhere
    stretch = st.lists(endpoints(13), min_size=min_size, max_size=max_size)
    return st.builds(lambda origin, xs: [origin + x for x in xs], st.sampled_from(_ORIGINS), stretch) | anywhere


@st.composite
def independent_streams(draw: st.DrawFn, delta: int) -> list[Fraction]:
    """An independent set of the window, in some order. `delta` may be at most 17."""
    cells = draw(st.lists(st.integers(0, delta - 2), unique=True))
    return [c + Fraction(c, GRAIN) for c in cells]
