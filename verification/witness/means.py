"""Exact expectations the slow and obvious way: run the plain selector on every order."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from itertools import permutations

from uisel.endpoints import Point, listed
from verification.instances import independent_sets
from verification.subject import Runner, SelectorError, Stream, Subject
from verification.witness.single import flaw


def orders(instance: Stream, first: Point | None = None) -> Iterator[Stream]:
    """Every arrival order, or those that begin with `first`."""
    if first is None:
        return permutations(instance)
    rest = list(instance)
    rest.remove(first)
    return ((first, *order) for order in permutations(rest))


def valid_selection(runner: Runner, stream: Stream) -> Stream:
    """The selection for a stream. One that is not valid has no size worth counting."""
    try:
        selection = runner.run(stream).selection
    except SelectorError as error:
        raise SelectorError(f"the selector fails on {listed(stream)}: {error}") from error
    if why := flaw(stream, selection):
        raise SelectorError(f"the selector fails on {listed(stream)}: in its selection, {why}")
    return selection


def _mean(sizes: Iterator[int], advance: Callable[[int], None] | None = None) -> Fraction:
    total = count = 0
    for size in sizes:
        total, count = total + size, count + 1
        if advance:
            advance(1)
    return Fraction(total, count)


def mean_size(
    runner: Runner, instance: Stream, first: Point | None = None, advance: Callable[[int], None] | None = None
) -> Fraction:
    """The mean output size over `orders`."""
    return _mean((len(valid_selection(runner, order)) for order in orders(instance, first)), advance)


class PlainMeans:
    """Expectations for one subject on independent sets of its window."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.worst = cache(self._worst)

    def size(self, instance: Stream, first: Point | None = None, part: tuple[int, str] | None = None) -> Fraction:
        """The mean size of the output, or of one `part` of the top call: a split, and a child or slot."""
        if part is None:
            return mean_size(self.subject, instance, first)
        return _mean(self._part_size(order, *part) for order in orders(instance, first))

    def _part_size(self, stream: Stream, split: int, name: str) -> int:
        window = self.subject.new()
        for x in stream:
            window.add(x)
        for s in window.root.splits:
            if s.i == split:
                slots = {"L": s.L, "R": s.R}
                return int(slots[name] is not None) if name in slots else len(window.root.outputs_at(s)[name])
        return 0

    def _worst(self, optimum: int) -> Fraction:
        """The selector's own least expected size over independent sets of this size; 0 for none."""
        if optimum <= 0 or self.subject.delta is None:
            return Fraction(0)
        return min(map(self.size, independent_sets(self.subject.delta, optimum)))
