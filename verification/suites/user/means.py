"""The exact means of a user's selector on independent sets: the checks that read them, and the worst sets."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import product
from math import comb, factorial, perm

from msgspec import Struct

from uisel.endpoints import Point, fraction, listed, rounded_down
from uisel.recurrence import values
from verification.core.caches import cached
from verification.core.check import Check, Context, skipped
from verification.core.evidence import DriftError, Evidence, Outcome
from verification.core.exhibit import Exhibit, fractions, table
from verification.core.geometry import is_independent
from verification.core.logic import Part
from verification.core.profiles import Profile
from verification.core.property import NOTHING, Case, G, Given, Property
from verification.core.runner import SelectorError
from verification.core.sections import Block, Paragraph
from verification.core.spec import SelectorSpec, Stream
from verification.engines import expectation
from verification.engines.search import Findings, search
from verification.engines.shortcuts import MAX_IN_TABLE
from verification.streams.packings import independent_sets
from verification.suites.catalogue import shortcuts
from verification.suites.user.selector_cost import SelectorCost

_MOST_RUN_IN_EVERY_ORDER = 8
_SHARE_OF_A_LEMMA = 8
"""A lemma about the first arrival runs each order several times, and there are four such lemmas."""
_SHARE_OF_ANOTHER_WINDOW = 4


class _RememberedMeans(expectation.SelectorMeans):
    """Runs every order, once for all the claims that one worker checks."""

    def __init__(self, spec: SelectorSpec) -> None:
        super().__init__(spec, spec.delta)
        self._known: dict[tuple[Stream, Point | None, Part | None], Fraction] = {}

    def size(self, instance: Stream, first: Point | None = None, part: Part | None = None) -> Fraction:
        key = instance, first, part
        if key not in self._known:
            self._known[key] = super().size(instance, first, part)
        return self._known[key]


@dataclass(frozen=True)
class _Source:
    means: expectation.SelectorMeans
    refusals: tuple[str, ...] = ()
    """Why no table of orders holds the means, if none does."""

    @property
    def is_table(self) -> bool:
        return isinstance(self.means, expectation.TableMeans)


@cached()
def _source(spec: SelectorSpec, delta: int) -> _Source:
    fastest = shortcuts(spec)
    if delta - 1 <= MAX_IN_TABLE and (means := fastest.window_table(delta)):
        return _Source(means)
    return _Source(_RememberedMeans(spec), tuple(fastest.refusals))


@dataclass(frozen=True)
class _AffordableMeans:
    """The independent sets of one window that a check can pay for."""

    source: _Source
    cells: int
    """Every one in this many cells, from the first on."""
    known: list[Stream]
    """And the known witnesses."""

    @property
    def has_known_beyond_its_cells(self) -> bool:
        return any(max(instance) >= self.cells for instance in self.known)

    def sets(self, size: int) -> list[Stream]:
        """The known ones first."""
        known = [instance for instance in self.known if len(instance) == size]
        every = list(independent_sets(self.cells + 1, size))
        if len(set(every)) != comb(self.cells, size):
            raise DriftError(f"{len(set(every))} of the {comb(self.cells, size)} independent sets were listed")
        return list(dict.fromkeys([*known, *every]))


def _affordable(cost: SelectorCost, window: SelectorCost, profile: Profile, given_first: bool) -> _AffordableMeans:
    delta = window.spec.delta or profile.worst_delta - 1
    source = _source(window.spec, delta)
    known = [stream for stream, at in cost.known_streams().items() if at is window and is_independent(stream)]
    if source.is_table:
        return _AffordableMeans(source, delta - 1, known)

    def orders(size: int) -> int:
        """Given the first arrival, the bound is out(x), which takes the smaller sets of the whole window."""
        cells = delta - 1 if given_first else size
        return factorial(size) + sum(perm(cells, smaller) for smaller in range(1, size))

    known = [instance for instance in known if window.affords_witness(orders(len(instance)))]
    runs = window.runs(profile)
    if given_first:
        runs //= _SHARE_OF_A_LEMMA
    if window is not cost:
        runs //= _SHARE_OF_ANOTHER_WINDOW
    widths = range(1, min(delta - 1, _MOST_RUN_IN_EVERY_ORDER) + 1)
    return _AffordableMeans(source, max((width for width in widths if orders(width) <= runs), default=1), known)


def _covered(windows: Sequence[_AffordableMeans]) -> str:
    """The sets, in words."""
    whole = []
    parts = []
    for window in windows:
        delta = window.source.means.spec.delta
        if window.cells + 1 == delta:
            whole.append(str(delta))
        elif delta is None:
            parts.append(f"among the first {window.cells}")
        else:
            parts.append(f"among the first {window.cells} at Δ={delta}")
    if whole:
        parts.insert(0, f"at Δ={', '.join(whole)}")
    covered = f"every choice of occupied cells {', and '.join(parts)}, packed tightly"
    if any(window.has_known_beyond_its_cells for window in windows):
        return f"the known witnesses, and {covered}"
    return covered


def _check(cost: SelectorCost, prop: Property[G], givens: Callable[[Stream], list[G]], given_first: bool) -> Check:
    def findings(windows: Sequence[_AffordableMeans]) -> Findings:
        for size in range(1, MAX_IN_TABLE + 1):
            for window in windows:
                means = window.source.means
                for instance in window.sets(size):
                    for given in givens(instance):
                        yield expectation.judged(Case(prop, means.spec, instance, given), means)

    def evaluate(context: Context) -> Evidence:
        windows = [_affordable(cost, window, context.profile, given_first) for window in cost.windows]
        orders = "with every first arrival and all orders of the rest" if given_first else "over all orders"
        try:
            evidence = search(expectation.ENGINE, f"{_covered(windows)}, {orders}", findings(windows), Outcome.BOUNDED)
        except SelectorError as error:
            return skipped(expectation.ENGINE, str(error))
        sources = []
        refusals: list[str] = []
        for window in windows:
            sources.append("the table of orders" if window.source.is_table else "the reference selector")
            refusals += window.source.refusals
        details = f"The means come from {' and '.join(dict.fromkeys(sources))}. Known witnesses were tried first."
        return replace(evidence, details=(details,), passed_over=tuple(dict.fromkeys(refusals)))

    return Check(expectation.ENGINE, evaluate, shares=expectation.TABLES)


def on_independent_sets(cost: SelectorCost, prop: Property[Given]) -> Check:
    """At each Δ, fewest intervals first."""
    return _check(cost, prop, lambda instance: [NOTHING], given_first=False)


def given_first(cost: SelectorCost, prop: Property[G], questions: Sequence[Callable[[Fraction], G]]) -> Check:
    """The same, conditional on each first arrival. Each of the `questions` makes a `given` from that arrival."""

    def givens(instance: Stream) -> list[G]:
        return [question(fraction(first)) for question, first in product(questions, instance)]

    return _check(cost, prop, givens, given_first=True)


class WorstSet(Struct, frozen=True):
    """The independent set of one size with the least expected output. `ratio` is rounded down."""

    optimum: int
    expected: Fraction
    recurrence: Fraction
    ratio: str
    instance: list[Fraction]


def _worst_cases(cost: SelectorCost, profile: Profile) -> list[WorstSet]:
    """In the window that has the largest sets."""
    windows = [_affordable(cost, window, profile, given_first=False) for window in cost.windows]
    widest = max(windows, key=lambda window: window.cells)
    try:
        rows = enumerate(expectation.worst_cases(widest.source.means, widest.cells + 1), 1)
    except SelectorError:
        return []
    return [
        WorstSet(
            size,
            fraction(row.expected),
            fraction(values(size)[size]),
            rounded_down(row.ratio, 4),
            fractions(row.instance),
        )
        for size, row in rows
    ]


def _present(rows: list[WorstSet]) -> list[Block]:
    if not rows:
        return [Paragraph("A selection that is not valid has no size worth counting.")]
    return [
        table(
            "The least expected output on an independent set of each size",
            ["optimum", "expected", "recurrence", "ratio", "instance"],
            [[row.optimum, row.expected, row.recurrence, row.ratio, listed(row.instance)] for row in rows],
        ),
        Paragraph("Only for a monotone selector do these carry over to instances that overlap."),
    ]


def worst_sets(cost: SelectorCost) -> Exhibit[list[WorstSet]]:
    return Exhibit("worst_cases", "The worst independent sets", partial(_worst_cases, cost), _present)
