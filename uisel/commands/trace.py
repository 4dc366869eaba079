"""`uisel trace`."""

from __future__ import annotations

import json
import sys
from argparse import Namespace
from contextlib import redirect_stdout
from typing import Any

from uisel import console
from uisel.base import Selector
from uisel.endpoints import Point, exact, ratio_text
from uisel.factories import load_factory
from uisel.methods import selector_for
from uisel.trace import as_selector, trace


def register(commands: Any) -> None:
    parser = commands.add_parser("trace", help="show what each arrival changed, and what gave the answer")
    choice = parser.add_mutually_exclusive_group(required=True)
    console.add_method(choice)
    console.add_factory(choice)
    console.add_delta(parser)
    console.add_parameters(parser)
    console.add_json(parser)
    parser.add_argument("stream", nargs="+", metavar="X", help="left endpoints, in order of arrival")
    parser.set_defaults(handler=run)


def _of_factory(args: Namespace, stream: list[Point]) -> tuple[Selector, list[str]]:
    if given := console.parameters(args):
        raise ValueError(f"a factory takes no {min(given)}: it is called with delta alone")
    # What the user's code prints must stay out of the trace.
    with redirect_stdout(sys.stderr):
        make = load_factory(args.factory)
        try:
            selector = as_selector(make(args.delta))
            return selector, list(trace(selector, stream))
        except ValueError:
            raise
        except (Exception, SystemExit) as error:
            hint = "; does it need --delta?" if args.delta is None else ""
            raise ValueError(f"the selector of {args.factory} raised {error!r}{hint}") from error


def run(args: Namespace) -> int:
    stream = [exact(text) for text in args.stream]
    if args.method:
        selector = selector_for(args.method, args.delta, **console.parameters(args))
        lines = list(trace(selector, stream))
    else:
        selector, lines = _of_factory(args, stream)
    if args.json:
        with redirect_stdout(sys.stderr):
            chosen = [ratio_text(x) for x in selector.output()]
        print(json.dumps({"selection": chosen, "trace": lines}))
    else:
        print("\n".join(lines))
    return 0
