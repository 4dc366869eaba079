"""The loops of the compiled chains selector, on flat arrays.

The state is a hash table with a row for each occupied cell, and a last row that stays empty.

- `keys` has four words a row: the whole ticks of the top forward and top backward slot, the first
  tick of the cell, and the rows of its two neighbours, packed. `owners` has the row's group.
- `slots` has two sides a row, each with the whole ticks of K slots and then their K positions.
  Ticks count from the cell's first, and an empty slot holds the length. The backward side holds
  negated values, so that one rule serves both.
- `parts` has the slots' parts of a tick.

Slots never fall as their level rises, and only move outwards. So a value in the *zone* between
the two top slots of its cell changes nothing, and most arrivals are dropped after one look-up.

Indices are unsigned, which spares numba's test for negative ones in each access.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy import uint64 as u
from numpy.typing import NDArray

from uisel.selection.batches import MAX_TICKS, Ints
from uisel.selection.compiled.jit import helper, kernel
from uisel.selection.compiled.simd import offer, prefetch

BASE, LINKS, KEY = u(2), u(3), u(4)
EMPTY = 2**63 - 1
BLOCK = 1024

_ONE, _HALF_WORD, _TASK, _AHEAD = u(1), u(32), u(3), u(48)
_GOLDEN = u(0x9E3779B97F4A7C15)
_GROUP_STRIDE = 0x61C88647


@helper
def _home(keys: Ints, group: int, cell: int) -> Any:
    """The first row to try. Neighbouring cells get neighbouring rows, so a dense range never collides."""
    return u((cell + group * _GROUP_STRIDE) & (len(keys) // 4 - 2))


@helper
def _find(keys: Ints, owners: Ints, group: int, cell: int, length: int) -> Any:
    """The cell's row, or the free row where it belongs."""
    row = _home(keys, group, cell)
    while keys[KEY * row + BASE] != EMPTY and (keys[KEY * row + BASE] != cell * length or owners[row] != group):
        # A scrambled step, so that cells a power of two apart do not queue up.
        step = (u(np.int64(cell + group)) * _GOLDEN) >> _HALF_WORD | _ONE
        row = (row + step) & u(len(owners) - 2)
    return row


@kernel
def enter(keys: Ints, owners: Ints, group: int, cell: int, length: int) -> tuple[Any, int]:
    """The cell's row, and 1 if it is new. A new row is linked with its neighbours."""
    row = _find(keys, owners, group, cell, length)
    if keys[KEY * row + BASE] != EMPTY:
        return row, 0
    nowhere = len(owners) - 1
    keys[KEY * row + BASE], keys[KEY * row + LINKS], owners[row] = (
        cell * length,
        nowhere << 32 | nowhere,
        group,
    )
    for side in range(2):
        other = _find(keys, owners, group, cell + 2 * side - 1, length)
        if keys[KEY * other + BASE] != EMPTY:
            keys[KEY * row + LINKS] += (np.int64(other) - nowhere) << 32 * side
            keys[KEY * other + LINKS] += (np.int64(row) - nowhere) << 32 * (1 - side)
    return row, 1


@kernel
def rehash(keys: Ints, owners: Ints, groups: Ints, cells: Ints, length: int) -> Ints:
    """Enter cells in a new table, and return their rows."""
    rows = np.empty_like(cells)
    for i in range(len(cells)):
        rows[i] = enter(keys, owners, groups[i], cells[i], length)[0]
    return rows


