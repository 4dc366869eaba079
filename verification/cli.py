"""The `uisel-verify` command."""

from __future__ import annotations

import signal
from collections.abc import Sequence

from uisel.console import Parser, collect_rarely, complain, dispatch
from verification.commands import auditing, calculating, enumerating, gating
from verification.evidence import DriftError, UndecidedError
from verification.verdicts import FAILED, UNDECIDED


def build_parser() -> Parser:
    """Every subcommand and option."""
    parser = Parser(
        prog="uisel-verify",
        description="Audit the paper 'Unit Interval Selection in Random Order Streams' (arXiv 2603.08937).",
        epilog="Exit codes: 0 passed, 1 failed, 2 bad usage or input, 3 undecided.",
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in (auditing, calculating, enumerating, gating):
        module.register(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """The entry point; returns the exit code."""
    parser = build_parser()
    collect_rarely()
    # CI stops a job with SIGTERM, and a terminal hangs up. Treated like Ctrl-C, neither leaves a child behind.
    stops = [stop for stop in (signal.SIGTERM, signal.SIGHUP) if signal.getsignal(stop) == signal.SIG_DFL]
    for stop in stops:
        signal.signal(stop, signal.default_int_handler)
    try:
        return dispatch(parser, argv, cut_short=UNDECIDED)
    except UndecidedError as error:
        complain(parser.prog, f"undecided: {error}")
        return UNDECIDED
    except DriftError as error:
        complain(parser.prog, f"failed: {error}")
        return FAILED
    finally:
        for stop in stops:
            signal.signal(stop, signal.SIG_DFL)
