"""The properties that an enumeration checks. Each gives the lanes in which it fails.

They use the geometry of `Lanes` alone, and none of the selectors' code.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise, product

from verification.blocks import kept
from verification.engines.enumeration.evaluators import FOREIGN
from verification.engines.enumeration.lanes import NONE, Cells, Lanes, Mask, Outputs


def independent(lanes: Lanes, cells: Cells, positions: Sequence[int]) -> Mask:
    """The lanes in which these arrivals are pairwise independent."""
    mask = lanes.all
    for j, k in pairwise(sorted(positions, key=cells.__getitem__)):
        mask &= lanes.less(cells, j, k, 1)
    return mask


def invalid(lanes: Lanes, cells: Cells, outputs: Outputs) -> Mask:
    """The output is not an independent subset of the input."""
    good = NONE
    for output, mask in outputs.items():
        if FOREIGN not in output:
            good |= mask & independent(lanes, cells, output)
    return lanes.all ^ good


def optimum_levels(lanes: Lanes, cells: Cells) -> list[Mask]:
    """For k = 0 to 3, the lanes whose optimum is at least k."""
    left, right = [NONE] * len(cells), [NONE] * len(cells)
    for j, k in product(range(len(cells)), repeat=2):
        if cells[j] < cells[k]:
            apart = lanes.less(cells, j, k, 1)
            right[j] |= apart
            left[k] |= apart
    two = three = NONE
    for has_left, has_right in zip(left, right, strict=True):
        two |= has_right
        three |= has_left & has_right
    return [lanes.all, lanes.all if cells else NONE, two, three]


def misses_small_optimum(optimum: Sequence[Mask], size: Sequence[Mask]) -> Mask:
    """The optimum is at most 2, and the output is smaller."""
    short = smaller(size[:3], optimum[:3])
    return short ^ (short & optimum[3])


def smaller(size: Sequence[Mask], other: Sequence[Mask]) -> Mask:
    """The first size is below the second. Both are given as levels."""
    found = NONE
    for ours, theirs in zip(size, other, strict=False):
        found |= theirs ^ (theirs & ours)
    return found


@lru_cache(100_000)
def _kept(cells_by_arrival: Cells, depth: int) -> int:
    return kept({c: time for time, c in enumerate(cells_by_arrival)}, depth)


def breaks_promise(lanes: Lanes, cells: Cells, size: Sequence[Mask], depth: int) -> Mask:
    """Some independent subset keeps more under the cut into blocks than the output has."""
    found = NONE
    by_cell = [[None, *(j for j, c in enumerate(cells) if c == wanted)] for wanted in set(cells)]
    for choice in product(*by_cell):
        subset = sorted(j for j in choice if j is not None)
        enough = size[_kept(tuple(cells[j] for j in subset), depth)]
        if enough != lanes.all:
            found |= independent(lanes, cells, subset) & (lanes.all ^ enough)
    return found
