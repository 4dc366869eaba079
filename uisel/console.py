"""What both commands share: argument parsing, one-line errors and a quiet end."""

from __future__ import annotations

import argparse
import gc
import io
import os
import re
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

from uisel.methods import METHODS

BAD_USAGE = 2
INTERRUPTED = 130


class Parser(argparse.ArgumentParser):
    """Reports bad usage in one line, and reads `-1/2` and `-1e3` as numbers, not as options."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(allow_abbrev=False, **settings)
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see '{self.prog} --help')")


def positive(text: str) -> int:
    """An argparse type: a whole number from 1 up."""
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)


def add_method(parser: Any, **settings: Any) -> None:
    """The option `--method`."""
    parser.add_argument("--method", choices=METHODS, metavar="M", help=", ".join(METHODS), **settings)


def add_delta(parser: argparse.ArgumentParser, **settings: Any) -> None:
    """The option `--delta`."""
    parser.add_argument("--delta", type=int, metavar="D", help="the width of the window", **settings)


def add_depth(parser: argparse.ArgumentParser) -> None:
    """The option `--depth`."""
    parser.add_argument("--depth", type=int, metavar="K", help="the depth of chains (default 4)")


def add_json(parser: argparse.ArgumentParser) -> None:
    """The option `--json`."""
    parser.add_argument("--json", action="store_true", help="print JSON")


def collect_rarely() -> None:
    """Caches and recursion trees are many small objects with no cycles: looking for some is wasted time."""
    gc.set_threshold(200_000)


def complain(prog: str, message: str) -> None:
    """One line on stderr."""
    print(f"{prog}: {' '.join(message.splitlines())}", file=sys.stderr)


def drop_stdout() -> None:
    """For when stdout takes no more: Python flushes stdout again at exit, which would fail aloud."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def dispatch(parser: Parser, argv: Sequence[str] | None, cut_short: int = 0) -> int:
    """Run the `handler` that the chosen subcommand set. ValueError and OSError mean bad input.

    `cut_short` is the exit code if a closed pipe stops the handler.
    """
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        if sys.stdout is None:
            raise ValueError("the standard output is closed")
        args = parser.parse_args(argv)
        code: int = args.handler(args)
        sys.stdout.flush()
    except BrokenPipeError:
        drop_stdout()
        return cut_short
    except KeyboardInterrupt:
        complain(parser.prog, "interrupted")
        return INTERRUPTED
    except OSError as error:
        try:
            sys.stdout.flush()
        except OSError:
            drop_stdout()
        where = f"{error.filename}: " if error.filename else ""
        complain(parser.prog, f"error: {where}{error.strerror or error}")
        return BAD_USAGE
    except ValueError as error:
        complain(parser.prog, f"error: {error}")
        return BAD_USAGE
    return code
