"""Running the audit's own checks against a planted fault, at bounds far below those of any profile."""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from typing import Any

import z3

from uisel.methods import ONE_WINDOW
from verification.checks.base import Check, Context
from verification.checks.expectations import on_independent_sets
from verification.claims import CLAIMS
from verification.engines.proofs.node import Place, Slots
from verification.engines.proofs.obligations import Obligation, Solving, prove
from verification.evidence import Evidence, Outcome, UndecidedError
from verification.faults.catalogue import Fault
from verification.faults.planting import planted
from verification.profiles import QUICK

_SMALL = replace(
    QUICK, sweeps=((4, 4),), unrolled=(3, 2), worst_delta=5, instances=(4, 3), shifted=((3, 3),), samples=8
)

_ALARMS = (Outcome.REFUTED, Outcome.FAILED, Outcome.ERROR)

_WATCHERS = {
    "paper": ("claim-1", "independence", "lemma-1", "lemma-2", "geometry-top-call"),
    "repaired": ("repaired-independence", "repaired-lemma-2", "repaired-geometry", "repaired-lemma-6"),
    "paper-windows": ("lemma-8",),
    "chains": ("chains-independence", "chains-stand-ins", "chains-blocks"),
}


def _checks(method: str) -> list[tuple[str, Check]]:
    found = [(name, check) for name in _WATCHERS[method] for check in CLAIMS[name].checks]
    if method == "paper":
        found.append(("lemma-6, up to Δ=5", on_independent_sets(method, "window-ratio")))
    return found


def _alarms(method: str) -> list[tuple[str, Check, Evidence]]:
    context = Context(_SMALL)
    results = ((name, check, check.run(context)) for name, check in _checks(method))
    return [(name, check, found) for name, check, found in results if found.outcome in _ALARMS]


@cache
def _require_quiet(method: str) -> None:
    if _alarms(method):
        raise UndecidedError(f"the checks fail on {method} with no fault planted")


def _step_formulas(method: str) -> list[Any]:
    step = Place.anywhere(ONE_WINDOW[method]()).step(Slots.named(), z3.Real("x"))
    slots = (step.slots.L, step.slots.R)
    return [*step.fed.values(), *(s.filled for s in slots), *(z3.If(s.filled, s.value, 0) for s in slots)]


def _changes_nothing(fault: Fault) -> bool:
    """For a fault in the step itself: Z3 shows that the slots and the feeding are always as before."""
    if fault.method not in ONE_WINDOW or fault.function is not ONE_WINDOW[fault.method].step:
        return False
    before = _step_formulas(fault.method)
    with planted(fault.function, fault.old, fault.new):
        same = z3.And([old == new for old, new in zip(before, _step_formulas(fault.method), strict=True)])
    goal = Obligation("same", "the step is unchanged", [], same)
    return prove([goal], "", Solving(_SMALL.rlimit, second_opinion=False)).outcome == Outcome.PROVED


def hunt(fault: Fault) -> dict[str, Any]:
    """Which engines catch the fault, each with the first claim it fails on, and the smallest witness."""
    _require_quiet(fault.method)
    with planted(fault.function, fault.old, fault.new):
        alarms = _alarms(fault.method)
    catches: dict[str, dict[str, str]] = {}
    for name, check, found in alarms:
        words = str(found.witness.finding) if found.witness else found.details[0]
        catches.setdefault(check.engine, {"engine": check.engine, "claim": name, "found": words})
    witnesses = [found.witness for *_, found in alarms if found.witness]
    smallest = min(witnesses, key=lambda witness: len(witness.case.stream), default=None)
    return {
        "name": fault.name,
        "method": fault.method,
        "function": f"{fault.function.__module__}.{fault.function.__qualname__}",
        "old": fault.old,
        "new": fault.new,
        "caught_by": sorted(catches),
        "catches": list(catches.values()),
        "witness": smallest and smallest.to_json(),
        "equivalent": not alarms and _changes_nothing(fault),
    }


def is_missed(row: dict[str, Any]) -> bool:
    """Whether a result of `hunt` is a fault that was neither caught nor shown harmless."""
    return not (row["caught_by"] or row["equivalent"])
