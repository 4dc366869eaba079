"""Algorithm 1 at the paper's own Δ, run for real on the tight packing that fills its window."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from functools import cache
from random import Random

from msgspec import Struct

from uisel.endpoints import rounded_down
from uisel.tight_packing import tight_packing
from verification.core.check import Check, Context
from verification.core.evidence import Evidence, Outcome
from verification.core.plurals import counted
from verification.core.property import NOTHING, Case
from verification.core.spec import SelectorSpec, Stream
from verification.engines.expectation import TABLES
from verification.engines.search import search
from verification.properties.means import size_in_order
from verification.runners.in_process import InProcess
from verification.suites.layouts import patterns
from verification.suites.layouts.properties import LOSES_AT_PATTERNS

DELTA = 5000
SIZE = DELTA - 1

_ENGINE = "seeded orders"
_WINDOW = SelectorSpec("layout", DELTA)


@cache
def _packing() -> Stream:
    return tuple(tight_packing(SIZE))


@cache
def _order(number: int) -> Stream:
    return tuple(Random(number).sample(_packing(), SIZE))


class Sample(Struct, frozen=True):
    """The mean output of one window in so many seeded orders, and over all orders. Both are rounded down."""

    orders: int
    sampled_mean: str
    sampled_ratio: str
    exact_mean: str
    exact_ratio: str

    def __str__(self) -> str:
        return (
            f"In {counted(self.orders, 'seeded order')}, one window kept {self.sampled_mean} of {SIZE} on average, a "
            f"share of {self.sampled_ratio}. The exact mean is {self.exact_mean}, a share of {self.exact_ratio}."
        )


def sample(orders: int) -> Sample:
    runner = InProcess.of(_WINDOW)
    sampled = Fraction(sum(size_in_order(runner, _order(number)) for number in range(orders)), orders)
    exact = patterns.least_mean(SIZE)
    return Sample(
        orders,
        sampled_mean=rounded_down(sampled, 2),
        sampled_ratio=rounded_down(sampled / SIZE, 6),
        exact_mean=rounded_down(exact, 2),
        exact_ratio=rounded_down(exact / SIZE, 6),
    )


def _evaluate(context: Context) -> Evidence:
    orders = context.profile.full_width_orders
    cases = (Case(LOSES_AT_PATTERNS, _WINDOW, _order(number), NOTHING) for number in range(orders))
    scope = "seeded orders of the tight packing of {longest} intervals, at {settings}"
    evidence = search(_ENGINE, scope, context.examined(cases), Outcome.SAMPLED)
    if evidence.witness:
        return evidence
    return replace(evidence, details=(str(sample(orders)),), unit="orders", headline=True)


AT_FULL_WIDTH = Check(_ENGINE, _evaluate, shares=TABLES)
"""Each order must lose just what its patterns say. The sampled mean is only shown, and decides nothing."""
