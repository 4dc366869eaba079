"""The claim METHOD-commands, about `select` and `guarantee`. It can fail a run, but no other claim rests on it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from verification.core.check import Check, Context
from verification.core.claim import Claim
from verification.core.evidence import Evidence, Outcome
from verification.core.model import Model
from verification.core.placement import ReportPart
from verification.core.spec import SelectorSpec
from verification.engines import select_cases
from verification.engines.calculation import evidence_of
from verification.engines.conformance import ENGINE
from verification.engines.promises import promises
from verification.engines.search import search
from verification.engines.shrinking import shrink
from verification.properties import selected_rows

_SELECT = "the code of select"


def commands_claim(
    group: str,
    model: Model,
    small: SelectorSpec,
    *,
    promised: Sequence[SelectorSpec],
    compiled: Sequence[SelectorSpec] = (),
) -> Claim:
    """The cheap `small` selector goes through `select`, as those do on long input that have a `compiled` path.

    The guarantees of the `promised` are compared with the model and with the record.
    """
    return Claim(
        f"{small.method}-commands",
        group,
        "Not in the paper",
        f"With {small.method}, select chooses what a small independent model does, and the commands call the "
        "guarantee proved only if it is.",
        checks=(_select_check(model, small, compiled), _promise_check(model, promised)),
        part=ReportPart.CODE,
    )


def _select_check(model: Model, small: SelectorSpec, compiled: Sequence[SelectorSpec]) -> Check:
    prop = selected_rows.against(model)
    scope = "select on seeded arrays and files of up to {longest} intervals at {settings}, closed and half-open"
    if compiled:
        scope += ", some with its batches and blocks made small"

    def evaluate(context: Context) -> Evidence:
        cases = chain(
            select_cases.in_miniature(prop, compiled, context.profile),
            select_cases.at_full_size(prop, small, compiled, context.profile),
        )
        evidence = search(ENGINE, scope, context.examined(cases), Outcome.SAMPLED)
        if evidence.witness is None:
            return evidence
        return replace(evidence, witness=shrink(evidence.witness, context.examine), ran=("uisel/selection/",))

    return Check(ENGINE, evaluate, shares=_SELECT)


def _promise_check(model: Model, specs: Sequence[SelectorSpec]) -> Check:
    def evaluate(context: Context) -> Evidence:
        evidence = evidence_of(ENGINE, promises(model, specs, context.record), Outcome.SAMPLED)
        if evidence.outcome is Outcome.SAMPLED:
            return evidence
        return replace(evidence, ran=("uisel/methods.py", "uisel/ratios.py", "uisel/commands/guarantee.py"))

    return Check(ENGINE, evaluate, shares=_SELECT)
