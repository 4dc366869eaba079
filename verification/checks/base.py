"""What a check is, and how one is run so that a breakdown never counts as a pass."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

from verification.engines.enumeration.shards import Job
from verification.engines.enumeration.sweep import Sweeper
from verification.engines.enumeration.tally import Tally
from verification.engines.workers import InProcess, Pool
from verification.evidence import Evidence, Outcome, UndecidedError
from verification.profiles import Profile
from verification.subject import described
from verification.witness.examine import examine
from verification.witness.record import Case, Finding, Witness


@dataclass(frozen=True)
class Context:
    """The bounds of a run, and the enumerations that its checks share."""

    profile: Profile
    sweeper: Sweeper = field(default_factory=lambda: Sweeper(Pool(InProcess())))
    swept: dict[Job, list[Tally]] = field(default_factory=dict)

    def tallies(self, job: Job) -> list[Tally]:
        if job not in self.swept:
            self.swept[job] = self.sweeper.run(job)
        return self.swept[job]


@dataclass(frozen=True)
class Check:
    """A check that `fans_out` spreads its own work over the pool; any other is one task for it."""

    engine: str
    ask: Callable[[Context], Evidence]
    fans_out: bool = False

    def run(self, context: Context) -> Evidence:
        try:
            return _audited(self.ask(context))
        except UndecidedError as error:
            return self.unfinished(Outcome.UNDECIDED, str(error))
        except OSError:
            raise  # A full disk, say, tells nothing about the claim.
        except Exception as error:
            return self.unfinished(Outcome.ERROR, f"it stopped with {described(error)}")

    def unfinished(self, outcome: Outcome, why: str) -> Evidence:
        return Evidence(self.engine, outcome, 0, "nothing", (f"The check did not finish: {why}.",))


def _audited(evidence: Evidence) -> Evidence:
    """No pass without a case, and no refutation that the plain selector does not reproduce."""
    if evidence.outcome in (Outcome.PROVED, Outcome.BOUNDED, Outcome.SAMPLED) and not evidence.cases:
        return replace(evidence, outcome=Outcome.UNDECIDED, details=("No case was checked.",))
    if evidence.outcome == Outcome.REFUTED:
        witness = evidence.witness
        if witness is None or witness.finding.holds or examine(witness.case) != witness.finding:
            why = "The engine reports a counterexample that the plain selector does not reproduce."
            return replace(evidence, outcome=Outcome.ERROR, witness=None, details=(why, *evidence.details))
    return evidence


def search(
    engine: str, scope: str, findings: Iterable[tuple[Case, Finding]], passed: Outcome = Outcome.BOUNDED
) -> Evidence:
    """Go through cases, which come smallest first, until one fails."""
    count = 0
    for count, (case, finding) in enumerate(findings, 1):
        if not finding.holds:
            return Evidence(engine, Outcome.REFUTED, count, scope, witness=Witness(case, finding))
    return Evidence(engine, passed, count, scope)


def examined(cases: Iterable[Case]) -> Iterable[tuple[Case, Finding]]:
    """Each case with the plain selector's answer."""
    return ((case, examine(case)) for case in cases)


Facts = tuple[int, str, list[tuple[bool, str]]]
"""The number of cases, the scope, and each fact that was computed: whether it holds, and its words."""


def calculation(work: Callable[[Profile], Facts], passed: Outcome = Outcome.PROVED) -> Check:
    """Exact arithmetic. A false fact has no stream to replay, so it fails the check and refutes nothing."""

    def ask(context: Context) -> Evidence:
        cases, scope, facts = work(context.profile)
        outcome = passed if all(holds for holds, _ in facts) else Outcome.FAILED
        details = tuple(f"{'Shown' if holds else 'False'}: {words}." for holds, words in facts)
        return Evidence("exact arithmetic", outcome, cases, scope, details)

    return Check("exact arithmetic", ask)
