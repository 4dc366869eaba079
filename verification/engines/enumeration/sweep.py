"""Running an enumeration: shards go out to a pool, and tallies come back."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from uisel.progress import progress
from uisel.tree import MAX_DELTA
from verification.engines.enumeration.checkpoint import Checkpoint, fingerprint
from verification.engines.enumeration.shards import Job, Shard, run_shard
from verification.engines.enumeration.tally import Tally
from verification.engines.regions import MAX_INTERVALS, region_count, stream_of
from verification.engines.workers import Pool
from verification.evidence import UndecidedError
from verification.subject import SelectorError, Subject

_COSTLY_DELTA = 8
"""From here on, one run of the plain selector takes a tenth of a second or more."""


def job_for(subjects: tuple[Subject, ...], delta: int, n: int) -> Job:
    """Small sizes are compared with the plain selector on every region, and larger ones on samples."""
    if n > MAX_INTERVALS or delta > MAX_DELTA:
        raise ValueError(f"enumeration is limited to {MAX_INTERVALS} intervals and to delta {MAX_DELTA}")
    small, samples = (2, 4) if delta < _COSTLY_DELTA else (1, 1)
    return Job(subjects, delta, n, None if n <= small else samples)


def small_jobs(job: Job) -> list[Job]:
    """The full comparisons with the plain selector that must accompany `job`."""
    smaller = (job_for(job.subjects, job.delta, n) for n in range(1, job.n))
    return [small for small in smaller if job.fast and small.samples is None]


def _run_if_same_code(code: str, shard: Shard) -> list[Tally]:
    if fingerprint(shard.job.subjects) != code:
        raise UndecidedError("a worker has other code than this command: install the same version on all")
    return run_shard(shard)


@dataclass(frozen=True)
class Sweeper:
    """Runs jobs on a pool, skipping the shards that a checkpoint holds."""

    pool: Pool
    checkpoint: Checkpoint | None = None

    def run(self, job: Job) -> list[Tally]:
        """One tally for each subject. The regions that were counted must match the formula."""
        totals, expected = [Tally() for _ in job.subjects], region_count(job.delta, job.n)

        def count(tallies: list[Tally]) -> int:
            for total, tally in zip(totals, tallies, strict=True):
                total.add(tally)
            return tallies[0].regions

        left = []
        for shard in job.shards() if self.checkpoint else ():
            saved = self.checkpoint and self.checkpoint.load(shard)
            left.append(not saved)
            if saved:
                count(saved)

        def todo() -> Iterator[Shard]:
            return (shard for k, shard in enumerate(job.shards()) if not left or left[k])

        label = f"{' and '.join(map(str, job.subjects))}, Δ={job.delta}, {job.n} intervals"
        with progress(label, expected - totals[0].regions) as advance:
            work = partial(_run_if_same_code, fingerprint(job.subjects))
            for shard, tallies in self.pool.results(work, todo()):
                if self.checkpoint:
                    self.checkpoint.save(shard, tallies)
                advance(count(tallies))
        for total in totals:
            if total.regions != expected:
                raise UndecidedError(f"{total.regions} regions were counted, but the formula gives {expected}")
        return totals


def _seconds(job: Job) -> float:
    """How long one worker would take, from about two seconds of work in the middle of the job."""
    middle, orders = job.patterns // 3, region_count(2, job.n)
    times: list[float] = []
    for pattern in range(middle, min(middle + 64, job.patterns)):
        start = time.perf_counter()
        if job.fast:
            run_shard(Shard(replace(job, samples=0), 0, range(pattern, pattern + 1)))
        else:
            with suppress(SelectorError):
                job.subjects[0].run(stream_of(job.cells(pattern), range(job.n)))
        times.append(time.perf_counter() - start)
        if sum(times[1:]) > 2:
            break
    # The first patterns pay for filling the caches.
    warm = times[len(times) // 2 :]
    return sum(warm) / len(warm) * job.patterns * (-(-orders // job.width) if job.fast else orders)


def days_needed(job: Job, pool: Pool) -> float:
    """A rough estimate, measured on one of the pool's workers. A small job is not worth measuring."""
    if job.fast and job.patterns * region_count(2, job.n) < 10**8 and job.patterns < 10**4:
        return 0
    ((_, seconds),) = pool.results(_seconds, [job])
    return seconds / pool.size / 86_400
