"""The exact chance that neighbours of an optimum form a block of the anchors selector.

A word has an S for each interval that ends as an anchor, and an H for each other one. Arrival times are uniform in
[0, 1], so each chance is an integral of polynomials. verification/selectors/anchors/arguments.md defines a block.
"""

from __future__ import annotations

from functools import cache
from itertools import product, zip_longest
from math import comb

from gmpy2 import mpq

from uisel.endpoints import Point

LONGEST = 8
"""The most intervals in a block, whatever the depth."""

Polynomial = list[Point]
"""A function of an arrival time, by its coefficients from the constant term up."""


def words(length: int) -> list[str]:
    return ["".join(letters) for letters in product("SH", repeat=length)]


def _later(f: Polynomial, steps: int) -> Polynomial:
    """If f weighs one time, this weighs the last of `steps` more, each later than the one before."""
    for _ in range(steps):
        f = [mpq(0), *(a / k for k, a in enumerate(f, 1))]
    return f


def _earlier(f: Polynomial, steps: int) -> Polynomial:
    """The same, each earlier than the one before."""
    for _ in range(steps):
        _, *terms = _later(f, 1)
        f = [sum(terms), *(-a for a in terms)]
    return f


def _across(f: Polynomial, between: int, reach: int) -> Polynomial:
    """From the weight f of one post's time to that of the next, with a rising and a falling part between them.

    The splits that work are consecutive. So we add up all splits, and take off each two in a row.
    """
    total: Polynomial = []
    splits = range(max(0, between - reach), min(between, reach) + 1)
    for rising in splits:
        peak = _later(f, rising + 1)
        alone = _earlier([sum(peak)], between - rising)
        with_next = _earlier(peak, between - rising) if rising + 1 in splits else []
        total = [a + b - c for a, b, c in zip_longest(total, alone, with_next, fillvalue=mpq(0))]
    return total


def block_chances(depth: int, anchors: int) -> dict[str, Point]:
    """For each word of 1 to LONGEST letters. An H at an end has the earliest of `anchors` + 1 times."""
    first = {"S": [mpq(1)], "H": [mpq((anchors + 1) * comb(anchors, k) * (-1) ** k) for k in range(anchors + 1)]}

    @cache
    def after(word: str) -> Polynomial:
        """The chance of a block, given the time of a post that follows `word`."""
        post = max(word.rfind("S"), 0)
        return _across(after(word[:post]) if post else first[word[0]], len(word) - post - 1, depth - 1)

    def chance(word: str) -> Point:
        copies = anchors + 1 if word[-1] == "H" else 1
        # The k-th moment of the earliest of n uniform times is 1 / C(n + k, k).
        return sum((a / comb(copies + k, k) for k, a in enumerate(after(word[:-1]))), mpq(0))

    return {word: chance(word) if m > 1 else mpq(1) for m in range(1, LONGEST + 1) for word in words(m)}
