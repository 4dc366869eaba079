"""`gate`, `replay` and `vectors`."""

from __future__ import annotations

import json
from argparse import Namespace
from contextlib import closing
from dataclasses import fields
from pathlib import Path
from typing import Any

from uisel import console
from uisel.atomic import replacing
from uisel.endpoints import exact, fraction, listed
from uisel.methods import METHODS, SHIFTING
from uisel.serve import number_text
from verification.commands import options
from verification.render.terminal import gate_summary
from verification.render.text import printable
from verification.verdicts import FAILED, PASSED, exit_code
from verification.witness.examine import INTERNAL, ON_WINDOWS, examine
from verification.witness.means import valid_selection
from verification.witness.record import EXTERNAL

VECTORS_FORMAT = 1


def _add_reach(parser: console.Parser) -> None:
    for flag, default, words in (
        ("--intervals", None, "every region of up to N intervals (default: about 2000 regions)"),
        ("--span", None, "every independent set in N cells (default: the window, up to 7 cells)"),
        ("--samples", 60, "random streams (default 60)"),
    ):
        parser.add_argument(flag, type=console.positive, default=default, metavar="N", help=words)


def register(commands: Any) -> None:
    parser = commands.add_parser("gate", help="check someone else's selector")
    options.add_candidate(parser, required=True)
    console.add_delta(parser)
    parser.add_argument("--whole-line", action="store_true", help="pass delta on, but send input from anywhere")
    parser.add_argument("--like", choices=METHODS, metavar="M", help="its sizes must be this method's")
    console.add_depth(parser)
    parser.add_argument("--monotone", action="store_true", help="a deletion must never make it select more")
    parser.add_argument("--ratio", metavar="R", help="the least expected ratio on each independent set")
    parser.add_argument("--max-stored", type=console.positive, metavar="N", help="a bound on stored")
    parser.add_argument("--stored-per-optimum", type=console.positive, metavar="C", help="a bound of C·OPT on stored")
    _add_reach(parser)
    parser.add_argument("--out", type=Path, default=Path("gate-report"), metavar="DIR", help="default: gate-report")
    console.add_json(parser)
    parser.set_defaults(handler=gate)

    parser = commands.add_parser("replay", help="run a witness again, with no solver or fast engine")
    parser.add_argument("file", type=Path, metavar="FILE")
    options.add_candidate(parser, required=False)
    console.add_json(parser)
    parser.set_defaults(handler=replay)

    parser = commands.add_parser("vectors", help="export the gate's streams with a method's answers, as JSON")
    options.add_subject(parser)
    console.add_delta(parser)
    _add_reach(parser)
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="default: stdout")
    console.add_json(parser)
    parser.set_defaults(handler=vectors)


def gate(args: Namespace) -> int:
    from verification.gate.demands import ON_REQUEST, Gate
    from verification.gate.peer import Peer
    from verification.gate.running import run_gate
    from verification.render.files import write_report

    args.ratio = None if args.ratio is None else fraction(exact(args.ratio))
    asked = Gate(**{field.name: getattr(args, field.name) for field in fields(Gate)})
    peer = Peer(args.command, args.factory, args.delta, args.timeout)
    args.out.mkdir(parents=True, exist_ok=True)
    data = run_gate(asked, peer, args.command or args.factory).data
    write_report(data, {}, args.out, outdated=ON_REQUEST)
    saved = [args.out / claim["witness"] for claim in data["claims"] if claim["witness"]]
    lines = [gate_summary(data), *(f"Witness: {path}" for path in saved), f"The report is in {args.out}."]
    options.show(args, data, "\n".join(lines))
    return exit_code(claim["status"] for claim in data["claims"])


def replay(args: Namespace) -> int:
    from verification.gate.isolating import reproduces
    from verification.gate.peer import Peer
    from verification.witness.loading import load

    witness = load(args.file)
    case = witness.case
    if args.command is not None or args.factory is not None:
        if case.kind in ON_WINDOWS | INTERNAL:
            raise ValueError(f"a witness of kind {case.kind} replays only on its built-in method")
        with closing(Peer(args.command, args.factory, case.subject.delta, args.timeout)) as peer:
            reproduced, finding = reproduces(witness, peer)
    elif case.subject.method == EXTERNAL:
        raise ValueError("this witness is about a selector of yours: name it with --command or --factory")
    else:
        finding = examine(case)
        on_file = witness.finding
        reproduced = not finding.holds and (finding.claimed, finding.found) == (on_file.claimed, on_file.found)
    lines = [f"Stream: {listed(case.stream)}", f"Now: {finding}"]
    lines += ["It reproduces."] if reproduced else [f"On file: {witness.finding}", "It does not reproduce."]
    data = {"reproduced": reproduced, "what": finding.what, "claimed": finding.claimed, "found": finding.found}
    options.show(args, data, "\n".join(map(printable, lines)))
    return PASSED if reproduced else FAILED


def vectors(args: Namespace) -> int:
    from uisel.progress import progress
    from verification.gate.cases import Reach

    subject = options.subject(args)
    reach = Reach(None if args.method in SHIFTING else args.delta, args.intervals, args.span, args.samples)
    streams, rows = dict.fromkeys(s for family in reach.families() for s in family.streams), []
    with progress("vectors", len(streams)) as advance:
        for stream in streams:
            chosen = valid_selection(subject, stream)
            left, right = (", ".join(map(number_text, points)) for points in (stream, chosen))
            rows.append(f'{{"stream": [{left}], "selection": [{right}], "size": {len(chosen)}}}')
            advance(1)
    head = {"format": VECTORS_FORMAT, "method": subject.method, "delta": args.delta, "depth": subject.levels}
    text = json.dumps(head).removesuffix("}") + ', "vectors": [\n' + ",\n".join(rows) + "\n]}"
    if args.output:
        with replacing(args.output) as file:
            file.write(f"{text}\n".encode())
    else:
        options.say(text)
    return PASSED
