"""One selector on one set of lanes, with all that a property's mask may ask about its runs."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from verification.core.logic import FOREIGN, Levels, Mask
from verification.core.spec import SelectorSpec
from verification.engines.enumeration.order_masks import NONE, Cells, Lanes, pack, size_levels
from verification.engines.enumeration.routes import REFERENCE, Evaluator, Route, reference_output
from verification.engines.guarding import require_no_objection
from verification.runners.in_process import InProcess
from verification.streams.regions import Ranks, stream_of

_ENTRY_BYTES = 300
"""Python's objects around one cached array."""


class _Sizes(NamedTuple):
    by_lane: NDArray[np.uint8]
    largest: int


class _Deletion(NamedTuple):
    """The streams without the arrival at one position."""

    sizes: Callable[[Cells], _Sizes]
    shorter_lane: NDArray[np.intp]
    """For each lane, the lane that it becomes."""


def _without(ranks: Ranks, position: int) -> tuple[Ranks, NDArray[np.intp]]:
    """The weak orders left by deleting one arrival, and which of them each lane becomes."""
    rest = np.delete(ranks, position, axis=1)
    deleted = ranks[:, [position]]
    leaves_a_gap = (deleted > 0) & ~(rest == deleted).any(axis=1, keepdims=True)
    rest = rest - (leaves_a_gap & (rest > deleted))
    codes = rest @ 16 ** np.arange(rest.shape[1], dtype=np.int64)
    _, examples, index = np.unique(codes, return_index=True, return_inverse=True)
    return rest[examples], index


def _sizes(evaluator: Evaluator, lanes: Lanes, cells: Cells) -> _Sizes:
    sizes = lanes.sizes(size_levels(evaluator.outputs(cells), lanes.n))
    return _Sizes(sizes, int(sizes.max()))


class MaskedRuns:
    """The evaluator for whole streams, and those for streams with a deletion. Its caches keep to `budget` bytes.

    Both are of one kind, so that the comparison with the reference selector speaks for both.
    """

    def __init__(self, spec: SelectorSpec, route: Route, lanes: Lanes, budget: int, *, needs_only_sizes: bool) -> None:
        self.spec = spec
        of_sizes = route.of_sizes if needs_only_sizes else None
        self.has_only_sizes = of_sizes is not None
        self._new_evaluator = of_sizes or route.evaluator
        self.lanes = lanes
        self.budget = budget
        self.evaluator = self._new_evaluator(spec, lanes, budget // 2)
        if spec.is_factory and route != REFERENCE:
            require_no_objection(spec)

    def _cached_sizes(self, ranks: Ranks, budget: int) -> Callable[[Cells], _Sizes]:
        lanes = Lanes(ranks)
        evaluator = self._new_evaluator(self.spec, lanes, budget)
        entries = int(budget // (lanes.count + _ENTRY_BYTES))
        return lru_cache(entries)(partial(_sizes, evaluator, lanes))

    @cached_property
    def deletions(self) -> list[_Deletion]:
        """One for each position."""
        shorter = [_without(self.lanes.ranks, position) for position in range(self.lanes.n)]
        # Where the lanes hold all weak orders, every deletion leaves the same ones, and shares a cache.
        distinct = {ranks.tobytes(): ranks for ranks, _ in shorter}
        share = self.budget // (4 * max(1, len(distinct)))
        sizes = {key: self._cached_sizes(ranks, share) for key, ranks in distinct.items()}
        return [_Deletion(sizes[ranks.tobytes()], index) for ranks, index in shorter]


class PatternRuns:
    """`Masks` for one cell pattern. `others` are the runs of the selectors that are enumerated beside it."""

    def __init__(self, selector: MaskedRuns, cells: Cells, others: Mapping[str, PatternRuns]) -> None:
        self.selector = selector
        self.cells = cells
        self.others = others
        self.lanes = selector.lanes
        self.everywhere = self.lanes.all
        self.outputs = selector.evaluator.outputs(cells)
        self.size = size_levels(self.outputs, len(cells))
        self._least_size = sum(mask == self.everywhere for mask in self.size[1:])

    @property
    def settings(self) -> Mapping[str, int]:
        return self.selector.spec.settings

    @cached_property
    def optimum(self) -> Levels:
        return self.lanes.optimum(self.cells)

    @cached_property
    def _size_by_lane(self) -> NDArray[np.uint8]:
        return self.lanes.sizes(self.size)

    def size_of(self, method: str) -> Levels:
        return self.others[method].size

    def independent(self, positions: Sequence[int]) -> Mask:
        mask = self.everywhere
        for j, k in pairwise(sorted(positions, key=self.cells.__getitem__)):
            mask &= self.lanes.less(self.cells, j, k, 1)
        return mask

    def larger_without(self, position: int) -> Mask:
        deletion = self.selector.deletions[position]
        after = deletion.sizes(self.cells[:position] + self.cells[position + 1 :])
        if after.largest <= self._least_size:
            return NONE
        grown = after.by_lane.take(deletion.shorter_lane, mode="wrap") > self._size_by_lane
        return pack(grown) if np.count_nonzero(grown) else NONE

    def drifts(self, lane: int) -> bool:
        """Whether the reference selector chooses other intervals than the evaluator in this lane, or another number."""
        stream = stream_of(self.cells, self.lanes.ranks[lane])
        outputs = [output for output, mask in self.outputs.items() if mask >> lane & 1]
        if len(outputs) != 1:
            return True
        due = reference_output(InProcess.of(self.selector.spec), stream)
        if self.selector.has_only_sizes:
            return FOREIGN in due or len(outputs[0]) != len(due)
        # Of equal arrivals, the reference names the first.
        positions = [k if k == FOREIGN else stream.index(stream[k]) for k in outputs[0]]
        return sorted(positions) != sorted(due)
