"""Validity and monotonicity on every region of some size."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Executor, Future
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import ParamSpec, TypeVar

from verification.core.evidence import DriftError, Unsupported
from verification.core.finding import NoAnswer
from verification.core.property import NOTHING, Case, examine
from verification.core.spec import SelectorSpec, Stream
from verification.engines.enumeration.checkpoint import Checkpoint
from verification.engines.enumeration.routes import REFERENCE
from verification.engines.enumeration.shards import Ask, Job, Target
from verification.engines.enumeration.sweep import Swept, days_needed, refusal, start_sweeps
from verification.engines.enumeration.tally import DRIFT, Tally
from verification.engines.guarding import objection_to
from verification.engines.shared_work import Resources
from verification.properties.monotonicity import MONOTONICITY
from verification.properties.size import SMALL_OPTIMUM
from verification.properties.validity import VALIDITY
from verification.runners.in_process import InProcess, with_repetition
from verification.runners.workers import Pool
from verification.streams.regions import stream_of

P = ParamSpec("P")
R = TypeVar("R")

_VIOLATIONS = (VALIDITY, MONOTONICITY)


@dataclass(frozen=True)
class Enumeration:
    """What was counted on the regions of one size."""

    regions: int
    sizes: dict[int, int]
    """The regions by the size of the output."""
    failures: dict[str, int]
    """For each property, the regions in which it fails."""
    first: dict[str, Stream]
    """For each property that fails, a stream of the least such region."""
    no_answer: str | None
    """If the selector gave no answer on the first stream that is not valid: why."""
    compared: int
    """Of these regions and smaller ones, those that were run on numbers too."""
    differences: int
    """Those of them in which the route gave another output."""
    route: str
    refusals: list[str]
    """Why no faster route could take the selector."""

    @property
    def violations(self) -> int:
        return sum(self.failures.get(prop.name, 0) for prop in _VIOLATIONS)

    @property
    def took_reference_path(self) -> bool:
        return self.route == REFERENCE.name


@dataclass(frozen=True, kw_only=True)
class Enumerator:
    """The options of `uisel-verify enumerate`. `on_refusal` hears at once of each route that is passed over."""

    spec: SelectorSpec
    delta: int
    intervals: int
    reference: bool
    days: bool
    checkpoint: Path | None
    on_refusal: Callable[[str], None]

    def run(self, pool: Pool) -> Enumeration:
        if not self.spec.is_factory:
            return self._run_on(pool, _targets(self.reference, self.spec))
        pool = replace(pool, executor=_RepeatingExecutor(pool.executor))
        return self._run_on(pool, pool.call(partial(_targets, self.reference), self.spec))

    def _run_on(self, pool: Pool, targets: list[Target]) -> Enumeration:
        checkpoint = None
        if self.checkpoint is not None:
            options = f"enumerate {self.spec}, delta {self.delta}, {self.intervals} intervals"
            checkpoint = Checkpoint(self.checkpoint, options, (self.spec,))
        refusals = []
        if targets[0].route != REFERENCE and not self.spec.is_factory and (why := objection_to(self.spec)):
            refusals.append(f"It cannot run on {targets[0].route.name}: {why}.")
            self.on_refusal(refusals[-1])
            targets = [replace(targets[0], route=REFERENCE)]
        for target in targets:
            swept = self._swept(target, Resources(pool, checkpoint))
            error = refusal(list(swept), swept)
            if target is targets[-1] or not self._calls_for_another_route(error):
                break
            refusals.append(f"It cannot run on {target.route.name}: {error}.")
            self.on_refusal(refusals[-1])

        tallies = _tallies(swept)
        asked = tallies[-1]
        first = {name: stream_of(*region) for name, region in asked.first.items()}
        for tally in tallies:
            if DRIFT in tally.first:
                first[DRIFT] = stream_of(*tally.first[DRIFT])
        no_answer = None
        if VALIDITY.name in first:
            no_answer = pool.call(partial(_no_answer, self.spec), first[VALIDITY.name])
        return Enumeration(
            regions=asked.regions,
            sizes=dict(sorted(asked.sizes.items())),
            failures={name: count for name, count in sorted(asked.failures.items()) if name != DRIFT},
            first=dict(sorted(first.items())),
            no_answer=no_answer,
            compared=sum(tally.compared for tally in tallies),
            differences=sum(tally.failures[DRIFT] for tally in tallies),
            route=target.route.name,
            refusals=refusals,
        )

    def _calls_for_another_route(self, error: BaseException | None) -> bool:
        """A route that misreads a built-in method has a fault, which must show."""
        return isinstance(error, Unsupported) or (isinstance(error, DriftError) and self.spec.is_factory)

    def _swept(self, target: Target, resources: Resources) -> Swept:
        """The small sizes that are compared in full with the reference selector, and then the size that was asked."""
        *smaller, job = (Job.of((target,), self.delta, n) for n in range(1, self.intervals + 1))
        swept = start_sweeps([small for small in smaller if small.samples is None], resources)()
        error = refusal(list(swept), swept)
        if error is not None and (self.spec.is_factory or not isinstance(error, DriftError)):
            return swept
        if not self.days and (days := days_needed(job, resources.pool)) > 1:
            raise ValueError(
                f"this would take about {days:,.0f} days on {resources.pool.size} workers, on {job.route.name}: "
                "pass --days to start it, and --checkpoint DIR so that it can resume"
            )
        return swept | start_sweeps([job], resources)()


class _RepeatingExecutor(Executor):
    def __init__(self, executor: Executor) -> None:
        self._executor = executor

    def submit(self, fn: Callable[P, R], /, *args: P.args, **kwargs: P.kwargs) -> Future[R]:
        return self._executor.submit(with_repetition, partial(fn, *args, **kwargs))


def _targets(reference: bool, spec: SelectorSpec) -> list[Target]:
    """One for each route to try, fastest first."""
    from verification.suites.catalogue import shortcuts

    fastest = shortcuts(spec)
    asks = tuple(Ask(prop) for prop in (*_VIOLATIONS, SMALL_OPTIMUM, *fastest.properties))
    routes = [REFERENCE] if reference else fastest.routes()
    return [Target(spec, route, asks) for route in routes]


def _tallies(swept: Swept) -> list[Tally]:
    tallies = []
    for result in swept.values():
        if isinstance(result, Unsupported):
            raise DriftError(str(result))
        if isinstance(result, BaseException):
            raise result
        tallies += result
    return tallies


def _no_answer(spec: SelectorSpec, stream: Stream) -> str | None:
    finding = examine(Case(VALIDITY, spec, stream, NOTHING), InProcess.of(spec))
    return finding.cause if isinstance(finding, NoAnswer) else None
