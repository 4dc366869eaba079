"""Checks that run the reference selector on a finite list of cases."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from verification.core.check import Check, Context
from verification.core.evidence import DriftError, Evidence, Outcome
from verification.core.profiles import Profile
from verification.core.property import SomeCase
from verification.engines.search import search


@dataclass(frozen=True)
class Every:
    """All the cases of a scope, and how many those are by a formula."""

    scope: str
    cases: Iterable[SomeCase]
    due: int


def listed_cases(
    work: Callable[[Profile], tuple[str, Iterable[SomeCase]] | Every],
    passed: Outcome,
    engine: str = "plain enumeration",
) -> Check:
    """`work` gives the scope, as `search` takes it, and the cases, smallest first."""

    def evaluate(context: Context) -> Evidence:
        listing = work(context.profile)
        if isinstance(listing, Every):
            return search(engine, listing.scope, context.examined(listing.cases), passed, listing.due)
        if passed is not Outcome.SAMPLED:
            raise DriftError("it claims every case, and has no formula for their number")
        scope, cases = listing
        return search(engine, scope, context.examined(cases), passed)

    return Check(engine, evaluate).sharing()
