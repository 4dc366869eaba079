"""Routes: the ways to compute a selector's output in every lane. A selector's own folder may add a faster one."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Protocol

from verification.core.logic import FOREIGN
from verification.core.runner import Runner, SelectorError
from verification.core.spec import SelectorSpec, Stream
from verification.engines.enumeration.order_masks import NONE, Cells, Lanes, Outputs
from verification.engines.enumeration.symbolic import SymbolicRuns
from verification.runners.in_process import InProcess
from verification.streams.regions import region_count, stream_of


class Evaluator(Protocol):
    """Computes one selector's output in every lane of a cell pattern, or raises `Unsupported`."""

    def outputs(self, cells: Cells) -> Outputs: ...


@dataclass(frozen=True)
class Route:
    """`evaluator` takes the selector, the lanes, and about how many bytes its caches may use."""

    name: str
    evaluator: Callable[[SelectorSpec, Lanes, int], Evaluator] = field(compare=False, repr=False)
    runs: Callable[[int], int] = field(compare=False, repr=False)
    """The work for one cell pattern of n intervals, as about so many runs of the reference selector."""
    lanes: int = 1 << 17
    patterns: int = 64
    """A shard has this many weak orders of this many cell patterns."""
    of_sizes: Callable[[SelectorSpec, Lanes, int], Evaluator] | None = field(default=None, compare=False, repr=False)
    """A faster evaluator, whose outputs have the right sizes and name no arrival."""


def reference_output(runner: Runner, stream: Stream) -> tuple[int, ...]:
    """One run on numbers, as positions in the stream. Of equal arrivals, the first is named."""
    try:
        selection = runner.selection(stream)
    except SelectorError:
        return (FOREIGN,)
    return tuple(stream.index(x) if x in stream else FOREIGN for x in selection)


class ReferenceRuns:
    """Runs any selector on each lane's stream in turn."""

    def __init__(self, spec: SelectorSpec, lanes: Lanes, budget: int) -> None:
        self.runner = InProcess.of(spec)
        self.lanes = lanes

    def outputs(self, cells: Cells) -> Outputs:
        outputs: Outputs = {}
        for lane, ranks in enumerate(self.lanes.ranks.tolist()):
            output = reference_output(self.runner, stream_of(cells, ranks))
            outputs[output] = outputs.get(output, NONE) | 1 << lane
        return outputs


def _one_a_region(n: int) -> int:
    return region_count(2, n)


def _one_a_class(n: int) -> int:
    return int(3**n) // 2 + 1


def on_masks(n: int) -> int:
    """`runs` for an evaluator that works on whole masks."""
    return 1 + (1 << n) // 64


REFERENCE = Route("the reference selector", ReferenceRuns, _one_a_region, lanes=1 << 8, patterns=4)
SYMBOLIC = Route("symbolic endpoints", SymbolicRuns, _one_a_class, patterns=16)
