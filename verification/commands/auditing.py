"""`run`, `list`, `explain` and `faults`."""

from __future__ import annotations

import time
from argparse import Namespace
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

from uisel import console
from verification.commands import options
from verification.profiles import PROFILES
from verification.render import terminal
from verification.report.entries import Report
from verification.verdicts import FAILED, PASSED, exit_code

MAX_RLIMIT = 2**32 - 1


def register(commands: Any) -> None:
    parser = commands.add_parser("run", help="audit the paper, and write the reports")
    parser.add_argument("claims", nargs="*", metavar="CLAIM", help="only these, with what they rest on")
    options.add_profile(parser, "standard")
    parser.add_argument("--out", type=Path, default=Path("reports"), metavar="DIR", help="default: reports")
    parser.add_argument("--strict", action="store_true", help="also fail on any claim refuted or unproved")
    parser.add_argument("--rlimit", type=console.positive, metavar="N", help="Z3's resource limit for a query")
    options.add_long_run(parser)
    console.add_json(parser)
    parser.set_defaults(handler=run)

    parser = commands.add_parser("list", help="list the claims")
    console.add_json(parser)
    parser.set_defaults(handler=list_claims)

    parser = commands.add_parser("explain", help="check one claim, and tell it in words")
    parser.add_argument("claim", metavar="CLAIM")
    options.add_profile(parser, "quick")
    options.add_jobs(parser)
    console.add_json(parser)
    parser.set_defaults(handler=explain, rlimit=None, strict=False, checkpoint=None, scheduler=None)

    parser = commands.add_parser("faults", help="plant faults in the selectors, and show what catches them")
    options.add_jobs(parser)
    console.add_json(parser)
    parser.set_defaults(handler=faults)


def _audit(args: Namespace, ids: list[str], out: Path | None = None) -> Report:
    from verification.claims import CLAIMS, with_premises
    from verification.engines.enumeration.checkpoint import Checkpoint
    from verification.engines.enumeration.sweep import Sweeper
    from verification.engines.workers import cluster, open_pool
    from verification.report.audit import audit

    claims, profile = with_premises(ids or CLAIMS), PROFILES[args.profile]
    if args.rlimit:
        profile = replace(profile, rlimit=min(args.rlimit, MAX_RLIMIT))
    if out:
        out.mkdir(parents=True, exist_ok=True)
    checkpoint = args.checkpoint and Checkpoint(args.checkpoint, f"run --profile {profile.name}")
    with ExitStack() as stack:
        pool = stack.enter_context(open_pool(args.jobs))
        shards = stack.enter_context(cluster(args.scheduler)) if args.scheduler else pool
        return audit(claims, profile, pool, Sweeper(shards, checkpoint), args.strict)


def _exit_code(report: Report) -> int:
    return exit_code(one["status"] for one in report.data["claims"] + report.data["problems"])


def run(args: Namespace) -> int:
    started = time.monotonic()
    report = _audit(args, args.claims, args.out)
    from verification.render.files import write_report

    write_report(report.data, report.queries, args.out)
    closing = f"Reports are in {args.out}. This took {time.monotonic() - started:.0f} s."
    options.show(args, report.data, f"{terminal.summary(report.data, args.claims)}\n{closing}")
    return _exit_code(report)


def list_claims(args: Namespace) -> int:
    from verification.claims import CLAIMS

    rows = [
        {"id": c.id, "group": c.group, "place": c.place, "statement": c.statement, "rests_on": c.rests_on}
        for c in CLAIMS.values()
    ]
    options.show(args, {"claims": rows}, terminal.claim_list(rows))
    return PASSED


def explain(args: Namespace) -> int:
    report = _audit(args, [args.claim])
    claim = next(claim for claim in report.data["claims"] if claim["id"] == args.claim)
    exhibits = report.data["exhibits"]
    options.show(args, claim | {"exhibits": exhibits}, terminal.explanation(claim, report.data))
    return _exit_code(report)


def faults(args: Namespace) -> int:
    from uisel.progress import progress
    from verification.engines.workers import open_pool
    from verification.faults.catalogue import FAULTS
    from verification.faults.hunting import hunt, is_missed

    found = {}
    with open_pool(args.jobs) as pool, progress("faults", len(FAULTS)) as advance:
        for fault, row in pool.results(hunt, FAULTS):
            found[fault] = row
            advance(1)
    rows = [found[fault] for fault in FAULTS]
    options.show(args, {"faults": rows}, terminal.fault_table(rows))
    return FAILED if any(map(is_missed, rows)) else PASSED
