"""Around an audit: what a user's selector costs, and whether its answers can be judged at all."""

from __future__ import annotations

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from gmpy2 import mpq
from msgspec import structs

from uisel.repetition import Repetition
from uisel.watchdog import Misbehaviour
from verification.core.check import Context
from verification.core.evidence import Evidence, Outcome, UndecidedError, Unsupported
from verification.core.finding import Comparison
from verification.core.profiles import Profile
from verification.core.property import Case, examine
from verification.core.report import Problem, Report
from verification.core.runner import SelectorError
from verification.core.spec import SelectorSpec, Stream
from verification.core.verdicts import FAILED, UNDECIDED
from verification.core.witness import Witness
from verification.properties.stories import brief, counterexample_of
from verification.properties.validity import REPEATABLE, Repeats
from verification.render.text import sentence
from verification.report.check_suite import check_suite, report_of
from verification.report.options import RunOptions, SuiteLoader
from verification.report.run_checks import CheckResult, Results
from verification.runners.in_process import InProcess
from verification.runners.workers import Pool, processes
from verification.streams.packings import packing
from verification.suites.algorithm1.shortcut import require_validity
from verification.suites.user import recursion
from verification.suites.user.audit import examination
from verification.suites.user.selector_cost import SelectorCost, survey, tried_as

_MOST_RUNS = 50
_MOST_ARRIVALS = 4
_SHARE_OF_AN_ENGINE = 50
"""One stream's repeats may cost one part in so many of what an engine may spend."""
_NEED_NO_VALIDITY = {"claim-1", "lemma-7", "repeatable"}


class _Fault(NamedTuple):
    claim: str
    result: CheckResult


@dataclass(frozen=True)
class FirstLook:
    cost: SelectorCost
    obstacle: str | None = None
    """Why no check is run: the selector hung, exited or crashed, is not deterministic, or recurses without end."""
    fault: _Fault | None = None
    """The evidence for the last two of those."""
    seconds: float = 0.0

    def must_add_independence(self, named: Sequence[str], pool: Pool) -> bool:
        """A size means nothing if the selection overlaps. So a claim on sizes stands alone only with a proof."""
        if self.obstacle is not None or "independence" in named or _NEED_NO_VALIDITY.issuperset(named):
            return False
        try:
            return not pool.call(_is_proved_valid, self.cost)
        except UndecidedError:
            return True

    def report(self, load: SuiteLoader, options: RunOptions, pool: Pool) -> Report:
        if self.obstacle is None:
            report = _failing_if_unrepeatable(check_suite(load, options), self.cost.spec, pool)
            return _with_the_stream_of_a_loss(report, self.cost, options.profile, pool)
        suite = load()
        checks = {}
        for claim in suite.with_premises(options.ids):
            unfinished = [check.unfinished(Outcome.UNDECIDED, self.obstacle) for check in claim.checks]
            checks[claim.id] = list(map(CheckResult, unfinished))
        status = UNDECIDED
        if self.fault is not None:
            status = FAILED
            options = replace(options, strict=True)
            if self.fault.claim in checks:
                checks[self.fault.claim] = [self.fault.result]
        results = Results(checks, problems=[_problem(status, self.obstacle)], seconds=self.seconds)
        return report_of(suite, options, results)


def first_look(spec: SelectorSpec, profile: Profile, pool: Pool) -> FirstLook:
    started = time.monotonic()
    try:
        look = pool.call(partial(_look, profile), spec)
    except UndecidedError as error:
        look = FirstLook(SelectorCost.unknown(spec), str(error))
    return replace(look, seconds=time.monotonic() - started)


