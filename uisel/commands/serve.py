"""`uisel serve`."""

from __future__ import annotations

import sys
from argparse import Namespace
from typing import Any

from uisel import console
from uisel.methods import selector_for
from uisel.serve import serve


def register(commands: Any) -> None:
    parser = commands.add_parser("serve", help="speak the gate's protocol on stdin and stdout")
    console.add_method(parser, required=True)
    parser.add_argument("--delta", type=int, metavar="D", help="the width of the window, if a stream names none")
    console.add_parameters(parser)
    parser.set_defaults(handler=run)


def run(args: Namespace) -> int:
    console.collect_rarely(200_000)
    serve(
        lambda delta: selector_for(args.method, args.delta if delta is None else delta, **console.parameters(args)),
        sys.stdin.buffer,
        sys.stdout,
    )
    return 0
