"""The loops of the compiled chains selector at a small depth K, where a cell has room for every slot.

They work on flat arrays, beside the table of `cell_rows`.

- `slots` has two sides a row, each with the whole ticks of K slots and then their K positions.
  Ticks count from the cell's first, and an empty slot holds the length. The backward side holds
  negated values, so that one rule serves both.
- `parts` has the slots' parts of a tick, and is empty while every value is whole.
"""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from numpy import uint64 as u
from numpy.typing import NDArray

from uisel.selection.batches import MAX_TICKS, Ints
from uisel.selection.compiled.cell_rows import BASE, EMPTY, KEY, ONLY_GROUP, behind, enter, home
from uisel.selection.compiled.jit import helper, kernel
from uisel.selection.compiled.simd import offer, prefetch

STRETCH = 1024
SCRATCH = 8 * STRETCH + 64

Arrivals: TypeAlias = tuple[Ints, Ints, Ints, Ints, int]
"""Whole ticks, parts, groups, offsets, and the position that offsets count from.

Empty parts or groups are all 0, and empty offsets are 0, 1, 2 and so on.
"""

_ONE, _TASK, _AHEAD = u(1), u(3), u(48)
_OUTSIDE, _TASKS = u(STRETCH), u(2 * STRETCH)


@helper
def _likely_row(keys: Ints, group: int, lengths: float) -> Any:
    """A rounded cell will do: a value lies in no zone but its own, and the row is checked before it changes."""
    return home(keys, group, np.int64(np.floor(lengths if lengths < 2.0**62 else 2.0**62)))


@helper
def _outside_zone(keys: Ints, row: Any, w: int) -> Any:
    return (w <= keys[KEY * row]) | (-w <= keys[KEY * row + _ONE])


@kernel
def feed(
    table: tuple[Ints, Ints, int],
    state: tuple[Ints, Ints],
    rule: tuple[int, int, tuple[int, ...]],
    arrivals: Arrivals,
    scratch: NDArray[np.uint64],
) -> tuple[int, int]:
    """`Chains.add`, a stretch at a time. Returns how many arrivals it took, and the room left for new cells.

    It stops before a stretch for which room is short, or in which a value is past MAX_TICKS.
    numba compiles one version for each depth, which is the size of `levels`.
    Each stretch takes short loops with no branch that is hard to predict, so cache misses overlap.
    `scratch` holds the arrivals' rows, the arrivals that lie outside their zone, and the tasks.
    """
    keys, owners, room = table
    slots, parts = state
    length, closed, levels = rule
    whole, part, groups, offsets, first = arrivals
    grouped, fractional, spaced = len(groups) > 0, len(parts) > 0, len(offsets) > 0
    stride, done, per_tick = u(2 * len(levels)), 0, 1 / length
    while done < len(whole) and room >= STRETCH:
        end = done + STRETCH if done + STRETCH < len(whole) else len(whole)
        at, outside, tasks = u(done), _OUTSIDE, _TASKS
        # Apart, the loop for one group has nothing to test.
        if grouped:
            for k in range(u(end - done)):
                scratch[k] = row = _likely_row(keys, groups[at + k], whole[at + k] * per_tick)
                scratch[outside] = k
                outside += u(_outside_zone(keys, row, whole[at + k]) | (owners[row] != groups[at + k]))
        else:
            for k in range(u(end - done)):
                w = whole[at + k]
                scratch[k] = row = _likely_row(keys, ONLY_GROUP, w * per_tick)
                scratch[outside] = k
                outside += u(_outside_zone(keys, row, w))

        # A task is an arrival, the side that it may change, and the same side of the neighbour behind.
        for n in range(_OUTSIDE, outside):
            i, row = at + scratch[n], scratch[scratch[n]]
            w, group = whole[i], groups[i] if grouped else 0
            if not -MAX_TICKS <= w <= MAX_TICKS:
                return done, room
            if u(w) - u(keys[KEY * row + BASE]) >= u(length) or (grouped and owners[row] != group):
                row, new = enter(keys, owners, group, w // length, length)
                room -= new
            for side in (u(0), _ONE):
                other = behind(keys, row, side)
                scratch[tasks], scratch[tasks + _ONE] = i, row + row + side
                scratch[tasks + u(2)] = other + other + side
                tasks += _TASK * u((-w if side else w) <= keys[KEY * row + side])

        for n in range((tasks - _TASKS) // _TASK):
            task = _TASKS + _TASK * n
            prefetch(slots, scratch[task + _AHEAD + _ONE] * stride)
            prefetch(slots, scratch[task + _AHEAD + u(2)] * stride)
            i, own = scratch[task], scratch[task + _ONE]
            sides, sign = (own, scratch[task + u(2)]), 1 - 2 * np.int64(own & _ONE)
            position = first + (offsets[i] if spaced else np.int64(i))
            key = KEY * (own >> _ONE)
            base = keys[key + BASE]
            w = sign * (whole[i] - base)
            # Closed intervals must stay apart by the least step that the numbers can take.
            if fractional:
                top = offer(levels, slots, parts, sides, (w, sign * part[i], w, sign * part[i] - closed, position))
            else:
                top = offer(levels, slots, None, sides, (w, w, w - closed, w, position))
            keys[key + (own & _ONE)] = top + sign * base
        done = end
    return done, room


@kernel
def choose(
    state: tuple[Ints, Ints], rule: tuple[int, int, int], order: tuple[Ints, Ints, Ints], reach: Ints, positions: Ints
) -> None:
    """Put in `positions` that of each row's leftmost interval that fits, or -1.

    `reach` holds the group of the last interval chosen, and the least start that may follow it.
    """
    slots, parts = state
    length, closed, depth = rule
    rows, groups, bases = order
    for i in range(len(rows)):
        least = (reach[1], reach[2]) if groups[i] == reach[0] else (-EMPTY, 0)
        best, position = (EMPTY, 0), np.int64(-1)
        for side in range(2):
            sign, first = 1 - 2 * side, (2 * rows[i] + side) * depth
            for j in range(depth):
                slot = np.int64(slots[u(2 * first + j)])
                x = bases[i] + sign * slot, sign * parts[u(first + j)] if len(parts) else 0
                if slot != length and least <= x < best:
                    best, position = x, np.int64(slots[u(2 * first + depth + j)])
        positions[i] = position
        if position >= 0:
            reach[0], reach[1], reach[2] = groups[i], best[0] + length, best[1] + closed
