"""Running the checks, the exhibits and the planted faults of a suite on a pool of workers."""

from __future__ import annotations

import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain

from uisel.out_of_memory import is_out_of_memory
from uisel.progress import progress
from verification.core.check import Check, Context, Prepared
from verification.core.counterexample import Counterexample
from verification.core.evidence import Evidence, Outcome, Unsupported
from verification.core.exhibit import ComputedExhibit
from verification.core.profiles import Profile
from verification.core.report import FAULTS, FaultRow, Problem
from verification.core.runner import described
from verification.core.suite import Suite
from verification.core.verdicts import FAILED, UNDECIDED
from verification.engines import expectation, shared_work
from verification.engines.shared_work import Resources
from verification.properties.stories import counterexample_of
from verification.report.options import Listener, RunOptions, SuiteLoader
from verification.report.run_faults import run_fault
from verification.runners.in_process import InProcess
from verification.runners.shared_instances import sharing_runner
from verification.runners.workers import Lost, Pool

_FEW_WORKERS = 3


@dataclass(frozen=True)
class CheckResult:
    """The evidence of one check, with its witness as the report tells it."""

    evidence: Evidence
    counterexample: Counterexample | None = None
    seconds: float = 0.0


@dataclass(frozen=True)
class Results:
    """All that a run computed, in the suite's order."""

    checks: dict[str, list[CheckResult]]
    """By claim, premises first."""
    exhibits: dict[str, ComputedExhibit] = field(default_factory=dict)
    faults: list[FaultRow] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    """Why an exhibit or a fault is missing."""
    seconds: float = 0.0

    def evidence(self) -> Iterator[Evidence]:
        return (check.evidence for check in chain.from_iterable(self.checks.values()))


@dataclass(frozen=True)
class _CheckTask:
    claim: str
    number: int
    prepared: Prepared = field(default_factory=dict, compare=False)


@dataclass(frozen=True)
class _ExhibitTask:
    name: str


@dataclass(frozen=True)
class _FaultTask:
    name: str


_Task = _CheckTask | _ExhibitTask | _FaultTask
_Result = CheckResult | ComputedExhibit | FaultRow | Problem | Lost
_Batch = tuple[_Task, ...]


def run_all(load: SuiteLoader, options: RunOptions, pool: Pool, resources: Resources) -> Results:
    """A check that several claims share runs once. What a lost worker leaves undone is undecided."""
    started = time.monotonic()
    suite = load()
    claims = suite.with_premises(options.ids)
    checks: dict[_CheckTask, Check] = {}
    task_of: dict[int, _CheckTask] = {}
    for claim in claims:
        for number, check in enumerate(claim.checks):
            task = task_of.setdefault(id(check), _CheckTask(claim.id, number))
            checks[task] = check
    exhibits = [_ExhibitTask(exhibit.name) for exhibit in suite.exhibits_for(claims)]
    faults = []
    if options.profile.faults and len(claims) == len(suite.claims):
        faults = [_FaultTask(name) for name in suite.fault_names]

    done = _run_tasks(load, options, pool, resources, checks, exhibits, faults)

    results = Results({claim.id: [] for claim in claims}, seconds=time.monotonic() - started)
    for claim in claims:
        for check in claim.checks:
            result = done[task_of[id(check)]]
            if isinstance(result, Lost):
                result = CheckResult(check.unfinished(Outcome.UNDECIDED, result.cause))
            assert isinstance(result, CheckResult)
            results.checks[claim.id].append(result)
    extras: list[_ExhibitTask | _FaultTask] = [*exhibits, *faults]
    for extra in extras:
        result = done[extra]
        if isinstance(result, Lost):
            result = _missing(extra, UNDECIDED, result.cause)
        match result:
            case ComputedExhibit() as exhibit:
                results.exhibits[extra.name] = exhibit
            case FaultRow() as row:
                results.faults.append(row)
            case Problem() as problem if problem not in results.problems:
                results.problems.append(problem)
    return results


