"""The inequalities of a certificate, written again: one for each word, with chances summed over rises and falls.

Only the order of the times matters, so let them be exponential. A hidden end is the first of M + 1 arrivals, and so
has the rate M + 1.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from itertools import product

from gmpy2 import mpq

from uisel.block_chances import LONGEST
from uisel.certificate import Certificate
from uisel.endpoints import Point
from verification.core.caches import cached
from verification.suites.anchors.properties import is_block

Rises = tuple[bool, ...]


def words(length: int) -> list[str]:
    return list(map("".join, product("HS", repeat=length)))


@cache
def _chance(rises: Rises, left: int, right: int) -> Point:
    """That the times rise just so, given the rates of the two ends. The first to come cuts the others in two."""
    last = len(rises)
    if last == 0:
        return mpq(1)
    rates = [left, *[1] * (last - 1), right]
    total = mpq(0)
    for k, rate in enumerate(rates):
        can_come_first = (k == 0 or not rises[k - 1]) and (k == last or rises[k])
        if can_come_first:
            total += rate * _chance(rises[: max(k - 1, 0)], left, 1) * _chance(rises[k + 1 :], 1, right)
    return total / sum(rates)


@cached()
def _blocks(inside: str, depth: int) -> list[Rises]:
    """The ways to rise and fall that make a block, given the letters between its ends. No gap affects another."""
    gap, post, rest = inside.partition("S")
    if post:
        return [first + others for first, others in product(_blocks(gap, depth), _blocks(rest, depth))]
    return [rises for rises in product((False, True), repeat=len(gap) + 1) if is_block(f"S{gap}S", rises, depth)]


@cached()
def chances(depth: int, anchors: int) -> dict[str, Point]:
    """The chance that each word of up to LONGEST letters is a block."""
    rates = {"S": 1, "H": anchors + 1}
    by_word = dict.fromkeys("SH", mpq(1))
    for length in range(2, LONGEST + 1):
        for word in words(length):
            left, right = rates[word[0]], rates[word[-1]]
            by_word[word] = sum(_chance(rises, left, right) for rises in _blocks(word[1:-1], depth))
    return by_word


def stops(reaches: Mapping[str, Point], word: str, m: int) -> Point:
    """The chance that the first block of a word of more than m letters has just m."""
    return reaches[word[:m]] - reaches.get(word[: m + 1], 0)


def slacks(certificate: Certificate, depth: int, anchors: int) -> list[Point]:
    """The right side less the left, for each word of LONGEST + 3 letters."""
    reaches = chances(depth, anchors)
    rate = mpq(certificate.rate)
    potential = {pair: mpq(value) for pair, value in certificate.potential.items()}
    block_lengths = range(1, LONGEST + 1)
    # What a first block of m letters adds depends on those, on the one that is dropped, and on the next two.
    left_side = dict.fromkeys(words(3), mpq(0))
    for m in block_lengths:
        costs = {pair: 1 - rate * (m + 1) + potential[pair] for pair in potential}
        for word in words(m + 3):
            left_side[word] = left_side[word[:-1]] + stops(reaches, word, m) * costs[word[m + 1 :]]
    return [potential[word[:2]] - left_side[word] for word in words(LONGEST + 3)]
