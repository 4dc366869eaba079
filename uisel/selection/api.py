"""`uisel.select`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from uisel.endpoints import Endpoint, exact

if TYPE_CHECKING:
    from uisel.selection.batches import Ints


def select(
    lefts: Iterable[Endpoint],
    method: str = "chains",
    length: Endpoint = 1,
    *,
    delta: int | None = None,
    depth: int | None = None,
    half_open: bool = False,
) -> Ints:
    """The positions in `lefts` of the chosen intervals, as an int64 array, by ascending endpoint.

    `lefts` is an array or any iterable, and is read once. Floats are read through their printed form.
    Of equal endpoints, the last is named. A window of `delta` is measured in lengths.

    >>> select([2.5, 0.36, 1.36]).tolist()
    [1, 0]
    """
    # These bring numpy with them, which `import uisel` should not wait for.
    from uisel.selection.array_input import feed_all
    from uisel.selection.run import Run

    run = Run(method, exact(length), delta, depth, half_open)
    feed_all(run, lefts)
    return run.engine.chosen()[1]
