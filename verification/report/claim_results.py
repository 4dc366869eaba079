"""From a claim and the results of its checks to its entry in the report."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from verification.core.claim import Claim, standing_alone
from verification.core.counterexample import Counterexample
from verification.core.evidence import Evidence
from verification.core.report import ClaimResult, EvidenceRow, replay_command
from verification.core.verdicts import FAILED, Verdict, status
from verification.report.options import RunOptions
from verification.report.run_checks import CheckResult


def judge_claim(
    claim: Claim, checks: Sequence[CheckResult], judged: Mapping[str, ClaimResult], options: RunOptions
) -> ClaimResult:
    """`judged` holds all that the claim depends on."""
    verdicts = {name: judged[name].verdict for name in claim.depends_on}
    checked = [check.evidence for check in checks]
    reasoning = claim.reasoning(checked, verdicts)
    evidence = checked + reasoning
    verdict = claim.verdict(evidence, verdicts)

    recorded = Verdict(options.record[claim.id]) if claim.id in options.record else None
    expected = recorded
    if recorded is None and options.kind != "paper":
        expected = verdict
    outcomes = [piece.outcome for piece in evidence]
    rows = [_row(claim, piece) for piece in evidence]
    has_rejected_theorem = any(row.is_a_rejected_theorem for row in rows)

    complete_proofs = standing_alone(evidence) if verdict == Verdict.PROVED else []
    left_to_reader = _unchecked_steps(complete_proofs or evidence)
    premises = [] if complete_proofs else [judged[name] for name in claim.rests_on]

    counterexample = _smallest_counterexample(checks)
    witness_file = f"witnesses/{claim.id}.json" if counterexample else None
    return ClaimResult(
        id=claim.id,
        verdict=verdict,
        recorded=recorded,
        status=FAILED if has_rejected_theorem else status(verdict, expected, outcomes, _is_strict(claim, options)),
        place=claim.place,
        remark=claim.remark,
        caveat=claim.caveat,
        mend=claim.mend,
        postscript=claim.postscript,
        rests_on=list(claim.rests_on),
        tested_by=list(claim.tested_by),
        refuted_premises=_refuted_premises(claim, judged),
        left_to_reader=left_to_reader,
        unchecked=_distinct(left_to_reader + _unchecked_steps(premises)),
        mended=list(claim.mended),
        argument=claim.argument.title if claim.argument and reasoning else None,
        lean=claim.in_lean,
        of_the_paper=claim.of_the_paper,
        part=claim.part,
        position=claim.position,
        flaw=claim.flaw,
        group=claim.group,
        statement=claim.statement,
        scope=_scope(verdict, claim.scope, evidence),
        command=_command(claim, witness_file, options),
        evidence=rows,
        witness=witness_file,
        counterexample=counterexample,
    )


def query_files(claim_id: str, evidence: Evidence) -> dict[str, str]:
    """The solver's queries, by their paths from the report's directory."""
    return {f"queries/{claim_id}/{name}.smt2": text for name, text in evidence.queries.items()}


def _is_strict(claim: Claim, options: RunOptions) -> bool:
    if claim.strict_if_named and claim.id not in options.ids:
        return False
    return options.strict or claim.must_hold


def _distinct(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(texts))


def _unchecked_steps(sources: Iterable[Evidence | ClaimResult]) -> list[str]:
    steps: list[str] = []
    for source in sources:
        steps.extend(source.unchecked)
    return _distinct(steps)


def _refuted_premises(claim: Claim, judged: Mapping[str, ClaimResult]) -> list[str]:
    refuted = []
    for name in claim.depends_on:
        if judged[name].verdict == Verdict.REFUTED:
            refuted.append(name)
        refuted += judged[name].refuted_premises
    return _distinct(refuted)


def _smallest_counterexample(checks: Sequence[CheckResult]) -> Counterexample | None:
    counterexamples = [check.counterexample for check in checks if check.counterexample]
    return min(counterexamples, key=lambda counterexample: len(counterexample.witness.stream), default=None)


def _scope(verdict: Verdict, stated: str, evidence: Sequence[Evidence]) -> str:
    """What the verdict covers: the scope of the checks that earned it, as they ran."""
    if verdict == Verdict.UNDECIDED:
        return "nothing is established"
    earning = [piece for piece in evidence if piece.outcome.value == verdict.value and not piece.is_step]
    searches = _distinct(piece.scope for piece in earning if piece.witness)
    if verdict == Verdict.REFUTED and searches:
        return f"one counterexample, the first in a search of {'; '.join(searches)}"
    covered = "; ".join(_distinct(piece.scope for piece in standing_alone(earning) or earning))
    return covered or stated or "; ".join(piece.scope for piece in evidence)


def _command(claim: Claim, witness_file: str | None, options: RunOptions) -> str:
    """What checks the claim again."""
    match options.kind:
        case "paper":
            command = f"uisel-verify run {claim.id} --profile {options.profile.name}"
            asked = options.profile.asked_regions
            if asked and claim.id in options.ids:
                command += f" --delta {asked.delta} --intervals {asked.intervals}"
            return f"{command} --lean" if options.lean else command
        case "gate" if witness_file:
            return replay_command(witness_file, options.selector_option, options.selector)
    return options.command


def _row(claim: Claim, evidence: Evidence) -> EvidenceRow:
    return EvidenceRow(
        engine=evidence.engine,
        outcome=evidence.outcome,
        cases=evidence.cases,
        unit=evidence.unit,
        scope=evidence.scope,
        is_step=evidence.is_step,
        headline=evidence.headline,
        details=[*evidence.details, *evidence.passed_over],
        passed_over=list(evidence.passed_over),
        ran=list(evidence.ran),
        queries=list(query_files(claim.id, evidence)),
        false_step=evidence.false_step,
        theorem=evidence.theorem,
        axioms=None if evidence.axioms is None else list(evidence.axioms),
        longest=evidence.longest,
        widest=evidence.widest,
    )
