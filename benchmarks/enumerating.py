"""The bit-parallel enumeration beside a plain loop over the reference selector.

Run it as `python -m benchmarks.enumerating`. Every row checks `paper` and `repaired` together.
"""

from __future__ import annotations

import random
import shlex
import sys
import timeit
from collections.abc import Iterator
from itertools import islice
from unittest import mock

import numpy as np
from gmpy2 import mpz
from verification.subject import Subject
from verification.witness.single import flaw, optimal

from benchmarks.measuring import Row, peak_megabytes, print_table, seconds
from uisel.console import collect_rarely
from uisel.selection.compiled.jit import kernel
from verification import memo
from verification.engines.enumeration import lanes
from verification.engines.enumeration.shards import Job, run_shard
from verification.engines.enumeration.sweep import Sweeper, job_for
from verification.engines.regions import rank_table, region_count, stream_of
from verification.engines.workers import processes

DELTA = 5
SUBJECTS = (Subject("paper", DELTA), Subject("repaired", DELTA))


def _job(n: int) -> Job:
    return job_for(SUBJECTS, DELTA, n)


def _plain_rate(n: int, count: int = 60) -> float:
    """The same four checks, on seeded regions, with each stream run once."""
    seeded = random.Random(0)
    streams = [stream_of(seeded.choices(range(DELTA - 1), k=n), seeded.choice(rank_table(n))) for _ in range(count)]

    def check() -> None:
        for stream in streams:
            outputs, optimum = [subject.run(stream).selection for subject in SUBJECTS], len(optimal(stream))
            assert len(outputs[0]) <= len(outputs[1])
            for subject, output in zip(SUBJECTS, outputs, strict=True):
                assert flaw(stream, output) is None and (optimum > 2 or len(output) == optimum)
                assert all(len(subject.run(stream[:k] + stream[k + 1 :]).selection) <= len(output) for k in range(n))

    return count / seconds(check)


def _whole(n: int, jobs: int) -> float:
    """Seconds for a whole enumeration, from starting the workers to ending them."""

    def work() -> None:
        with processes(jobs) as pool:
            Sweeper(pool).run(_job(n))

    return seconds(work)


def stretch(n: int, shards: int) -> float:
    """Regions a second over consecutive shards, after one that warms the caches."""
    collect_rarely()
    job, regions = _job(n), []
    first, *rest = islice(job.shards(), job.patterns // 192, job.patterns // 192 + shards + 1)
    run_shard(first)
    elapsed = seconds(lambda: regions.extend(run_shard(shard)[0].regions for shard in rest))
    return sum(regions) / elapsed


def _peak(n: int, shards: int) -> float:
    code = f"from benchmarks.enumerating import stretch; stretch({n}, {shards})"
    return peak_megabytes(shlex.join([sys.executable, "-c", code]))


@kernel
def _and(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    return left & right


def _mask_rows(n: int) -> Iterator[Row]:
    """The whole engine on both kinds of big integer. Then its basic step, an AND and a test, on arrays."""
    rates = {mpz: 0.0, int: 0.0}
    for kind in [*rates] * 2:
        with mock.patch.object(lanes, "BigInt", kind):
            memo.forget()
            rates[kind] = max(rates[kind], stretch(n, 8))
    what = f"Regions a second at n={n}: gmpy2 against Python's integers"
    yield what, f"{rates[mpz]:,.0f}", f"{rates[int]:,.0f}", f"{rates[mpz] / rates[int]:.2f}×", "", None, ""
    raw = [random.Random(k).randbytes(region_count(2, n) // 64 * 8) for k in (0, 1)]
    (x, y), (u, v) = [mpz.from_bytes(one) for one in raw], [np.frombuffer(one, np.uint64) for one in raw]
    steps = {
        "gmpy2": lambda: bool(x & y),
        "numpy words": lambda: (u & v).any(),
        "numba, called from Python": lambda: _and(u, v).any(),
    }
    times = {name: min(timeit.repeat(step, number=2000, repeat=5)) / 2000 * 1e6 for name, step in steps.items()}
    ours = times.pop("gmpy2")
    for name, theirs in times.items():
        what = f"One mask operation at n={n}: gmpy2 against {name}"
        yield what, f"{ours:.2f} µs", f"{theirs:.2f} µs", f"{theirs / ours:.1f}× faster", "", None, ""


def rows() -> Iterator[Row]:
    collect_rarely()
    one, two = _whole(6, 1), _whole(6, 2)
    fast, plain = region_count(DELTA, 6) / one, _plain_rate(6)
    what, ratio = "Regions a second at n=6, one job, all checks", fast / plain
    yield what, f"{fast:,.0f}", f"{plain:,.1f}", f"{ratio:,.0f}× faster", "at least 1,000×", ratio >= 1000, ""
    what = "All of n=6: two jobs against one"
    yield what, f"{two:.1f} s", f"{one:.1f} s", f"{one / two:.2f}× faster", "at least 1.7×", one / two >= 1.7, ""
    yield from _mask_rows(7)
    less, more = _peak(7, 8), _peak(7, 32)
    what = "A worker's peak memory at n=7: 32 shards against 8"
    yield what, f"{more:.0f} MiB", f"{less:.0f} MiB", f"{more / less:.2f}×", "under 1 GiB, flat", more < 1024, ""
    for n in (8, 9):
        rate, peak = stretch(n, 3), _peak(n, 3)
        hours = region_count(DELTA, n) / rate / 3600
        what, note = (
            f"Regions a second at n={n}, over 3 shards",
            f"{region_count(DELTA, n):,} regions: {hours:,.0f} core-hours",
        )
        yield what, f"{rate:,.0f}, in {peak:.0f} MiB", "", "", "under 1 GiB", peak < 1024, note


if __name__ == "__main__":
    print_table(rows(), "Estimate")
