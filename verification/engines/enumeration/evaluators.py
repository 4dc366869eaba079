"""Choosing how a subject's outputs are computed: in all lanes at once, or one lane at a time."""

from __future__ import annotations

from typing import Protocol

from verification.engines.enumeration.chained import ChainLanes
from verification.engines.enumeration.lanes import NONE, Cells, Lanes, Outputs
from verification.engines.enumeration.recursive import RecursiveLanes
from verification.engines.regions import stream_of
from verification.subject import SelectorError, Subject

FOREIGN = -1
"""In an output, in place of a position: an interval that never arrived, or a crash."""


class Evaluator(Protocol):
    """Computes one selector's output in every lane of a cell pattern."""

    def outputs(self, cells: Cells) -> Outputs: ...


class PlainLanes:
    """Runs any selector on each lane's stream in turn."""

    def __init__(self, subject: Subject, lanes: Lanes) -> None:
        self.subject = subject
        self.lanes = lanes

    def outputs(self, cells: Cells) -> Outputs:
        outputs: Outputs = {}
        for lane, ranks in enumerate(self.lanes.ranks):
            stream = stream_of(cells, ranks)
            try:
                chosen = self.subject.run(stream).selection
                output = tuple(stream.index(x) if x in stream else FOREIGN for x in chosen)
            except SelectorError:
                output = (FOREIGN,)
            outputs[output] = outputs.get(output, NONE) | 1 << lane
        return outputs


def is_fast(subject: Subject) -> bool:
    """Whether a bit-parallel evaluator can be derived from the subject's code."""
    return subject.rules is not None or subject.levels is not None


def evaluator(subject: Subject, lanes: Lanes, budget: int) -> Evaluator:
    """The fastest evaluator for `subject`, with about `budget` bytes of caches."""
    if subject.rules is not None and subject.delta is not None:
        return RecursiveLanes(subject.rules, subject.delta, lanes, budget)
    if subject.levels is not None:
        return ChainLanes(subject.levels, lanes)
    return PlainLanes(subject, lanes)
