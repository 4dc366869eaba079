"""An enumeration cut into shards, and the work of one shard."""

from __future__ import annotations

import gc
import random
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from verification.engines.enumeration import checks
from verification.engines.enumeration.evaluators import Evaluator, evaluator, is_fast
from verification.engines.enumeration.lanes import NONE, Cells, Lanes, Mask, Outputs, pack, size_levels
from verification.engines.enumeration.tally import DRIFT, Tally
from verification.engines.regions import Ranks, rank_table, region_count, stream_of
from verification.memo import remembered
from verification.subject import Subject

CACHE_BYTES = 400 << 20
"""What one worker may spend on caches, however many regions there are."""

FAST_LANES, FAST_PATTERNS = 1 << 17, 64
PLAIN_LANES, PLAIN_PATTERNS = 1 << 8, 4


@dataclass(frozen=True)
class Job:
    """All regions of exactly `n` intervals in [0, Δ), for subjects that share that Δ.

    The fast evaluator is compared with the plain selector on every region if `samples` is None,
    and otherwise on that many seeded regions of each shard.
    """

    subjects: tuple[Subject, ...]
    delta: int
    n: int
    samples: int | None

    @property
    def fast(self) -> bool:
        return all(map(is_fast, self.subjects))

    @property
    def patterns(self) -> int:
        return int((self.delta - 1) ** self.n)

    @property
    def width(self) -> int:
        """How many weak orders are run side by side."""
        return FAST_LANES if self.fast else PLAIN_LANES

    def cells(self, pattern: int) -> Cells:
        """Patterns are numbered in lexicographic order."""
        base = self.delta - 1
        return tuple(pattern // base**power % base for power in reversed(range(self.n)))

    def shards(self) -> Iterator[Shard]:
        step = FAST_PATTERNS if self.fast and self.samples is not None else PLAIN_PATTERNS
        for row in range(0, region_count(2, self.n), self.width):
            for start in range(0, self.patterns, step):
                yield Shard(self, row, range(start, min(start + step, self.patterns)))


@dataclass(frozen=True)
class Shard:
    """Some cell patterns, each with the weak orders from `row` of the rank table on."""

    job: Job
    row: int
    patterns: range


def _without(ranks: Ranks, position: int) -> tuple[Ranks, NDArray[np.intp]]:
    """The weak orders left by deleting one arrival, and which of them each lane becomes."""
    rest, gone = np.delete(ranks, position, axis=1), ranks[:, [position]]
    closes_up = (gone > 0) & ~(rest == gone).any(axis=1, keepdims=True)
    rest = rest - (closes_up & (rest > gone))
    codes = rest @ 16 ** np.arange(rest.shape[1], dtype=np.int64)
    _, examples, index = np.unique(codes, return_index=True, return_inverse=True)
    return rest[examples], index


def _sizes(shorter: Evaluator, lanes: Lanes, cells: Cells) -> tuple[NDArray[np.uint8], int]:
    sizes = lanes.sizes(size_levels(shorter.outputs(cells), lanes.n))
    return sizes, int(sizes.max())


class Bench:
    """One subject on one set of lanes: its evaluator, and those for each stream with a deletion."""

    def __init__(self, subject: Subject, lanes: Lanes, deletions: list[Any], budget: int) -> None:
        self.subject, self.lanes = subject, lanes
        self.evaluator = evaluator(subject, lanes, budget // 2)
        # Where the lanes hold all weak orders, every deletion leaves the same ones, and shares a cache.
        distinct = {ranks.tobytes(): Lanes(ranks) for ranks, _ in deletions}
        share = budget // (4 * max(1, len(distinct)))
        sizes = {
            key: lru_cache(share // (short.count + 300))(partial(_sizes, evaluator(subject, short, share), short))
            for key, short in distinct.items()
        }
        self.deletions = [(sizes[ranks.tobytes()], index) for ranks, index in deletions]

    def grows_on_deletion(self, cells: Cells, levels: list[Mask]) -> Mask:
        """The lanes in which deleting some one arrival makes the output larger."""
        least = sum(mask == self.lanes.all for mask in levels[1:])
        found, sizes = NONE, None
        for position, (shorter, index) in enumerate(self.deletions):
            after, most = shorter(cells[:position] + cells[position + 1 :])
            if most > least:
                sizes = self.lanes.sizes(levels) if sizes is None else sizes
                if (grown := after.take(index, mode="wrap") > sizes).any():
                    found |= pack(grown)
        return found

    def drifts(self, cells: Cells, outputs: Outputs, lane: int) -> bool:
        """Whether the plain selector chooses other intervals than the fast evaluator in this lane."""
        stream = stream_of(cells, self.lanes.ranks[lane])
        fast = [sorted(stream[k] for k in output) for output, mask in outputs.items() if mask >> lane & 1]
        return fast != [list(self.subject.run(stream).selection)]


@remembered(1)
def _benches(job: Job, row: int) -> list[Bench]:
    # The benches of the last job hold large caches in cycles, which only a collection frees.
    _benches.cache_clear()  # type: ignore[attr-defined]
    gc.collect()
    lanes = Lanes(rank_table(job.n)[row : row + job.width])
    deletions = [_without(lanes.ranks, position) for position in range(job.n)]
    return [Bench(s, lanes, deletions, CACHE_BYTES // len(job.subjects)) for s in job.subjects]


def _to_compare(shard: Shard, count: int) -> dict[int, list[int]]:
    """For each pattern, the lanes that are run on the plain selector too."""
    if shard.job.samples is None:
        return {pattern: list(range(count)) for pattern in shard.patterns}
    seeded = random.Random(f"{shard.row}/{shard.patterns.start}")
    chosen: dict[int, list[int]] = {}
    for _ in range(shard.job.samples):
        chosen.setdefault(seeded.choice(shard.patterns), []).append(seeded.randrange(count))
    return chosen


def run_shard(shard: Shard) -> list[Tally]:
    """Check every region of the shard, for each subject. The counts come from the masks themselves."""
    job, benches = shard.job, _benches(shard.job, shard.row)
    lanes = benches[0].lanes
    compare = _to_compare(shard, lanes.count) if job.fast else {}
    tallies = [Tally() for _ in benches]
    for pattern in shard.patterns:
        cells = job.cells(pattern)
        optimum = checks.optimum_levels(lanes, cells)
        levels: dict[str, list[Mask]] = {}
        for bench, tally in zip(benches, tallies, strict=True):
            subject, outputs = bench.subject, bench.evaluator.outputs(cells)
            size = levels[subject.method] = size_levels(outputs, job.n)
            failing = {
                "validity": checks.invalid(lanes, cells, outputs),
                "monotonicity": bench.grows_on_deletion(cells, size),
                "small-optimum": checks.misses_small_optimum(optimum, size),
                DRIFT: sum(1 << k for k in set(compare.get(pattern, ())) if bench.drifts(cells, outputs, k)),
            }
            if subject.method == "repaired" and "paper" in levels:
                failing["dominance"] = checks.smaller(size, levels["paper"])
            if subject.levels is not None:
                failing["promise"] = checks.breaks_promise(lanes, cells, size, subject.levels)
            for output, mask in outputs.items():
                count = mask.bit_count()
                tally.regions += count
                tally.sizes[len(output)] += count
            tally.compared += len(set(compare.get(pattern, ())))
            for check, mask in failing.items():
                tally.failures[check] += mask.bit_count()
                if mask:
                    tally.note(check, (list(cells), lanes.ranks[(mask & -mask).bit_length() - 1].tolist()))
    return tallies
