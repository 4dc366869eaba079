"""The `uisel` command."""

from __future__ import annotations

from collections.abc import Sequence

from uisel.commands import guarantee, select, serve, trace
from uisel.console import Parser, dispatch


def build_parser() -> Parser:
    """Every subcommand and option."""
    parser = Parser(prog="uisel", description="Select disjoint intervals in one pass.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in (select, trace, guarantee, serve):
        module.register(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """The entry point; returns the exit code."""
    return dispatch(build_parser(), argv)
