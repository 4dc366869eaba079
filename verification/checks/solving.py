"""Checks that a solver decides."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from uisel.endpoints import exact, listed
from verification.checks.base import Check, Context
from verification.engines.proofs.obligations import Attempt, Obligation, Solving, attempt, prove, summary, value_in
from verification.engines.proofs.unrolled import Unrolled
from verification.evidence import Evidence, Outcome
from verification.subject import Subject
from verification.witness.examine import examine
from verification.witness.record import Case, Witness


def _solving(context: Context) -> Solving:
    return Solving(context.profile.rlimit, context.profile.second_opinion)


def proof(scope: str, *builders: Callable[[], list[Obligation]]) -> Check:
    """Conditions that are derived from the code when the check runs."""

    def ask(context: Context) -> Evidence:
        return prove([one for build in builders for one in build()], scope, _solving(context))

    return Check("z3", ask)


def unrolled(method: str, kind: str) -> Check:
    """The whole algorithm as one formula. A model is a stream, which must replay."""
    engine = "unrolled z3"

    def ask(context: Context) -> Evidence:
        (widest, longest), solving = context.profile.unrolled, _solving(context)
        scope = f"all real streams of 2 to {longest} intervals, at Δ from 3 to {widest}"
        attempts, witness = list[Attempt](), None
        for n, delta in ((n, delta) for n in range(2, longest + 1) for delta in range(3, widest + 1)):
            formula = Unrolled(method, delta, n)
            if (stream := formula.disagreement()) is not None:
                why = f"The formula and the plain selector differ at Δ={delta} on {listed(stream)}."
                return Evidence(engine, Outcome.ERROR, len(attempts), scope, (why,))
            attempts.append(attempt(formula.obligation(kind), solving))
            if (model := attempts[-1].model) is not None:
                case = Case(kind, Subject(method, delta), tuple(exact(value_in(model, x)) for x in formula.xs))
                witness = Witness(case, examine(case))
                break
        found = summary(attempts, scope, solving)
        outcome = Outcome.BOUNDED if found.outcome == Outcome.PROVED else found.outcome
        return replace(
            found, engine=f"unrolled {found.engine}", outcome=Outcome.REFUTED if witness else outcome, witness=witness
        )

    return Check(engine, ask)
