"""`uisel.select`."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import timedelta
from typing import TYPE_CHECKING

from uisel.endpoints import Endpoint

if TYPE_CHECKING:
    import numpy as np

    from uisel.selection.batches import Ints


def select(
    lefts: Iterable[Endpoint | np.datetime64 | np.timedelta64],
    method: str = "chains",
    length: Endpoint | np.timedelta64 | timedelta = 1,
    *,
    delta: int | None = None,
    depth: int | None = None,
    anchors: int | None = None,
    half_open: bool = False,
) -> Ints:
    """The positions in `lefts` of the chosen intervals, as an int64 array, by ascending endpoint.

    `lefts` is an array or any iterable, and is read once. Floats are read through their printed form.
    Of equal endpoints, the last is named. A window of `delta` is measured in lengths.
    `datetime64` and `timedelta64` values take a duration as their length.

    >>> select([2.5, 0.36, 1.36]).tolist()
    [1, 0]
    """
    # These bring numpy with them, which `import uisel` should not wait for.
    from uisel.selection.array_input import as_numbers, chosen_positions
    from uisel.selection.run import Run

    numbers, size = as_numbers(lefts, length)
    return chosen_positions(Run(method, size, half_open, delta=delta, depth=depth, anchors=anchors), numbers)
