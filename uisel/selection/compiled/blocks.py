"""Compiled chains for an array of integers whose cells do not fit in the processor's cache.

The range is cut into *blocks* of cells, each with a table of its own that does fit. A slot of level j depends
only on the arrivals within j cells of it, and on their order. So a block that is also given the arrivals in its
*halo*, the depth−1 cells on either side, ends with the slots that one table would have. Blocks share nothing,
and threads take them in any order.
"""

from __future__ import annotations

import os
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise, repeat
from typing import Any, TypeAlias

import numpy as np
from numpy import uint64 as u

from uisel.selection.batches import MAX_TICKS, Ints
from uisel.selection.compiled.cell_rows import EMPTY
from uisel.selection.compiled.jit import helper, kernel
from uisel.selection.compiled.shallow_chains import ShallowChains, no_reach

BLOCK_CELLS = 5400
"""With its halo, a block just fits in a table that has not grown."""

FEWEST_CELLS = 160_000
"""Below this, or half of it with several threads, dealing the arrivals costs more than blocks save."""

PIECE = 1 << 20
"""How many arrivals a thread deals at a time."""

ROUND = 8
"""How many arrivals a cell are dealt before the blocks take them. They pay for bringing its row into the cache."""

_SPARE_CELLS = 1
"""A wider halo covers the rounding in `_blocks`."""

_SAMPLE = 1 << 14
_MOST_THREADS = 8

_Rule: TypeAlias = tuple[int, float, float, int]
"""The first block's first tick, the blocks in a tick, those in a halo, and the number of the last block."""


@helper
def _blocks(rule: _Rule, w: int) -> tuple[Any, Any]:
    """The blocks a halo to the left and a halo to the right of a value."""
    low, per_tick, halo, last = rule
    place = (w - low) * per_tick
    place = place if place > halo else halo
    place = place if place < last + 0.5 else last + 0.5
    return u(np.int64(place - halo)), u(np.int64(place + halo))


@kernel
def deal(rule: _Rule, whole: Ints, ends: Ints, values: Ints, offsets: Ints) -> bool:
    """Copy `whole` to `values` and its indices to `offsets`, each block's together and in their order.

    `ends` starts as zeros, and is left with the end of each block's share. A value near a border goes to
    both blocks. Returns False, with nothing copied, if one is past MAX_TICKS.
    """
    total, fits = 0, True
    for w in whole:
        fits &= (w >= -MAX_TICKS) & (w <= MAX_TICKS)
        left, right = _blocks(rule, w)
        ends[left] += 1
        if right != left:
            ends[right] += 1
    if not fits:
        return False
    for block in range(len(ends)):
        ends[block], total = total, total + ends[block]
    for i in range(len(whole)):
        w = whole[i]
        left, right = _blocks(rule, w)
        at = ends[left]
        values[u(at)], offsets[u(at)], ends[left] = w, i, at + 1
        if right != left:
            at = ends[right]
            values[u(at)], offsets[u(at)], ends[right] = w, i, at + 1
    return True


class _Hand:
    """A piece of the array, dealt. Its buffers serve every round."""

    def __init__(self, rule: _Rule) -> None:
        self.rule, self.first, self.ends = rule, 0, [0]
        self.values, self.offsets = np.empty((2, 2 * PIECE), np.int64)

    def fill(self, array: Ints, first: int) -> bool:
        piece = np.require(array[first : first + PIECE], np.int64, ("C", "A", "W"))
        ends = np.zeros(self.rule[-1] + 1, np.int64)
        fits = deal(self.rule, piece, ends, self.values, self.offsets)
        self.first, self.ends = first, [0, *ends.tolist()]
        return fits

    def share(self, block: int) -> tuple[int, Ints, Ints]:
        own = slice(self.ends[block], self.ends[block + 1])
        return self.first, self.values[own], self.offsets[own]


def crowded_cells(array: Ints, length: int) -> range | None:
    """The cells that hold nearly all values, if a sample shows that blocks would pay. Only speed rests on this."""
    cells = np.sort(array[:: len(array) // _SAMPLE + 1].astype(np.int64) // length)
    strays = len(cells) // 1000
    low, high = int(cells[strays]), int(cells[-1 - strays]) + 1
    # As with birthdays, the repeats in a sample tell how many values it is drawn from.
    repeats = int(np.count_nonzero(cells[1:] == cells[:-1]))
    occupied = min(len(cells) ** 2 // (1 + 2 * repeats), len(array), high - low)
    dense = occupied >= max(FEWEST_CELLS // min(_threads(), 2), (high - low) // 4)
    return range(low, high) if dense and max(-low, high) * length < MAX_TICKS else None


def _threads() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, _MOST_THREADS)


def choose_in_blocks(array: Ints, cells: range, length: int, depth: int, half_open: bool) -> Ints | None:
    """The positions that one table would choose, or None if a value is past MAX_TICKS.

    The first and the last block also take what lies beyond `cells`.
    """
    firsts = [cell * length for cell in cells[::BLOCK_CELLS]]
    rule = firsts[0], 1 / (BLOCK_CELLS * length), (depth + _SPARE_CELLS) / BLOCK_CELLS, len(firsts) - 1
    tables: dict[int, ShallowChains] = {}

    def play(dealt: list[_Hand], block: int) -> None:
        if block not in tables:
            tables[block] = ShallowChains(0, length, depth, half_open)
        for hand in dealt:
            tables[block].take(*hand.share(block))

    threads, pieces = _threads(), range(0, len(array), PIECE)
    hands = [_Hand(rule) for _ in pieces[: max(threads, ROUND * len(cells) // PIECE)]]
    with ThreadPoolExecutor(threads) as pool:
        for at in range(0, len(pieces), len(hands)):
            dealt = hands[: len(pieces) - at]
            if not all(pool.map(_Hand.fill, dealt, repeat(array), pieces[at:])):
                return None
            list(pool.map(play, repeat(dealt), range(len(firsts))))
    reach, borders = no_reach(), pairwise([-EMPTY, *firsts[1:], EMPTY])
    return np.concatenate([tables[k].chosen_between(*each, reach)[1] for k, each in enumerate(borders)])
