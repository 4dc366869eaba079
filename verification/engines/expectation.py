"""Checks of exact expectations over all arrival orders."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import comb, factorial, perm
from typing import Protocol

from uisel.endpoints import Point, fraction
from uisel.intervals import cell
from uisel.progress import progress
from verification.core.check import Check, Context
from verification.core.evidence import DriftError, Evidence, Outcome
from verification.core.finding import Finding
from verification.core.logic import Means, Part
from verification.core.profiles import Profile
from verification.core.property import NOTHING, Case, G, Given, Property
from verification.core.spec import SelectorSpec, Stream
from verification.engines.enumeration.means import InstanceMeans
from verification.engines.enumeration.routes import Route
from verification.engines.search import Findings, search
from verification.properties.means import MeansByRunning
from verification.runners.in_process import InProcess
from verification.streams.packings import independent_sets
from verification.streams.regions import instance_count

ENGINE = "exact expectation"
TABLES = "tables of means"
"""What the checks and the exhibits that read means share."""


class SelectorMeans(MeansByRunning):
    """The means of the selector that `spec` names, in the window [0, `delta`)."""

    def __init__(self, spec: SelectorSpec, delta: int | None) -> None:
        super().__init__(InProcess.of(spec), delta)
        self.spec = spec


MeansAt = Callable[[int], SelectorMeans]
"""A selector's means on the independent sets of the window [0, Δ), for each Δ."""


class Table(Protocol):
    """Means over the arrival orders of every subset of some intervals, which are named by position."""

    def mean(self, subset: Sequence[int], first: int | None = None, part: Part | None = None) -> Fraction: ...


class TableMeans(SelectorMeans):
    """The means of a window's independent sets, all read from the table of one packing with an interval a cell."""

    def __init__(self, spec: SelectorSpec, table: Table) -> None:
        super().__init__(spec, spec.delta)
        self.table = table

    def size(self, instance: Stream, first: Point | None = None, part: Part | None = None) -> Fraction:
        cells = [cell(x) for x in instance]
        return self.table.mean(cells, None if first is None else cell(first), part)


@dataclass(frozen=True)
class Worst:
    """The first independent set of its size with the least expected output."""

    instance: Stream
    expected: Fraction

    @property
    def ratio(self) -> Fraction:
        return self.expected / len(self.instance)


def worst_cases(means: Means, delta: int) -> list[Worst]:
    """For each optimum from 1 to Δ−1, over all independent sets in the window and all their orders."""
    sizes = range(1, delta)
    rows = []
    with progress("orders", sum(perm(delta - 1, size) for size in sizes)) as advance:
        for size in sizes:
            candidates = []
            for instance in independent_sets(delta, size):
                candidates.append(Worst(instance, means.size(instance)))
                advance(factorial(size))
            if len(candidates) != comb(delta - 1, size):
                raise DriftError(f"{len(candidates)} of the {comb(delta - 1, size)} independent sets were run")
            rows.append(min(candidates, key=lambda candidate: candidate.expected))
    return rows


def least_ratio(means: Means, delta: int) -> Worst:
    """The independent set of the window that keeps the smallest share."""
    return min(worst_cases(means, delta), key=lambda row: row.ratio)


def judged(case: Case[G], means: Means) -> tuple[Case[G], Finding]:
    """One case, answered from `means`."""
    if case.prop.on_means is None:
        raise ValueError(f"the property {case.prop.name} is not about a mean")
    return case, case.prop.on_means(case, means)


def _check(scope: str, findings: Callable[[Profile], Findings], due: Callable[[Profile], int]) -> Check:
    def evaluate(context: Context) -> Evidence:
        return search(ENGINE, scope, findings(context.profile), Outcome.BOUNDED, due(context.profile))

    return Check(ENGINE, evaluate, shares=TABLES)


def _sets_of_windows(deltas: range) -> Iterator[tuple[int, Stream]]:
    """Each Δ with each of its independent sets: fewest intervals first, and then the narrowest window."""
    for size in range(1, deltas.stop - 1):
        for delta in deltas:
            for instance in independent_sets(delta, size):
                yield delta, instance


def on_independent_sets(prop: Property[Given], means_at: MeansAt, deltas: range | None = None) -> Check:
    """Every independent set of every window up to the profile's, or of the windows `deltas`."""

    def windows(profile: Profile) -> range:
        return deltas or range(2, profile.worst_delta + 1)

    def due(profile: Profile) -> int:
        return sum((1 << delta - 1) - 1 for delta in windows(profile))

    def findings(profile: Profile) -> Findings:
        for delta, instance in _sets_of_windows(windows(profile)):
            means = means_at(delta)
            yield judged(Case(prop, means.spec, instance, NOTHING), means)

    return _check(
        "every independent set of up to {longest} intervals, over all its orders, at {settings}", findings, due
    )


def given_first(prop: Property[G], means_at: MeansAt, questions: Iterable[Callable[[Fraction], G]]) -> Check:
    """The same, conditional on each first arrival. Each of the `questions` makes a `given` from that arrival."""
    asked = tuple(questions)

    def due(profile: Profile) -> int:
        """Each cell is occupied in half of a window's sets."""
        return len(asked) * sum((delta - 1) << (delta - 2) for delta in range(2, profile.conditional_delta + 1))

    def findings(profile: Profile) -> Findings:
        for delta, instance in _sets_of_windows(range(2, profile.conditional_delta + 1)):
            means = means_at(delta)
            for question in asked:
                for first in instance:
                    yield judged(Case(prop, means.spec, instance, question(fraction(first))), means)

    scope = (
        "every independent set of up to {longest} intervals and every first arrival, over all orders of the rest, "
        "at {settings}"
    )
    return _check(scope, findings, due)


def on_all_instances(
    prop: Property[G], given: G, specs: Callable[[int], Sequence[SelectorSpec]], route: Route
) -> Check:
    """Every instance of a few intervals, overlapping ones too. `specs` gives the selectors for the profile's Δ."""

    def findings(profile: Profile) -> Findings:
        delta, most_intervals = profile.instances
        all_means = [InstanceMeans(spec, route, delta) for spec in specs(delta)]
        for size in range(1, most_intervals + 1):
            for means in all_means:
                for instance in means.instances(size):
                    yield judged(Case(prop, means.spec, instance, given), means)

    scope = "every instance of up to {longest} intervals, overlapping ones too, over all its orders, at {settings}"

    def due(profile: Profile) -> int:
        delta, most_intervals = profile.instances
        return len(specs(delta)) * sum(instance_count(delta, size) for size in range(1, most_intervals + 1))

    return _check(scope, findings, due)
