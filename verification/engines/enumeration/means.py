"""Exact expected sizes for every instance of a few intervals, overlapping ones included."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from itertools import product

import numpy as np

from verification.engines.enumeration.evaluators import evaluator
from verification.engines.enumeration.lanes import Lanes, size_levels
from verification.engines.enumeration.shards import CACHE_BYTES
from verification.engines.regions import rank_table, stream_of
from verification.subject import Stream, Subject


def instance_means(subject: Subject, delta: int, n: int) -> dict[Stream, Fraction]:
    """The mean output size over all arrival orders, for each ascending stream that stands for a region.

    The regions that sort to one instance are its distinct orders, and those are equally likely.
    """
    lanes = Lanes(rank_table(n))
    run = evaluator(subject, lanes, CACHE_BYTES)
    # An instance is coded as one integer. Its digits are the endpoints in tenths, ascending.
    base = 10 * delta
    weights = base ** np.arange(n, dtype=np.int64)
    seen: Counter[tuple[int, int]] = Counter()
    for cells in product(range(delta - 1), repeat=n):
        sizes = lanes.sizes(size_levels(run.outputs(cells), n))
        codes = np.sort(10 * np.array(cells) + lanes.ranks, axis=1) @ weights
        seen.update(zip(codes.tolist(), sizes.tolist(), strict=True))
    orders, totals = Counter[int](), Counter[int]()
    for (code, size), count in seen.items():
        orders[code] += count
        totals[code] += count * size
    means = {}
    for code, count in orders.items():
        tenths = [code // base**k % base for k in range(n)]
        means[stream_of([x // 10 for x in tenths], [x % 10 for x in tenths])] = Fraction(totals[code], count)
    return dict(sorted(means.items()))
