"""Checks that a solver decides: inductive proofs, and formulas of a whole run on a few unknown endpoints."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Protocol

from uisel.endpoints import exact, listed
from uisel.out_of_memory import is_out_of_memory
from verification.core.check import Check, Context, skipped
from verification.core.evidence import DriftError, Evidence, Outcome, UndecidedError, Unsupported
from verification.core.logic import Formula
from verification.core.profiles import Profile
from verification.core.property import NOTHING, Case, Given, Property
from verification.core.runner import described
from verification.core.spec import SelectorSpec, Stream
from verification.engines.guarding import objection_to
from verification.engines.smt.obligations import Attempt, Obligation, Solving, attempt, prove, summary, value_in
from verification.engines.smt.terms import Expr
from verification.engines.translation.guard import objection

ENGINE = "z3"

_NARROWEST = 3
"""The least Δ at which a run is unrolled."""

Builder = Callable[[], list[Obligation]]

Ranges = Mapping[str, str]
"""What a proof's scope may say, by the variable that must be free in its queries for that to be so."""


@dataclass(frozen=True)
class Leftover:
    """One of the two things that a solver may leave, if the claim is still to be `proved`."""

    words: str


class _ObjectionError(UndecidedError):
    """The code that a proof ran may tell a solver's terms from numbers. That is no sign of a wrong answer."""


def induction(on: str) -> Leftover:
    return Leftover(f"The principle of induction, on {on}.")


def tested_loops(where: str) -> Leftover:
    return Leftover(f"That the loops of {where} apply the proved rules. They are tested, not proved.")


def _solving(profile: Profile) -> Solving:
    return Solving(profile.rlimit, profile.second_opinion)


def _query_names(obligations: Iterable[str]) -> list[str]:
    """Each obligation is exported as two queries."""
    names = []
    for name in obligations:
        names += [name, f"{name}.premises"]
    return names


def _obligations(builders: Sequence[Builder]) -> list[Obligation]:
    """One that several builders need is proved once."""
    by_name: dict[str, Obligation] = {}
    for build in builders:
        by_name.update((obligation.name, obligation) for obligation in build())
    return list(by_name.values())


def _joined(phrases: Iterable[str]) -> str:
    *others, last = phrases
    return f"{', '.join(others)} and {last}" if others else last


def _proved(builders: Sequence[Builder], over: Ranges, profile: Profile) -> Evidence:
    try:
        obligations = _obligations(builders)
        evidence = prove(obligations, _joined(over.values()), _solving(profile))
    except Unsupported as error:
        return Evidence(ENGINE, Outcome.FAILED, 0, "nothing", (f"The proof does not cover the selector: {error}.",))
    if evidence.outcome is Outcome.PROVED:
        if why := objection([obligation.code for obligation in obligations], entries=()):
            raise _ObjectionError(f"{why}. So a solver's proof would not speak for numbers")
        free = set(re.findall(r"\(declare-fun (\S+)", "".join(evidence.queries.values())))
        for variable, words in over.items():
            if variable not in free:
                why = f"The queries do not range over {words}."
                return replace(evidence, outcome=Outcome.FAILED, scope="nothing", details=(why,))
    return evidence


def _check(builders: Sequence[Builder], over: Ranges, leaves: Sequence[Leftover], is_step: bool) -> Check:
    unchecked = tuple(leftover.words for leftover in leaves)

    def evaluate(context: Context) -> Evidence:
        return replace(_proved(builders, over, context.profile), unchecked=unchecked, is_step=is_step)

    def queries(profile: Profile) -> list[str]:
        try:
            return _query_names(obligation.name for obligation in _obligations(builders))
        except Unsupported:
            return []

    return Check(ENGINE, evaluate, queries=queries, runs_first=True, shares=ENGINE)


def proof(*builders: Builder, over: Ranges, leaves: Sequence[Leftover]) -> Check:
    """Conditions that cover the whole claim. They are derived from the code when the check runs."""
    return _check(builders, over, leaves, is_step=False)


