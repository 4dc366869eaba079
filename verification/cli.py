"""The `uisel-verify` command."""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from uisel.console import BAD_USAGE, Parser, collect_rarely, complain, dispatch
from uisel.worker_start import permit_copies
from verification.commands import audits, options
from verification.core.evidence import DriftError, UndecidedError
from verification.core.verdicts import FAILED, UNDECIDED

_MODULES = ("audits", "calculations", "worst_cases", "compare", "enumerate_regions", "gate")


def build_parser(command: str | None = None) -> Parser:
    """Every subcommand and option. Given the `command` that will run, it loads no module after that one's."""
    parser = Parser(
        prog="uisel-verify",
        description="Audit the paper 'Unit Interval Selection in Random Order Streams' (arXiv 2603.08937).",
        epilog="Exit codes: 0 passed, 1 failed, 2 bad usage or input, 3 undecided.",
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name in _MODULES:
        import_module(f"verification.commands.{name}").register(commands)
        if command in commands.choices:
            break
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit code. No `argv` means that this process is the command, and ends with it."""
    if argv is None:
        # Nothing here multiplies matrices, and numpy would start threads for that.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        permit_copies()
    thresholds = gc.get_threshold()
    collect_rarely()
    try:
        parser = build_parser(next(iter(sys.argv[1:] if argv is None else argv), None))
        code = _dispatch(parser, argv)
    finally:
        if argv is None:
            gc.freeze()  # The last collections would walk all that the process has loaded.
        else:
            gc.set_threshold(*thresholds)
    if code == BAD_USAGE:
        from verification.commands import gate

        options.withdraw_pass(argv, {"gate": gate.GATE_REPORT, "audit": audits.AUDIT_REPORT})
    return code


def _dispatch(parser: Parser, argv: Sequence[str] | None) -> int:
    try:
        return dispatch(parser, argv, cut_short=UNDECIDED)
    except UndecidedError as error:
        complain(parser.prog, f"undecided: {error}")
        return UNDECIDED
    except DriftError as error:
        complain(parser.prog, f"failed: {error}")
        return FAILED
