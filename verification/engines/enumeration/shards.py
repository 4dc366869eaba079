"""An enumeration cut into shards, and the work of one shard."""

from __future__ import annotations

import gc
import random
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from verification.core.caches import cached
from verification.core.logic import Mask
from verification.core.profiles import check_size
from verification.core.property import NOTHING, Given, SomeProperty
from verification.core.spec import SelectorSpec
from verification.engines.enumeration.masked_runs import MaskedRuns, PatternRuns
from verification.engines.enumeration.order_masks import Cells, Lanes, lowest_lane
from verification.engines.enumeration.routes import REFERENCE, Route
from verification.engines.enumeration.tally import DRIFT, Region, Tally
from verification.streams.regions import rank_table, region_count

CACHE_BYTES = 400 << 20
"""What one worker may spend on caches, however many regions there are."""

_COSTLY_DELTA = 8
"""From here on, one run of a recursive selector takes a tenth of a second or more."""

_LARGE_JOB = 10**7
"""Regions. Before such a job, the memory of the last one is worth a collection."""


class Ask(NamedTuple):
    """A property that is put to every region."""

    prop: SomeProperty
    given: Given = NOTHING


@dataclass(frozen=True)
class Target:
    """A selector, the route by which it is run, and what is asked of it."""

    spec: SelectorSpec
    route: Route
    asks: tuple[Ask, ...]


@dataclass(frozen=True)
class Job:
    """All regions of exactly `n` intervals in [0, Δ), for selectors whose routes cut them alike.

    A route is compared with the reference selector on every region if `samples` is None, and
    otherwise on that many seeded regions of each shard.
    """

    targets: tuple[Target, ...]
    delta: int
    n: int
    samples: int | None

    @classmethod
    def of(cls, targets: tuple[Target, ...], delta: int, n: int) -> Job:
        """Small sizes are compared on every region, and larger ones on samples."""
        check_size(delta, n)
        if targets[0].route == REFERENCE:
            return cls(targets, delta, n, samples=0)
        if delta < _COSTLY_DELTA:
            return cls(targets, delta, n, samples=None if n <= 2 else 4)
        return cls(targets, delta, n, samples=None if n == 1 else 1)

    @property
    def specs(self) -> tuple[SelectorSpec, ...]:
        return tuple(target.spec for target in self.targets)

    @property
    def route(self) -> Route:
        return self.targets[0].route

    @property
    def needs_only_sizes(self) -> bool:
        asks = [ask for target in self.targets for ask in target.asks]
        return bool(asks) and all(ask.prop.reads_only_sizes for ask in asks)

    @property
    def patterns(self) -> int:
        """The ways to put its intervals into cells."""
        return int((self.delta - 1) ** self.n)

    @property
    def weak_orders(self) -> int:
        """The regions of one cell pattern."""
        return region_count(2, self.n)

    @property
    def regions(self) -> int:
        return region_count(self.delta, self.n)

    def cells(self, pattern: int) -> Cells:
        """Patterns are numbered in lexicographic order."""
        base = self.delta - 1
        return tuple(pattern // base**power % base for power in reversed(range(self.n)))

    def shards(self) -> Iterator[Shard]:
        step = REFERENCE.patterns if self.samples is None else self.route.patterns
        for row in range(0, self.weak_orders, self.route.lanes):
            for start in range(0, self.patterns, step):
                yield Shard(self, row, range(start, min(start + step, self.patterns)))


@dataclass(frozen=True)
class Shard:
    """Some cell patterns, each with the weak orders from `row` of the rank table on."""

    job: Job
    row: int
    patterns: range


@cached(1)
def _masked_runs(job: Job, row: int) -> list[MaskedRuns]:
    """One for each target. Shards of one job and row share them, with their caches."""
    # Those of the last job hold large caches in cycles, which only a collection frees.
    _masked_runs.cache_clear()
    if job.regions > _LARGE_JOB:
        gc.collect()
    lanes = Lanes(rank_table(job.n)[row : row + job.route.lanes])
    budget = CACHE_BYTES // len(job.targets)
    only_sizes = job.needs_only_sizes
    return [MaskedRuns(target.spec, target.route, lanes, budget, needs_only_sizes=only_sizes) for target in job.targets]


def _lanes_to_compare(shard: Shard, lane_count: int) -> dict[int, set[int]]:
    """For each pattern, the lanes that are run on the reference selector too."""
    if shard.job.samples is None:
        return {pattern: set(range(lane_count)) for pattern in shard.patterns}
    seeded = random.Random(f"{shard.row}/{shard.patterns.start}")
    chosen: dict[int, set[int]] = defaultdict(set)
    for _ in range(shard.job.samples):
        pattern = seeded.choice(shard.patterns)
        chosen[pattern].add(seeded.randrange(lane_count))
    return chosen


def _count_pattern(tally: Tally, target: Target, runs: PatternRuns, compared: set[int]) -> None:
    """The counts come from the masks themselves, so a region that was left out would show."""
    for output, lanes in runs.outputs.items():
        count = lanes.bit_count()
        tally.regions += count
        tally.sizes[len(output)] += count
    tally.compared += len(compared)
    failing: dict[str, Mask] = {prop.name: prop.mask(runs, given) for prop, given in target.asks if prop.mask}
    failing[DRIFT] = sum(1 << lane for lane in compared if runs.drifts(lane))
    for check, lanes in failing.items():
        tally.failures[check] += lanes.bit_count()
        if lanes:
            tally.note(check, Region(list(runs.cells), runs.lanes.ranks[lowest_lane(lanes)].tolist()))


def run_shard(shard: Shard) -> list[Tally]:
    """Check every region of the shard. Each target gets a tally."""
    job = shard.job
    selectors = _masked_runs(job, shard.row)
    to_compare = _lanes_to_compare(shard, selectors[0].lanes.count)
    tallies = [Tally() for _ in job.targets]
    for pattern in shard.patterns:
        cells = job.cells(pattern)
        by_method: dict[str, PatternRuns] = {}
        all_runs = [PatternRuns(selector, cells, by_method) for selector in selectors]
        by_method.update((runs.selector.spec.method, runs) for runs in all_runs)
        for tally, target, runs in zip(tallies, job.targets, all_runs, strict=True):
            _count_pattern(tally, target, runs, to_compare[pattern])
        by_method.clear()  # It is a cycle, which would keep these masks until the next collection.
    return tallies
