"""The main job: run the checks of some claims, and judge them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import partial
from typing import Any, TypeVar

from uisel.progress import progress
from verification.checks.base import Check, Context
from verification.claims import CLAIMS, recorded
from verification.claims.model import Claim
from verification.engines.enumeration.sweep import Sweeper
from verification.engines.workers import Pool
from verification.evidence import Evidence, Outcome, UndecidedError
from verification.faults.catalogue import FAULTS
from verification.faults.hunting import hunt, is_missed
from verification.profiles import Profile
from verification.report.entries import Json, Report, Result
from verification.report.exhibits import EXHIBITS
from verification.subject import described
from verification.verdicts import FAILED, UNDECIDED, Verdict, inherited, judge, status
from verification.witness.story import story

T = TypeVar("T")
Task = tuple[str, str, int]
"""A check of a claim, an exhibit or a fault, by name: workers look the code up themselves."""


@dataclass(frozen=True)
class _Problem:
    """Why an exhibit is missing or wrong, and the exit code that this calls for."""

    status: int
    text: str


def _result(check: Check, context: Context) -> Result:
    evidence = check.run(context)
    return Result(evidence, story(evidence.witness) if evidence.witness else None)


def _work(profile: Profile, task: Task) -> Any:
    kind, name, number = task
    if kind == "check":
        return _result(CLAIMS[name].checks[number], Context(profile))
    try:
        return hunt(FAULTS[number]) if kind == "fault" else EXHIBITS[name](profile)
    except Exception as error:
        # A broken selector may stop an exhibit, and the report must still be written.
        return _Problem(FAILED, described(error))


def _gather(pool: Pool, work: Callable[[Task], T], tasks: list[Task]) -> dict[Task, T]:
    """The results that come back before a worker is lost, if one is."""
    done = {}
    with suppress(UndecidedError), progress("claims", len(tasks)) as advance:
        for task, result in pool.results(work, tasks):
            done[task] = result
            advance(1)
    return done


def _without_checks(claim: Claim, premises: dict[str, Verdict]) -> list[Result]:
    """The evidence that no engine gives: a citation, or a deduction from other claims."""
    found = []
    if claim.source:
        found.append(Evidence("literature", Outcome.CITED, 0, claim.scope, (claim.source,)))
    if claim.follows:
        passed_on = inherited(premises.values())
        outcome = Outcome.FAILED if passed_on == Verdict.UNPROVED else Outcome(passed_on)
        details = tuple(f"It rests on {name}, which is {verdict}." for name, verdict in premises.items())
        found.append(Evidence("deduction", outcome, len(premises), claim.scope, details))
    return list(map(Result, found))


def _declared(claim: Claim, on_record: str | None, profile: Profile) -> Json:
    return {
        "id": claim.id,
        "recorded": on_record,
        "group": claim.group,
        "place": claim.place,
        "statement": claim.statement,
        "scope": claim.scope,
        "rests_on": list(claim.rests_on),
        "left_to_reader": list(claim.left_to_reader),
        "remark": claim.remark,
        "mend": claim.mend,
        "command": f"uisel-verify run {claim.id} --profile {profile.name}",
    }


def _exhibits(tasks: list[Task], done: dict[Task, Any]) -> tuple[Json, list[_Problem]]:
    exhibits, problems = Json(), []
    for task in tasks:
        (kind, name, _), found = task, done.get(task, _Problem(UNDECIDED, "a worker was lost"))
        if isinstance(found, _Problem):
            problems.append(_Problem(found.status, f"The exhibit {name} could not be computed: {found.text}."))
        elif kind == "exhibit":
            exhibits[name] = found
        else:
            exhibits.setdefault(name, []).append(found)
            if is_missed(found):
                problems.append(_Problem(FAILED, f"No check catches the planted fault {found['name']}."))
    return exhibits, problems


def audit(claims: Sequence[Claim], profile: Profile, pool: Pool, sweeper: Sweeper, strict: bool = False) -> Report:
    """`claims` must hold all that they rest on, premises first."""
    whole = len(claims) == len(CLAIMS)
    shown = [
        name for name in EXHIBITS if whole or (name == "delta_5" and any(c.id.endswith("delta-5") for c in claims))
    ]
    extras: list[Task] = [("exhibit", name, 0) for name in shown]
    checks: list[Task] = [("check", c.id, k) for c in claims for k, one in enumerate(c.checks) if not one.fans_out]
    # Planting a fault empties a worker's caches, so the faults come last.
    faults: list[Task] = [("fault", "faults", k) for k in range(len(FAULTS)) if whole and profile.faults]
    done = _gather(pool, partial(_work, profile), extras + checks + faults)

    report, context, record = Report.new(profile.name), Context(profile, sweeper), recorded()
    verdicts: dict[str, Verdict] = {}
    for claim in claims:
        results = [
            _result(check, context)
            if check.fans_out
            else done.get(("check", claim.id, k), Result(check.unfinished(Outcome.UNDECIDED, "a worker was lost")))
            for k, check in enumerate(claim.checks)
        ]
        premises = {name: verdicts[name] for name in claim.rests_on}
        results += _without_checks(claim, premises)
        outcomes = [result.evidence.outcome for result in results]
        verdict = verdicts[claim.id] = judge(outcomes, premises.values())
        on_record = record.get(claim.id)
        report.add(_declared(claim, on_record, profile), verdict, status(verdict, on_record, outcomes, strict), results)

    report.data["exhibits"], problems = _exhibits(extras + faults, done)
    report.data["problems"] = [asdict(problem) for problem in dict.fromkeys(problems)]
    return report
