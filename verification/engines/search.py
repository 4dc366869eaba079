"""Going through cases until one fails. The scope of the evidence is computed from the cases that ran."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import groupby

from verification.core.evidence import PASSES, Evidence, Outcome
from verification.core.finding import Finding
from verification.core.plurals import counted
from verification.core.property import SomeCase
from verification.core.witness import Witness

Findings = Iterable[tuple[SomeCase, Finding]]

_LISTED_VALUES = 8


@dataclass
class Extent:
    """How far the cases that were really run reach."""

    count: int = 0
    longest: int = 0
    widest: int = 0
    """The most occupied cells in one stream."""
    values: dict[str, set[int]] = field(default_factory=dict)
    """Those that each parameter of the selector took."""

    def add(self, case: SomeCase) -> None:
        self.count += 1
        self.longest = max(self.longest, len(case.stream))
        if len(case.stream) > self.widest:
            self.widest = max(self.widest, len({x // 1 for x, _ in groupby(case.stream)}))
        for name, value in (("Δ", case.spec.delta), *case.spec.parameters):
            if value is not None:
                self.values.setdefault(name, set()).add(value)

    @property
    def settings(self) -> str:
        """Such as "Δ from 2 to 7", or "Δ=5 and depth in {1, 2, 4}"."""
        spans = [span(name, sorted(values)) for name, values in self.values.items()]
        return " and ".join(spans) or "any Δ"


def span(name: str, values: list[int]) -> str:
    """Such as "Δ from 2 to 7", for ascending values."""
    if len(values) == 1:
        return f"{name}={values[0]}"
    if len(values) == values[-1] - values[0] + 1:
        return f"{name} from {values[0]} to {values[-1]}"
    if len(values) > _LISTED_VALUES:
        return f"{len(values)} values of {name} from {values[0]:,} to {values[-1]:,}"
    return f"{name} in {{{', '.join(map(str, values))}}}"


def search(engine: str, scope: str, findings: Findings, passed: Outcome, due: int | None = None) -> Evidence:
    """The cases come smallest first. `passed` is what it is worth if none fails.

    `scope` names the kind of case. Its fields {longest}, {widest} and {settings} are filled in from the cases that ran.
    `due` is how many distinct cases the scope names, by a formula.
    """
    return _search(engine, scope, findings, passed, due, Extent())


def _search(engine: str, scope: str, findings: Findings, passed: Outcome, due: int | None, extent: Extent) -> Evidence:
    distinct = set()
    witness = None
    for case, finding in findings:
        extent.add(case)
        if due is not None:
            distinct.add((case.spec, case.stream, case.given))
        if not finding.holds:
            witness = Witness(case, finding)
            break
    scope = scope.replace("{longest} intervals", counted(extent.longest, "interval"))
    covered = scope.format(longest=f"{extent.longest:,}", widest=f"{extent.widest:,}", settings=extent.settings)
    outcome = passed if witness is None else Outcome.REFUTED
    evidence = Evidence(engine, outcome, extent.count, covered, witness=witness)
    return held_to_count(evidence, len(distinct), due)


def search_with_sizes(engine: str, scope: str, findings: Findings, passed: Outcome) -> Evidence:
    """The same, with the most arrivals and the most cells in one stream as fields of the evidence."""
    extent = Extent()
    evidence = _search(engine, scope, findings, passed, None, extent)
    return replace(evidence, longest=extent.longest, widest=extent.widest)


def held_to_count(evidence: Evidence, ran: int, due: int | None) -> Evidence:
    """A pass is an error if it ran another number of cases than its scope names."""
    if evidence.outcome not in PASSES or due is None or ran == due:
        return evidence
    why = f"It ran {counted(ran, 'distinct case')}, and its scope names {due:,}."
    return replace(evidence, outcome=Outcome.ERROR, details=(why,))
