"""Checks by exact arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from verification.core.check import Check, Context
from verification.core.evidence import Evidence, Outcome
from verification.core.profiles import Profile
from verification.engines.search import held_to_count

ENGINE = "exact arithmetic"


class Fact(NamedTuple):
    """Something that was computed."""

    holds: bool
    words: str


class Facts(NamedTuple):
    """What one calculation found, on how many cases."""

    cases: int
    scope: str
    facts: Sequence[Fact]
    due: int | None = None
    """How many cases the scope names, by a formula."""


def evidence_of(
    engine: str, calculated: Facts, passed: Outcome, is_step: bool = False, leaves: Sequence[str] = ()
) -> Evidence:
    """A false fact has no stream to replay, so it fails the check and refutes nothing."""
    cases, scope, facts, due = Facts(*calculated)
    false = [f"False: {words}." for holds, words in facts if not holds]
    shown = [f"Shown: {words}." for holds, words in facts if holds]
    evidence = Evidence(
        engine,
        Outcome.FAILED if false else passed,
        cases if facts else 0,
        scope,
        (*false, *shown),
        is_step=is_step,
        unchecked=tuple(leaves),
        headline=True,
    )
    return held_to_count(evidence, cases, due)


def calculation(
    work: Callable[[Profile], Facts],
    passed: Outcome,
    *,
    is_step: bool = False,
    leaves: Sequence[str] = (),
    shares: str | None = None,
) -> Check:
    """`passed` is what a pass is worth. With `is_step`, the facts are only a step of the claim's argument."""

    def evaluate(context: Context) -> Evidence:
        return evidence_of(ENGINE, work(context.profile), passed, is_step, leaves)

    return Check(ENGINE, evaluate, shares=shares)
