"""What both commands share: argument parsing, one-line errors and a quiet end."""

from __future__ import annotations

import argparse
import gc
import io
import os
import re
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, NoReturn

from uisel.methods import METHODS, PARAMETERS, REGISTRY
from uisel.out_of_memory import is_out_of_memory

BAD_USAGE = 2
UNFINISHED = 3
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


class _LastMethod(argparse.Action):
    """The last `--method` counts. Whoever gives several may have meant to compare them."""

    def __call__(self, parser: argparse.ArgumentParser, args: Any, value: Any, option: str | None = None) -> None:
        if (earlier := getattr(args, "given_method", None)) is not None:
            advice = "to set methods side by side, use 'uisel-verify compare'"
            complain(parser.prog.split()[0], f"warning: --method {value} replaces --method {earlier}; {advice}")
        args.method = args.given_method = value


def add_method(parser: Any, **settings: Any) -> None:
    """The option `--method`."""
    words = ", ".join(METHODS)
    parser.add_argument("--method", action=_LastMethod, choices=METHODS, metavar="M", help=words, **settings)


def add_delta(parser: argparse.ArgumentParser, **settings: Any) -> None:
    """The option `--delta`."""
    parser.add_argument("--delta", type=int, metavar="D", help="the width of the window", **settings)


def add_factory(parser: Any, **settings: Any) -> None:
    """The option `--factory`."""
    words = "a Python factory of your own; FILE.py:NAME serves too"
    parser.add_argument("--factory", metavar="MODULE:NAME", help=words, **settings)


def add_parameters(parser: argparse.ArgumentParser) -> None:
    """An option for each parameter of a method but `delta`, such as `--depth`."""
    for name in (name for name in PARAMETERS if name != "delta"):
        takers = (f"{m.name}, default {m.parameters[name]}" for m in REGISTRY.values() if name in m.parameters)
        parser.add_argument(f"--{name}", type=int, metavar="K", help=f"{PARAMETERS[name]} (for {'; '.join(takers)})")


def parameters(args: argparse.Namespace) -> dict[str, int]:
    """The values that the options of `add_parameters` were given."""
    return {name: value for name in PARAMETERS if name != "delta" and (value := getattr(args, name)) is not None}


def add_json(parser: argparse.ArgumentParser) -> None:
    """The option `--json`."""
    parser.add_argument("--json", action="store_true", help="print JSON")


def collect_rarely(objects: int = 2_000_000) -> None:
    """Caches and recursion trees are many small objects with no cycles: looking for some is wasted time."""
    gc.set_threshold(objects)


def complain(prog: str, message: str) -> None:
    """One line on stderr."""
    with suppress(OSError):
        print(f"{prog}: {' '.join(message.splitlines())}", file=sys.stderr)


def drop_stdout() -> None:
    """For when stdout takes no more: Python flushes stdout again at exit, which would fail aloud."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@contextmanager
def _stops_as_interrupts() -> Iterator[None]:
    """CI stops a job with SIGTERM, and a terminal hangs up. Treated like Ctrl-C, neither leaves anything behind."""
    known = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    can_handle = threading.current_thread() is threading.main_thread()
    stops = [stop for stop in known if can_handle and signal.getsignal(stop) == signal.SIG_DFL]
    for stop in stops:
        signal.signal(stop, signal.default_int_handler)
    try:
        yield
    finally:
        for stop in stops:
            signal.signal(stop, signal.SIG_DFL)


def _bad_input(error: OSError | ValueError) -> str:
    if not isinstance(error, OSError):
        return str(error)
    try:
        sys.stdout.flush()
    except OSError:
        drop_stdout()
    return (f"{error.filename}: " if error.filename else "") + str(error.strerror or error)


def dispatch(parser: Parser, argv: Sequence[str] | None, cut_short: int = 0) -> int:
    """Run the `handler` that the chosen subcommand set. ValueError and OSError mean bad input.

    `cut_short` is the exit code if a closed pipe stops the handler.
    """
    if sys.stderr is None:
        # It was closed. The null device takes its descriptor too, so that no file of ours does.
        sys.stderr = open(os.devnull, "w")  # noqa: SIM115
        os.set_inheritable(sys.stderr.fileno(), True)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        if sys.stdout is None:
            raise ValueError("the standard output is closed")
        with _stops_as_interrupts():
            args = parser.parse_args(argv)
            code: int = args.handler(args)
            sys.stdout.flush()
        return code
    except BrokenPipeError:
        drop_stdout()
        return cut_short
    except KeyboardInterrupt:
        complain(parser.prog, "interrupted")
        return INTERRUPTED
    except Exception as error:
        if not is_out_of_memory(error):
            if not isinstance(error, OSError | ValueError):
                raise
            complain(parser.prog, f"error: {_bad_input(error)}")
            return BAD_USAGE
    # Only here has the error let go of the memory that its frames held.
    complain(parser.prog, "out of memory: nothing was decided")
    return UNFINISHED
