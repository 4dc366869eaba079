"""`enumerate`."""

from __future__ import annotations

import sys
from argparse import Namespace
from contextlib import AbstractContextManager
from importlib import import_module
from typing import TYPE_CHECKING

from uisel import console
from uisel.endpoints import listed, ratio_text
from verification.commands import options
from verification.core.profiles import check_size
from verification.core.verdicts import FAILED, PASSED
from verification.render.text import printable

if TYPE_CHECKING:
    from verification.api.enumeration import Enumeration
    from verification.core.spec import SelectorSpec
    from verification.runners.workers import Pool


def register(commands: console.Commands) -> None:
    parser = commands.add_parser("enumerate", help="check validity and monotonicity on every region")
    options.add_selector(parser)
    console.add_delta(parser, required=True)
    parser.add_argument("--intervals", type=console.positive, required=True, metavar="N", help="exactly this many")
    options.add_long_run(parser)
    parser.add_argument("--days", action="store_true", help="start even if it would take more than a day")
    parser.add_argument("--reference", action="store_true", help="run each region on numbers, with no faster route")
    console.add_json(parser)
    parser.set_defaults(handler=run)


def _open_pool(spec: SelectorSpec, args: Namespace) -> AbstractContextManager[Pool]:
    from verification.runners.cluster import cluster
    from verification.runners.workers import open_pool, processes

    timeout = args.timeout if spec.is_factory else None
    if args.scheduler is not None:
        return cluster(args.scheduler, timeout)
    if spec.is_factory:
        return processes(args.jobs, timeout)
    return open_pool(args.jobs)


def _load_engine() -> None:
    import_module("verification.api.enumeration")


def run(args: Namespace) -> int:
    def tell_refusal(refusal: str) -> None:
        if args.json or sys.stderr.isatty():
            options.remark([refusal])

    spec = options.spec(args)
    check_size(args.delta, args.intervals)
    with _open_pool(spec, args) as pool:
        pool.warm_up(_load_engine)
        from verification.api.enumeration import Enumerator

        counted = Enumerator(
            spec=spec,
            delta=args.delta,
            intervals=args.intervals,
            reference=args.reference,
            days=args.days,
            checkpoint=args.checkpoint,
            on_refusal=tell_refusal,
        ).run(pool)
    options.show(args, _fields(counted), _words(f"{spec}, Δ={args.delta}, {args.intervals} intervals", counted))
    return FAILED if counted.violations or counted.differences else PASSED


def _fields(counted: Enumeration) -> dict[str, object]:
    first = {}
    for name, stream in counted.first.items():
        first[name] = [ratio_text(x) for x in stream]
    return {
        "regions": counted.regions,
        "violations": counted.violations,
        "sizes": {str(size): count for size, count in counted.sizes.items()},
        # No symmetry is used, so each region that is covered was run.
        "regions_run": counted.regions,
        "failures": counted.failures,
        "first": first,
        "no_answer": counted.no_answer,
        "compared_with_plain": counted.compared,
        "differences": counted.differences,
        "route": counted.route,
        "refusals": counted.refusals,
    }


def _words(subject: str, counted: Enumeration) -> str:
    sizes = ", ".join(f"{size}: {count:,}" for size, count in counted.sizes.items())
    lines = [
        *counted.refusals,
        f"{subject}: {counted.regions:,} regions covered, {counted.regions:,} run, {counted.violations:,} violations.",
        f"Regions by output size: {sizes}",
    ]
    if counted.took_reference_path:
        lines.append(
            "It took the reference path, one run on numbers for each region. "
            "Regions cover all real streams only for a selector that just compares endpoints."
        )
    else:
        lines.append(
            f"It ran on {counted.route}. Of these regions and smaller ones, {counted.compared:,} were run "
            f"on numbers too, and {counted.differences:,} differed."
        )
    for name, stream in counted.first.items():
        count = counted.failures.get(name, counted.differences)
        lines.append(f"{name}: {count:,} regions fail; the first is {listed(stream)}")
    if counted.no_answer:
        lines.append(printable(f"On the first that is not valid the selector gave no answer: {counted.no_answer}"))
    return "\n".join(lines)