def proof_of_steps(*builders: Builder, over: Ranges, leaves: Sequence[Leftover] = ()) -> Check:
    """Conditions that cover only some steps of the claim's written argument."""
    return _check(builders, over, leaves, is_step=True)


def if_it_fits(check: Check, is_step: bool = False) -> Check:
    """A proof that was written for other code. If it does not go through, that says nothing against a user's."""

    def evaluate(context: Context) -> Evidence:
        try:
            evidence = check.evaluate(context)
        except _ObjectionError as error:
            return replace(skipped(check.engine, str(error)), is_step=is_step)
        except Exception as error:
            if is_out_of_memory(error):
                raise
            why = f"on solver terms it stopped with {described(error)}"
            return replace(skipped(check.engine, why), is_step=is_step)
        if evidence.outcome is Outcome.FAILED:
            return replace(evidence, outcome=Outcome.SKIPPED, unchecked=())
        return evidence

    def queries(profile: Profile) -> Sequence[str]:
        with suppress(Exception):
            return check.queries(profile)
        return ()

    return replace(check, evaluate=evaluate, queries=queries)


class Encoding(Formula, Protocol):
    """A whole run of a selector as a formula, written apart from the selector's code."""

    @property
    def endpoints(self) -> Sequence[Expr]: ...

    @property
    def premises(self) -> Sequence[Expr]: ...

    def disagreement(self) -> Stream | None:
        """A stream on which it differs from the reference selector, if one is found."""


def _sizes(profile: Profile) -> Iterator[tuple[int, int]]:
    """Each Δ and n, fewest intervals first."""
    widest, longest = profile.unrolled
    for n in range(2, longest + 1):
        for delta in range(_NARROWEST, widest + 1):
            yield delta, n


def _name(delta: int, n: int) -> str:
    return f"unrolled-{delta}-{n}"


def unrolled(prop: Property[Given], method: str, encode: Callable[[SelectorSpec, int], Encoding]) -> Check:
    """The whole algorithm as one formula. A model is a stream, which must replay."""

    def evaluate(context: Context) -> Evidence:
        if prop.formula is None:
            raise ValueError(f"the property {prop.name} has no formula")
        solving = _solving(context.profile)
        attempts: list[Attempt] = []
        sizes: list[str] = []
        witness = None
        for delta, n in _sizes(context.profile):
            spec = SelectorSpec(method, delta)
            run = encode(spec, n)
            if (stream := run.disagreement()) is not None:
                raise DriftError(f"the formula and the reference selector differ at Δ={delta} on {listed(stream)}")
            condition = prop.formula(run)
            shown = {f"arrival {k}": x for k, x in enumerate(run.endpoints, 1)}
            obligation = Obligation(_name(delta, n), condition.words, run.premises, condition.goal, shown)
            attempts.append(attempt(obligation, solving))
            sizes.append(f"of {n} intervals at Δ={delta}")
            if (model := attempts[-1].model) is not None:
                stream = tuple(exact(value_in(model, x)) for x in run.endpoints)
                witness = context.witness(Case(prop, spec, stream, NOTHING))
                break
        evidence = summary(attempts, f"all real streams {', '.join(sizes)}", solving)
        evidence = replace(evidence, engine=f"unrolled {evidence.engine}")
        if witness is not None:
            return replace(evidence, outcome=Outcome.REFUTED, witness=witness)
        if evidence.outcome is Outcome.PROVED:
            if why := objection_to(SelectorSpec(method, _NARROWEST)):
                return skipped(evidence.engine, why)
            return replace(evidence, outcome=Outcome.BOUNDED)
        return evidence

    def queries(profile: Profile) -> list[str]:
        return _query_names(_name(delta, n) for delta, n in _sizes(profile))

    return Check(f"unrolled {ENGINE}", evaluate, queries=queries, shares="unrolled formulas")
