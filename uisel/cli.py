"""The `uisel` command."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from uisel.commands import guarantee, select, serve, trace
from uisel.console import Parser, dispatch

_COMMANDS = {"select": select, "trace": trace, "guarantee": guarantee, "serve": serve}


def build_parser(names: Iterable[str] = _COMMANDS) -> Parser:
    """Every subcommand and option, or those of the subcommands with these names."""
    parser = Parser(prog="uisel", description="Select disjoint intervals in one pass.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name in names:
        _COMMANDS[name].register(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """The entry point; returns the exit code. Building the options can take longer than the work."""
    named = [argv[0]] if argv and argv[0] in _COMMANDS else _COMMANDS
    return dispatch(build_parser(named), argv)
