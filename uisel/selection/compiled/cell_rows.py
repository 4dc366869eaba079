"""A hash table with a row for each occupied cell, and a last row that stays empty.

`keys` has four words a row: the whole ticks of the top forward slot, those of the top backward slot negated,
the first tick of the cell, and the rows of its two neighbours, packed. `owners` has the row's group.

Slots never fall as their level rises, and only move outwards. So a value in the *zone* between
the two top slots of its cell changes nothing, and most arrivals are dropped after one look-up.

Indices are unsigned, which spares numba's test for negative ones in each access.
"""

from __future__ import annotations

from typing import Any, cast

import numpy as np
from numpy import uint64 as u
from numpy.typing import NDArray

from uisel.selection.batches import Ints
from uisel.selection.compiled.jit import helper, kernel

BASE, LINKS, KEY = u(2), u(3), u(4)
EMPTY = 2**63 - 1
ONLY_GROUP = cast(int, np.int64(0))
"""For Python's own 0, numba would compile a helper a second time."""

_ONE, _HALF_WORD = u(1), u(32)
_GOLDEN = u(0x9E3779B97F4A7C15)
_GROUP_STRIDE = 0x61C88647


@helper
def home(keys: Ints, group: int, cell: Any) -> Any:
    """The first row to try. Neighbouring cells get neighbouring rows, so a dense range never collides."""
    return u((cell + group * _GROUP_STRIDE) & (len(keys) // 4 - 2))


@helper
def _find(keys: Ints, owners: Ints, group: int, cell: int, length: int) -> Any:
    """The cell's row, or the free row where it belongs."""
    row = home(keys, group, cell)
    while keys[KEY * row + BASE] != EMPTY and (keys[KEY * row + BASE] != cell * length or owners[row] != group):
        # A scrambled step, so that cells a power of two apart do not queue up.
        step = (u(np.int64(cell + group)) * _GOLDEN) >> _HALF_WORD | _ONE
        row = (row + step) & u(len(owners) - 2)
    return row


@helper
def enter(keys: Ints, owners: Ints, group: int, cell: int, length: int) -> tuple[Any, int]:
    """The cell's row, and 1 if it is new. A new row is linked with its neighbours."""
    row = _find(keys, owners, group, cell, length)
    if keys[KEY * row + BASE] != EMPTY:
        return row, 0
    nowhere = len(owners) - 1
    keys[KEY * row + BASE], keys[KEY * row + LINKS], owners[row] = cell * length, nowhere << 32 | nowhere, group
    for side in range(2):
        other = _find(keys, owners, group, cell + 2 * side - 1, length)
        if keys[KEY * other + BASE] != EMPTY:
            keys[KEY * row + LINKS] += (np.int64(other) - nowhere) << 32 * side
            keys[KEY * other + LINKS] += (np.int64(row) - nowhere) << 32 * (1 - side)
    return row, 1


@helper
def behind(keys: Ints, row: Any, side: Any) -> Any:
    """The row of the cell on the left for the forward side, 0, and on the right for the backward side, 1."""
    return u(keys[KEY * row + LINKS]) >> (_HALF_WORD * side) & u(0xFFFFFFFF)


@kernel
def rehash(keys: Ints, owners: Ints, groups: Ints, cells: Ints, length: int, rows: Ints) -> None:
    """Enter cells in a new table, and put their rows in `rows`."""
    for i in range(len(cells)):
        rows[i] = enter(keys, owners, groups[i], cells[i], length)[0]


@kernel
def sift(keys: Ints, values: NDArray[np.float64], scale: float, length: int, error: float, kept: Ints) -> int:
    """Put in `kept` the indices of the values that, given their relative `error`, are not surely inside a zone.

    Returns their count.
    """
    count = 0
    for i in range(len(values)):
        ticks = values[i] * scale
        margin, cell = abs(ticks) * error + 2, np.floor(ticks / length)
        key = KEY * home(keys, ONLY_GROUP, np.int64(cell if abs(cell) < 2.0**62 else 0.0))
        kept[count] = i
        count += 0 if keys[key] < ticks - margin and keys[key + _ONE] < -ticks - margin else 1
    return count
