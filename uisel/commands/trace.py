"""`uisel trace`."""

from __future__ import annotations

import json
from argparse import Namespace
from typing import Any

from uisel import console
from uisel.endpoints import exact, ratio_text
from uisel.methods import selector_for
from uisel.trace import trace


def register(commands: Any) -> None:
    parser = commands.add_parser("trace", help="show what each arrival changed, and what gave the answer")
    console.add_method(parser, required=True)
    console.add_delta(parser)
    console.add_depth(parser)
    console.add_json(parser)
    parser.add_argument("stream", nargs="+", metavar="X", help="left endpoints, in order of arrival")
    parser.set_defaults(handler=run)


def run(args: Namespace) -> int:
    selector = selector_for(args.method, args.delta, args.depth)
    lines = list(trace(selector, [exact(text) for text in args.stream]))
    if args.json:
        print(json.dumps({"selection": [ratio_text(x) for x in selector.output()], "trace": lines}))
    else:
        print("\n".join(lines))
    return 0
