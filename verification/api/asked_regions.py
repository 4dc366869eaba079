"""`--delta` with `--intervals`: an enumeration up to a bound of the user's own, or a refusal before the work."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from uisel.tree import check_room
from verification.core.claim import Claim
from verification.core.profiles import Profile, Regions, check_size
from verification.core.suite import Suite
from verification.core.verdicts import Verdict
from verification.engines.enumeration.check import Sweep
from verification.engines.enumeration.shards import Job, Target
from verification.engines.enumeration.sweep import days_needed
from verification.runners.workers import Pool

MAX_HOURS = 1

_USUAL_BOUND = Regions(delta=5, intervals=4)


def regions(delta: int | None, intervals: int | None) -> Regions:
    """Refuses at once what no enumeration takes."""
    if delta is None:
        delta = _USUAL_BOUND.delta
    if intervals is None:
        intervals = _USUAL_BOUND.intervals
    check_room(delta)
    if intervals < 1:
        raise ValueError(f"intervals must be a whole number from 1 up, not {intervals}")
    check_size(delta, intervals)
    return Regions(delta, intervals)


def in_place_of_sweeps(profile: Profile, asked: Regions, suite: Suite, ids: Sequence[str]) -> Profile:
    """The profile's own enumerations stay only where a refutation on record may need them."""
    refuted = [claim for claim in suite.with_premises(ids) if suite.record.get(claim.id) == Verdict.REFUTED]
    if any(_sweeps(claim, profile) for claim in refuted):
        return replace(profile, asked_regions=asked)
    return replace(profile, asked_regions=asked, sweeps=())


def require_feasible(claims: Sequence[Claim], profile: Profile, pool: Pool) -> None:
    """Each of the claims must have an enumeration that goes to the asked bound, in reasonable time."""
    asked = profile.asked_regions
    assert asked is not None
    jobs = {}
    for claim in claims:
        sweeps = [sweep for sweep in _sweeps(claim, profile) if _reaches(sweep, asked)]
        if not sweeps:
            raise ValueError(
                f"--delta and --intervals bound an enumeration of streams, and {claim.id} has none that they could set"
            )
        for sweep in sweeps:
            route, _ = sweep.reach[0]
            jobs[sweep.spec] = Job.of((Target(sweep.spec, route, ()),), asked.delta, asked.intervals)
    hours = 24 * sum(days_needed(job, pool) for job in jobs.values())
    if hours > MAX_HOURS:
        count = sum(job.regions for job in jobs.values())
        raise ValueError(
            f"{count:,} regions would take about {hours:,.0f} h, past the limit of {MAX_HOURS} h: ask for fewer "
            "intervals, or use uisel-verify enumerate, which can run for days and resume"
        )


def _sweeps(claim: Claim, profile: Profile) -> list[Sweep]:
    sweeps = []
    for check in claim.checks:
        sweeps += [need for need in check.needs(profile) if isinstance(need, Sweep)]
    return sweeps


def _reaches(sweep: Sweep, asked: Regions) -> bool:
    _, most_intervals = sweep.reach[0]
    return sweep.delta == asked.delta and most_intervals >= asked.intervals
