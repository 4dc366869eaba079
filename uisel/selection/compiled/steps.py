"""The loop of the compiled chains selector at a large depth, where most slots are empty or repeat a value.

Slots never fall as their level rises, so one side of a cell is a staircase. A *step* is a run of slots with
one value. `steps` has a line for each: the value, negated on the backward side, its position, its top level,
and the next step up. `heads` has the lowest step of each side of each row of `cell_rows`.

Line 0 is no step, and ends every list. Its NEXT is the first free line, and its LEVEL the number of lines
ever used.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy import uint64 as u

from uisel.selection.batches import MAX_TICKS, Ints
from uisel.selection.compiled.cell_rows import KEY, behind, enter
from uisel.selection.compiled.jit import helper, kernel
from uisel.selection.compiled.slots import Arrivals

WHOLE, PART, POSITION, LEVEL, NEXT = range(5)


@helper
def _place(heads: Ints, steps: Ints, side: Any, x: tuple[int, int], level: int, position: int) -> bool:
    """Give `x` the slots up to `level` that hold no less. Returns whether there are any."""
    below, step = np.int64(0), heads[side]
    while step and (steps[step, WHOLE], steps[step, PART]) < x:
        if steps[step, LEVEL] >= level:
            return False
        below, step = step, steps[step, NEXT]
    while step and steps[step, LEVEL] <= level:
        covered, step = step, steps[step, NEXT]
        steps[covered, NEXT], steps[0, NEXT] = steps[0, NEXT], covered
    new = steps[0, NEXT]
    if new:
        steps[0, NEXT] = steps[new, NEXT]
    else:
        new = steps[0, LEVEL] = steps[0, LEVEL] + 1
    steps[new, WHOLE], steps[new, PART] = x
    steps[new, POSITION], steps[new, LEVEL], steps[new, NEXT] = position, level, step
    if below:
        steps[below, NEXT] = new
    else:
        heads[side] = new
    return True


@kernel
def feed(
    table: tuple[Ints, Ints, int], state: tuple[Ints, Ints], rule: tuple[int, int, int], arrivals: Arrivals
) -> tuple[int, int]:
    """`Chains.add`. Returns how many arrivals it took, and the room left for new cells.

    It stops when room for cells or for steps is short, or at a value past MAX_TICKS.
    """
    keys, owners, room = table
    heads, steps = state
    length, closed, depth = rule
    whole, part, groups, offsets, first = arrivals
    for i in range(len(whole)):
        if room == 0 or steps[0, LEVEL] + 2 >= len(steps) or not -MAX_TICKS <= whole[i] <= MAX_TICKS:
            return i, room
        row, new = enter(keys, owners, groups[i] if len(groups) else 0, whole[i] // length, length)
        room -= new
        for side in range(2):
            sign, key = 1 - 2 * side, KEY * row + u(side)
            w, p = sign * whole[i], sign * part[i] if len(part) else 0
            if w > keys[key]:
                continue
            level, step = 0, heads[2 * np.int64(behind(keys, row, u(side))) + side]
            while step and (steps[step, WHOLE], steps[step, PART]) <= (w - length, p - closed):
                level, step = steps[step, LEVEL] + (steps[step, LEVEL] + 1 < depth), steps[step, NEXT]
            position = first + (offsets[i] if len(offsets) else i)
            if _place(heads, steps, 2 * np.int64(row) + side, (w, p), level, position) and level == depth - 1:
                keys[key] = w
    return len(whole), room
