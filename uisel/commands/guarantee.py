"""`uisel guarantee`."""

from __future__ import annotations

import json
from argparse import Namespace
from typing import Any

from uisel import console
from uisel.endpoints import ratio_text, rounded_down
from uisel.guarantee import guarantee
from uisel.methods import METHODS, takes_delta

_TABLE_DELTA = 6


def register(commands: Any) -> None:
    parser = commands.add_parser("guarantee", help="the expected ratio that a method is guaranteed")
    console.add_method(parser)
    console.add_depth(parser)
    console.add_delta(parser)
    console.add_json(parser)
    parser.set_defaults(handler=run)


def run(args: Namespace) -> int:
    if args.method:
        asked = [(args.method, args.delta, args.depth)]
    else:
        delta = _TABLE_DELTA if args.delta is None else args.delta
        asked = [
            (method, delta if takes_delta(method) else None, args.depth if method == "chains" else None)
            for method in METHODS
        ]
    answers = [_answer(*question) for question in asked]
    if args.json:
        print(json.dumps(answers[0] if args.method else {"methods": answers}))
    else:
        print("\n".join(map(_words, answers)))
    return 0


def _answer(method: str, delta: int | None, depth: int | None) -> dict[str, Any]:
    found = guarantee(method, delta, depth=depth)
    return {
        "method": method,
        "delta": delta,
        "ratio": ratio_text(found.ratio),
        "decimal": rounded_down(found.ratio, 6),
        "proved": found.proved,
        "claim": found.claim,
        "note": found.note,
    }


def _words(answer: dict[str, Any]) -> str:
    name = answer["method"] + (f" at Δ={answer['delta']}" if answer["delta"] else "")
    share = answer["decimal"] + (f" ({answer['ratio']})" if len(answer["ratio"]) < 40 else "")
    verb = "guaranteed" if answer["proved"] else "NOT guaranteed; the paper claims"
    source = f" See: uisel-verify explain {answer['claim']}" if answer["claim"] else ""
    return f"{name}: {verb} {share} of the optimum, on average in random order.\n  {answer['note']}{source}"