def _run_tasks(
    load: SuiteLoader,
    options: RunOptions,
    pool: Pool,
    resources: Resources,
    checks: Mapping[_CheckTask, Check],
    exhibits: list[_ExhibitTask],
    faults: list[_FaultTask],
) -> dict[_Task, _Result]:
    profile = options.profile
    # Tasks that can start at once, each with the caches that it shares, and tasks that wait for shared work.
    first: dict[_Task, str | None] = {}
    ordinary: dict[_Task, str | None] = dict.fromkeys(exhibits, expectation.TABLES)
    waiting: list[_CheckTask] = []
    for task, check in sorted(checks.items(), key=lambda item: not item[1].is_long):
        if check.needs(profile):
            waiting.append(task)
        elif check.runs_first:
            first[task] = check.shares
        else:
            ordinary[task] = check.shares

    # All is handed out at once, so that no worker idles while this process waits for one part of it.
    # The first ordinary batch is the longest, and the single checks at the end even out the loads.
    work = partial(_do_batch, load, profile)
    batches = _batches(ordinary, pool)
    first_results = pool.outcomes(work, _batches(first, pool), len(first))
    long_results = pool.outcomes(work, batches[:1])
    waits = shared_work.start(checks.values(), profile, resources)
    short_results = pool.outcomes(work, batches[1:], len(batches))
    options.listener.handed_out()
    done = _collect(first_results, len(first), options.listener, tells_checks=True)

    prepared: Prepared = {}
    for wait in waits:
        prepared |= wait()
    last: list[_Task] = []
    for task in waiting:
        last.append(replace(task, prepared={need: prepared[need] for need in checks[task].needs(profile)}))
    # Planting a fault empties a worker's caches, so the faults come last.
    last.extend(faults)
    last_results = pool.outcomes(work, [(task,) for task in last])
    later_results = chain(long_results, short_results, last_results)
    return done | _collect(later_results, len(ordinary) + len(last), options.listener, tells_checks=False)


def _batches(caches: Mapping[_Task, str | None], pool: Pool) -> list[_Batch]:
    """Tasks that share caches stay together: with few workers, filling those twice costs more than it gains."""
    runs_users_code = pool.timeout is not None  # A lost worker then costs one check, and not a batch.
    if runs_users_code or not 1 < pool.size <= _FEW_WORKERS:
        return [(task,) for task in caches]
    together: dict[str, list[_Task]] = {}
    alone: list[_Batch] = []
    for task, shared in caches.items():
        if shared is None:
            alone.append((task,))
        else:
            together.setdefault(shared, []).append(task)
    return [*map(tuple, together.values()), *alone]


def _collect(
    finished: Iterator[tuple[_Batch, list[_Result] | Lost]], count: int, listener: Listener, *, tells_checks: bool
) -> dict[_Task, _Result]:
    done: dict[_Task, _Result] = {}
    with progress("claims", count) as advance:
        for batch, results in finished:
            if isinstance(results, Lost):
                results = [results] * len(batch)
            for task, result in zip(batch, results, strict=True):
                done[task] = result
                advance(1)
                if tells_checks and isinstance(task, _CheckTask) and isinstance(result, CheckResult):
                    listener.answered(task.claim, result.evidence)
    return done


def _do_batch(load: SuiteLoader, profile: Profile, batch: _Batch) -> list[_Result]:
    """This is what a worker runs."""
    results: list[_Result] = []
    for task in batch:
        if isinstance(task, _CheckTask):
            results.append(_do_check(load(), profile, task))
        else:
            results.append(_do_extra(load, profile, task))
    return results


def _do_check(suite: Suite, profile: Profile, task: _CheckTask) -> CheckResult:
    started = time.monotonic()
    check = suite.by_id[task.claim].checks[task.number]
    context = Context(profile, InProcess.of, task.prepared, suite.recorded(lean=True), sharing_runner)
    evidence = check.run(context)
    counterexample = evidence.counterexample
    if counterexample is None and (witness := evidence.witness):
        counterexample = counterexample_of(witness, context.runner_of(witness.case))
    return CheckResult(evidence, counterexample, time.monotonic() - started)


def _do_extra(load: SuiteLoader, profile: Profile, task: _ExhibitTask | _FaultTask) -> _Result:
    try:
        if isinstance(task, _FaultTask):
            return run_fault(load, task.name)
        return next(exhibit for exhibit in load().exhibits if exhibit.name == task.name).computed(profile)
    except (Exception, Unsupported) as error:
        if is_out_of_memory(error):
            raise MemoryError from None
        # A broken selector may stop an exhibit, and the report must still be written.
        return _missing(task, FAILED, described(error))


def _missing(task: _ExhibitTask | _FaultTask, status: int, why: str) -> Problem:
    name = FAULTS if isinstance(task, _FaultTask) else task.name
    return Problem(status, f"The exhibit {name} could not be computed: {why}.")
