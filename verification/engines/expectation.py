"""Exact expected output sizes, by the fastest means that the subject allows."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import factorial, perm

from uisel.endpoints import Point
from uisel.intervals import cell
from uisel.progress import progress
from uisel.tree import check_room
from verification.engines.orders import MAX_ITEMS, OrderTable
from verification.instances import independent_sets, packing
from verification.memo import remembered
from verification.subject import Stream, Subject
from verification.witness.means import PlainMeans, mean_size

MAX_PLAIN_ITEMS = 9


def _check_size(subject: Subject, count: int) -> None:
    limit = MAX_PLAIN_ITEMS if subject.rules is None else MAX_ITEMS
    if count > limit:
        raise ValueError(f"{count} intervals have too many orders: the limit for {subject} is {limit}")


def expected(subject: Subject, instance: Stream, first: Point | None = None) -> Fraction:
    """The mean over all orders of any instance, or over those in which `first` arrives first."""
    _check_size(subject, len(instance))
    if subject.rules is None or subject.delta is None or not instance:
        with progress("orders", factorial(len(instance) - (first is not None))) as advance:
            return mean_size(subject, instance, first, advance)
    table = OrderTable(subject.rules, subject.delta, instance)
    return table.mean(range(len(instance)), None if first is None else instance.index(first))


class TableMeans(PlainMeans):
    """`PlainMeans` for the independent sets of a window, all read from one table."""

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        assert subject.rules is not None and subject.delta is not None
        self.table = OrderTable(subject.rules, subject.delta, packing(range(subject.delta - 1)))

    def size(self, instance: Stream, first: Point | None = None, part: tuple[int, str] | None = None) -> Fraction:
        return self.table.mean([cell(x) for x in instance], None if first is None else cell(first), part)


@remembered()
def window_means(subject: Subject) -> PlainMeans:
    """The means for the independent sets of the subject's window."""
    return PlainMeans(subject) if subject.rules is None else TableMeans(subject)


@dataclass(frozen=True)
class Worst:
    """The first independent set of its size with the least expected output."""

    instance: Stream
    expected: Fraction


def worst_cases(subject: Subject, delta: int) -> list[Worst]:
    """For each optimum from 1 to Δ−1, over all independent sets in the window and all their orders."""
    check_room(delta)
    _check_size(subject, delta - 1)
    means, rows = window_means(subject), []
    with progress("orders", sum(perm(delta - 1, size) for size in range(1, delta))) as advance:
        for size in range(1, delta):
            found = []
            for instance in independent_sets(delta, size):
                found.append(Worst(instance, means.size(instance)))
                advance(factorial(size))
            rows.append(min(found, key=lambda row: row.expected))
    return rows
