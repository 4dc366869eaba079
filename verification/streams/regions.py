"""Regions: the finitely many kinds of stream that a selector can tell apart.

A test such as x + 1 < y or x < 3 is settled by the floors of the endpoints, by the order of their
fractional parts, ties included, and by which of those are zero. Streams that agree in all this form
a region. A selector that makes no other kind of test runs alike on all of them.

The fractional parts are given as ranks, where rank 0 means exactly 0.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import product
from math import comb

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from uisel.endpoints import Point
from verification.core.spec import Stream
from verification.streams.packings import GRAIN

Ranks = NDArray[np.uint8]


def fubini(n: int) -> int:
    """The number of weak orders of n things, from its recurrence: not by listing them."""
    counts = [1]
    for m in range(1, n + 1):
        counts.append(sum(comb(m, k) * counts[m - k] for k in range(1, m + 1)))
    return counts[n]


def region_count(delta: int, n: int) -> int:
    """The formula that every enumeration is checked against."""
    if n == 0:
        return 1
    return int((delta - 1) ** n) * 2 * fubini(n)


def instance_count(delta: int, n: int) -> int:
    """The regions, in no order. Each fractional part has a multiset of cells; that of 0 may be empty."""
    multisets = [comb(delta - 2 + size, size) for size in range(n + 1)]
    without_zero = [1]
    for m in range(1, n + 1):
        without_zero.append(sum(multisets[size] * without_zero[m - size] for size in range(1, m + 1)))
    return sum(multisets[size] * without_zero[n - size] for size in range(n + 1))


@lru_cache(2)
def rank_table(n: int) -> Ranks:
    """One row for each way in which n fractional parts can compare with each other and with 0."""
    rows = np.zeros((1, 0), np.uint8)
    for _ in range(n):
        top = rows.max(axis=1, initial=0)
        grown = []
        for rank in range(rows.shape[1] + 2):
            # The newcomer ties with a rank that is there, or opens one and moves the rest up.
            tied = rows[top >= rank]
            opened = rows[(top >= rank - 1) & (rank > 0)]
            opened[opened >= rank] += 1
            for part in (tied, opened):
                grown.append(np.column_stack([part, np.full(len(part), rank, np.uint8)]))
        rows = np.concatenate(grown)
    return rows


@lru_cache(1024)
def _start(cell: int, rank: int, scale: int) -> Point:
    """One object for each, since a rational is slow to hash the first time."""
    return cell + mpq(rank, scale)


def stream_of(cells: Sequence[int], ranks: Sequence[int] | Ranks, scale: int = 10) -> Stream:
    """The stream that stands for one region."""
    return tuple([_start(int(c), int(rank), scale) for c, rank in zip(cells, ranks, strict=True)])


def all_streams(delta: int, n: int, scale: int = 10) -> Iterator[Stream]:
    """One stream from each region of n intervals in [0, Δ)."""
    for cells in product(range(delta - 1), repeat=n):
        for ranks in rank_table(n):
            yield stream_of(cells, ranks, scale)


def normal(starts: Iterable[Point]) -> Stream:
    """Ascending, in the same region, and in short binary fractions, which a program reads exactly."""
    ascending = sorted(starts)
    parts = sorted({0, *(x % 1 for x in ascending)})
    ranks = {part: rank for rank, part in enumerate(parts)}
    grain = max(GRAIN, 1 << (len(parts) - 1).bit_length())
    return tuple(x // 1 + mpq(ranks[x % 1], grain) for x in ascending)
