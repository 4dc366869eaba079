"""`enumerate`."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING, Any

from uisel import console
from uisel.endpoints import exact, listed, ratio_text
from verification.commands import options
from verification.verdicts import FAILED, PASSED

if TYPE_CHECKING:
    from verification.engines.enumeration.shards import Job
    from verification.engines.enumeration.tally import Tally

_VIOLATIONS = ("validity", "monotonicity")


def register(commands: Any) -> None:
    parser = commands.add_parser("enumerate", help="check validity and monotonicity on every region")
    options.add_subject(parser)
    console.add_delta(parser, required=True)
    parser.add_argument("--intervals", type=console.positive, required=True, metavar="N", help="exactly this many")
    options.add_long_run(parser)
    parser.add_argument("--days", action="store_true", help="start even if it would take more than a day")
    console.add_json(parser)
    parser.set_defaults(handler=run)


def run(args: Namespace) -> int:
    from verification.engines.enumeration.checkpoint import Checkpoint
    from verification.engines.enumeration.sweep import Sweeper, days_needed, job_for, small_jobs
    from verification.engines.enumeration.tally import Tally
    from verification.engines.workers import open_pool

    subject = options.subject(args)
    job = job_for((subject,), args.delta, args.intervals)
    # Someone else's selector is never fed in this process, where it could end the run with any exit code.
    with open_pool(args.jobs, args.scheduler, isolated=subject.is_factory) as pool:
        if not args.days and (days := days_needed(job, pool)) > 1:
            raise ValueError(
                f"this would take about {days:,.0f} days on {pool.size} workers: "
                "pass --days to start it, and --checkpoint DIR so that it can resume"
            )
        described = f"enumerate {subject}, delta {args.delta}, {args.intervals} intervals"
        sweeper = Sweeper(pool, args.checkpoint and Checkpoint(args.checkpoint, described))
        small = Tally()
        for smaller in small_jobs(job):
            small.add(*sweeper.run(smaller))
        (tally,) = sweeper.run(job)
    data = _data(tally, small)
    options.show(args, data, _words(job, tally, data))
    return FAILED if data["violations"] or data["differences"] else PASSED


def _data(tally: Tally, small: Tally) -> dict[str, Any]:
    from verification.engines.enumeration.tally import DRIFT
    from verification.engines.regions import stream_of

    first = {check: region for check, region in small.first.items() if check == DRIFT} | tally.first
    return {
        "regions": tally.regions,
        "violations": sum(tally.failures[check] for check in _VIOLATIONS),
        "sizes": {str(size): count for size, count in sorted(tally.sizes.items())},
        # No symmetry is used, so each region that is covered was run.
        "regions_run": tally.regions,
        "failures": {check: count for check, count in sorted(tally.failures.items()) if check != DRIFT},
        "first": {check: [ratio_text(x) for x in stream_of(*region)] for check, region in sorted(first.items())},
        "compared_with_plain": tally.compared + small.compared,
        "differences": tally.failures[DRIFT] + small.failures[DRIFT],
    }


def _words(job: Job, tally: Tally, data: dict[str, Any]) -> str:
    lines = [
        f"{job.subjects[0]}, Δ={job.delta}, {job.n} intervals: {data['regions']:,} regions covered, "
        f"{data['regions_run']:,} run, {data['violations']:,} violations.",
        "Regions by output size: " + ", ".join(f"{size}: {count:,}" for size, count in data["sizes"].items()),
    ]
    if job.fast:
        lines.append(
            f"The plain selector ran {data['compared_with_plain']:,} too, and differed on {data['differences']:,}."
        )
    else:
        lines.append("Regions cover all real streams only for a selector that just compares endpoints.")
    for check, stream in data["first"].items():
        lines.append(f"{check}: {tally.failures[check]:,} regions fail; the first is {listed(map(exact, stream))}")
    return "\n".join(lines)