@kernel
def feed(
    state: tuple[Ints, Ints, Ints, int],
    parts: Ints | None,
    rule: tuple[int, int, tuple[int, ...]],
    whole: Ints,
    part: Ints,
    groups: Ints | None,
    first: int,
    offsets: Ints | None,
) -> tuple[int, int]:
    """`Chains.add`, a block at a time. Returns how many arrivals it took, and the room left for new cells.

    It stops before a block for which room is short, or in which a value is past MAX_TICKS.
    numba compiles one version for each depth (the size of `levels`) and drops the code for a None.
    Each block takes short loops with no branch that is hard to predict, so cache misses overlap.
    """
    keys, owners, slots, room = state
    length, closed, levels = rule
    depth, done, per_tick = u(len(levels)), 0, 1 / length
    homes, outside, tasks = np.empty(BLOCK, u), np.empty(BLOCK, u), np.zeros(6 * BLOCK + 64, u)
    while done < len(whole) and room >= BLOCK:
        at, size, count, todo = u(done), u(min(BLOCK, len(whole) - done)), u(0), u(0)
        for k in range(size):
            w, group = whole[at + k], 0 if groups is None else groups[at + k]
            # A rounded cell will do: a value lies in no zone but its own, and the row is checked below.
            homes[k] = row = _home(keys, group, int(np.floor(min(w * per_tick, 2.0**62))))
            foreign = groups is not None and owners[row] != group
            outside[count] = k
            count += u((w <= keys[KEY * row]) | (-w <= keys[KEY * row + _ONE]) | foreign)

        # A task is an arrival, the side that it may change, and the same side of the neighbour behind.
        for n in range(count):
            i, row = at + outside[n], homes[outside[n]]
            w, group = whole[i], 0 if groups is None else groups[i]
            if not -MAX_TICKS <= w <= MAX_TICKS:
                return done, room
            if u(w) - u(keys[KEY * row + BASE]) >= u(length) or (groups is not None and owners[row] != group):
                row, new = enter(keys, owners, group, w // length, length)
                room -= new
            links = u(keys[KEY * row + LINKS])
            for side in (u(0), _ONE):
                other = links >> _HALF_WORD if side else links & u(0xFFFFFFFF)
                tasks[todo] = i
                tasks[todo + _ONE], tasks[todo + u(2)] = row + row + side, other + other + side
                todo += _TASK * u((-w if side else w) <= keys[KEY * row + side])

        for n in range(todo // _TASK):
            task = _TASK * n
            prefetch(slots, tasks[task + _AHEAD + _ONE] * (depth + depth))
            prefetch(slots, tasks[task + _AHEAD + u(2)] * (depth + depth))
            i, own, behind = tasks[task], tasks[task + _ONE], tasks[task + u(2)]
            sign = 1 - 2 * np.int64(own & _ONE)
            position = first + (np.int64(i) if offsets is None else offsets[i])
            key = KEY * (own >> _ONE)
            base = keys[key + BASE]
            w, p = sign * (whole[i] - base), 0 if parts is None else sign * part[i]
            # Closed intervals must stay apart by the least step that the numbers can take.
            reach = w - (closed if parts is None else 0)
            top = offer(levels, slots, parts, (own, behind), (w, p, reach, p - closed, position))
            keys[key + (own & _ONE)] = top + sign * base
        done = min(done + BLOCK, len(whole))
    return done, room


@kernel
def sift(keys: Ints, values: NDArray[np.float64], scale: float, length: int, error: float) -> Ints:
    """The indices of the values that are not surely inside a zone, given their relative `error`."""
    kept, count = np.empty(len(values), np.int64), 0
    for i in range(len(values)):
        ticks = values[i] * scale
        margin, cell = abs(ticks) * error + 2, np.floor(ticks / length)
        key = KEY * _home(keys, 0, int(cell if abs(cell) < 2.0**62 else 0.0))
        kept[count] = i
        count += 0 if keys[key] < ticks - margin and keys[key + _ONE] < -ticks - margin else 1
    return kept[:count]


@kernel
def choose(slots: Ints, parts: Ints | None, order: tuple[Ints, Ints, Ints], length: int, closed: int) -> Ints:
    """The position of each row's leftmost interval that fits, or -1. These arrays are not flat."""
    rows, groups, bases = order
    positions, depth = np.full(len(rows), -1), slots.shape[2] // 2
    group, reach = -1, (0, 0)
    for i in range(len(rows)):
        row, best = rows[i], (EMPTY, 0)
        for side in range(2):
            for j in range(depth):
                slot, sign = np.int64(slots[row, side, j]), 1 - 2 * side
                x = bases[i] + sign * slot, 0 if parts is None else sign * parts[row, side, j]
                if slot != length and x < best and (groups[i] != group or reach <= x):
                    best, positions[i] = x, slots[row, side, depth + j]
        if positions[i] >= 0:
            group, reach = groups[i], (best[0] + length, best[1] + closed)
    return positions