def _look(profile: Profile, spec: SelectorSpec) -> FirstLook:
    """This is what a worker runs."""
    for window in tried_as(spec, profile):
        if recursion.never_answers(window):
            return _without_end(window, profile, SelectorCost.unknown(spec))
    cost = survey(spec, profile)
    runner = InProcess.of(cost.spec)
    runs = min(_MOST_RUNS, cost.runs(profile) // _SHARE_OF_AN_ENGINE)
    if runs < 2:
        return FirstLook(cost)
    for arrivals in range(1, min(_MOST_ARRIVALS, cost.delta - 1) + 1):
        case = Case(REPEATABLE, cost.spec, packing(range(arrivals), 16), Repeats(runs))
        finding = examine(case, runner)
        if isinstance(finding, Comparison) and not finding.holds:
            witness = Witness(case, finding)
            scope = f"up to {runs} runs on one stream"
            evidence = Evidence("repetition", Outcome.REFUTED, arrivals, scope, witness=witness)
            obstacle = _not_deterministic(brief(case.stream))
            result = CheckResult(evidence, counterexample_of(witness, runner))
            return FirstLook(cost, obstacle, _Fault(REPEATABLE.name, result))
    return FirstLook(cost)


def _is_proved_valid(cost: SelectorCost) -> bool:
    """This is what a worker runs."""
    try:
        require_validity(cost.spec)
    except Unsupported:
        return False
    return cost.why_no_proof(is_step=False) is None


def _without_end(spec: SelectorSpec, profile: Profile, cost: SelectorCost) -> FirstLook:
    evidence = recursion.finite_tree([spec]).run(Context(profile, InProcess.of))
    if witness := evidence.witness:
        result = CheckResult(evidence, counterexample_of(witness, InProcess.of(spec)))
        cause = f"{witness.finding.what} is {witness.finding.found}, so the recursion never ends"
    else:
        result = CheckResult(evidence)
        cause = evidence.details[0].removesuffix(".")
    return FirstLook(cost, f"Claim 1 fails at Δ={spec.delta}: {cause}", _Fault("claim-1", result))


def _failing_if_unrepeatable(report: Report, spec: SelectorSpec, pool: Pool) -> Report:
    """No record excuses a selector that answers a witness's stream in two ways: its verdicts would be chance."""
    streams = []
    for claim in report.claims:
        example = claim.counterexample
        if example is None or example.no_answer is not None:
            continue
        stream = tuple(map(mpq, example.witness.stream))
        if example.witness.kind == REPEATABLE.name:
            return _with_problem(report, FAILED, _not_deterministic(brief(stream)))
        streams.append(stream)
    if not streams:
        return report
    try:
        cause = pool.call(partial(_why_unrepeatable, spec), streams)
    except UndecidedError as error:
        return _with_problem(report, UNDECIDED, f"the witnesses could not be run again: {error}")
    return report if cause is None else _with_problem(report, FAILED, cause)


def _why_unrepeatable(spec: SelectorSpec, streams: list[Stream]) -> str | None:
    """This is what a worker runs."""
    runner = InProcess.of(spec)
    repetition = Repetition()
    try:
        for stream in sorted(set(streams), key=len):
            with suppress(SelectorError):
                repetition.require_same(stream, runner.selection(stream), partial(runner.selection, stream))
    except Misbehaviour as error:
        return str(error)
    return None


def _with_the_stream_of_a_loss(report: Report, cost: SelectorCost, profile: Profile, pool: Pool) -> Report:
    """A worker that is lost on symbolic endpoints names no stream, so a new one looks for one on numbers."""
    if report.exit_code != UNDECIDED or not pool.has_lost_one_on_no_stream:
        return report
    try:
        with processes(1, pool.timeout) as fresh:
            fresh.call(partial(_run_on_numbers, profile), cost)
    except UndecidedError as error:
        return _with_problem(report, UNDECIDED, f"on numbers, {error}")
    return report


def _run_on_numbers(profile: Profile, cost: SelectorCost) -> None:
    """This is what a worker runs."""
    examination(cost, profile).carry_out(InProcess.of(cost.spec))


def _with_problem(report: Report, status: int, cause: str) -> Report:
    return structs.replace(report, problems=[*report.problems, _problem(status, cause)])


def _problem(status: int, cause: str) -> Problem:
    return Problem(status, f"{sentence(cause)}.")


def _not_deterministic(stream: str) -> str:
    return f"the selector is not deterministic: it answers the stream {stream} differently in a later run"
