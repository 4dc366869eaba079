"""One run of the gate, from its options to its report."""

from __future__ import annotations

from contextlib import closing
from dataclasses import replace

from verification.core.evidence import Evidence, Outcome
from verification.core.story import tell
from verification.core.verdicts import FAILED, PASSED, UNDECIDED, Verdict, judge
from verification.gate.cases import Family
from verification.gate.check_demands import Breach, Findings, ask_all
from verification.gate.demands import Demand, Gate
from verification.gate.peer import Candidate
from verification.gate.shrink import isolate
from verification.properties import repeatable
from verification.report.entries import Report, Result

_REGIONS_NOTE = (
    "Regions cover all inputs of their size only for a selector that just compares endpoints, as in "
    "x + 1 < y or x < 3. For any other selector they are a sample."
)
_REPEATS = ({"runs": 12}, {"runs": 8, "fresh": True})
"""A witness against repeatability takes many runs, so that a coin is all but sure to show itself."""


def _passed(demand: Demand, family: Family, cases: int) -> Evidence:
    whole = demand.stride == 1
    scope = family.scope if whole else f"{family.scope} (past 2 intervals, one in {demand.stride})"
    if demand.longest < max(map(len, family.streams)):
        scope += f" (those of up to {demand.longest})"
    return Evidence(family.engine, family.outcome if whole else Outcome.SAMPLED, cases, scope)


def _refuted(breach: Breach, candidate: Candidate, cases: int) -> Result:
    witness, case = breach.witness, breach.witness.case
    tries = [replace(case, given=given) for given in _REPEATS] if case.kind == repeatable.PROPERTY else [case]
    small = next(filter(None, (isolate(replace(witness, case=one), candidate, breach.earlier) for one in tries)), None)
    details = () if small else ("It did not happen again in a new process, so this witness may not replay.",)
    candidate.close()
    evidence = Evidence(breach.family.engine, Outcome.REFUTED, cases, breach.family.scope, details, small or witness)
    return Result(evidence, tell(small or witness, candidate))


def _results(demand: Demand, found: Findings, candidate: Candidate) -> list[Result]:
    done = {family: cases for (asked, family), cases in found.counts.items() if asked == demand.id}
    if found.breach is None:
        return [Result(_passed(demand, family, cases)) for family, cases in done.items()]
    if found.breach.demand == demand.id:
        return [_refuted(found.breach, candidate, sum(done.values()))]
    stopped = ("The gate stops at its first fault.",)
    return [Result(Evidence("gate", Outcome.UNDECIDED, sum(done.values()), "the cases before the fault", stopped))]


def run_gate(gate: Gate, candidate: Candidate, name: str) -> Report:
    """Check a selector. `name` is how the report refers to it."""
    report = Report.new("gate", "gate", selector=name, notes=[_REGIONS_NOTE])
    with closing(candidate):
        found = ask_all(gate, candidate)
        for demand in gate.demands():
            results = _results(demand, found, candidate)
            verdict = judge([result.evidence.outcome for result in results], [])
            status = {Verdict.REFUTED: FAILED, Verdict.UNDECIDED: UNDECIDED}.get(verdict, PASSED)
            replay = f"uisel-verify replay witnesses/{demand.id}.json --command CMD" if status == FAILED else ""
            declared = {"id": demand.id, "group": "Checks", "statement": demand.statement, "command": replay}
            report.add(declared, verdict, status, results)
    return report
