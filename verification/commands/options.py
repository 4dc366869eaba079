"""Options that several subcommands share."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from uisel import console
from uisel.tree import check_room
from verification.profiles import PROFILES
from verification.subject import Subject


def add_subject(parser: ArgumentParser) -> None:
    """`--method` or `--factory`, with `--depth`."""
    choice = parser.add_mutually_exclusive_group(required=True)
    console.add_method(choice)
    choice.add_argument("--factory", metavar="MODULE:NAME", help="a Python factory in place of a method")
    console.add_depth(parser)


def subject(args: Namespace) -> Subject:
    """The subject that `add_subject` and `--delta` name. It is built once, so that bad options show now."""
    if args.factory and args.depth is not None:
        raise ValueError("a factory takes no depth: it is called with delta alone")
    check_room(args.delta)
    chosen = Subject(args.method or args.factory, args.delta, args.depth, is_factory=args.method is None)
    chosen.new()
    return chosen


def add_candidate(parser: ArgumentParser, required: bool) -> None:
    """`--factory` or `--command`, with `--timeout`."""
    choice = parser.add_mutually_exclusive_group(required=required)
    choice.add_argument("--factory", metavar="MODULE:NAME", help="a Python factory, importable from here")
    choice.add_argument("--command", metavar="CMD", help="a program that speaks the JSON-lines protocol")
    parser.add_argument("--timeout", type=float, default=10, metavar="S", help="seconds for one reply (default 10)")


def add_profile(parser: ArgumentParser, default: str) -> None:
    parser.add_argument("--profile", choices=PROFILES, default=default, help=f"how far to check (default {default})")


def add_jobs(parser: ArgumentParser) -> None:
    parser.add_argument("--jobs", type=console.positive, metavar="N", help="local workers (default: one a core)")


def add_long_run(parser: ArgumentParser) -> None:
    """`--jobs`, `--checkpoint` and `--scheduler`."""
    add_jobs(parser)
    parser.add_argument("--checkpoint", type=Path, metavar="DIR", help="keep finished shards here, and resume")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run shards on this Dask scheduler")


def show(args: Namespace, data: Any, words: str) -> None:
    """JSON for programs, or words for people."""
    say(json.dumps(data) if args.json else words)


def say(text: str) -> None:
    """Print the result. A reader that leaves early must not change the exit code."""
    try:
        print(text, flush=True)
    except BrokenPipeError:
        console.drop_stdout()
