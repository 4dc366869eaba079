"""The gate's result, for a terminal."""

from __future__ import annotations

from verification.render.text import Json, claimed, columns, contrast, listed, printable, wrap

_LONGEST_LINE = 600


def _cut(line: str) -> str:
    """A stream of thousands stands whole in the witness."""
    return line if len(line) <= _LONGEST_LINE else f"{line[: _LONGEST_LINE - 100]} … {line[-90:]}"


def gate_summary(data: Json) -> str:
    """The fault with its stream, or what was passed."""
    name = printable(data["selector"])
    for claim in (claim for claim in data["claims"] if claim["counterexample"]):
        witness, story = claim["counterexample"]["witness"], claim["counterexample"]["story"]
        return "\n".join(
            printable(_cut(line))
            for line in [
                f"FAILED {claim['id']}: {contrast(witness, verb='expected')}",
                f"  Selector: {name}",
                f"  Demand:   {claim['statement']}",
                f"  Stream:   {listed(witness['stream']) if witness['stream'] else 'the empty stream'}",
                *([f"  Arrivals: {len(witness['stream']):,}"] if len(witness["stream"]) > 12 else []),
                *(
                    [f"  After:    {len(witness['after'])} earlier streams in the same process"]
                    if "after" in witness
                    else []
                ),
                f"  Expected: {claimed(witness)}",
                f"  Found:    {witness['found'].removeprefix('that ')}",
                *(f"  {line}" for line in story["lines"] + claim["evidence"][0]["details"]),
            ]
        )
    rows = [
        [claim["id"], claim["verdict"], f"{sum(one['cases'] for one in claim['evidence']):,} cases", claim["statement"]]
        for claim in data["claims"]
    ]
    covered = [wrap(one["scope"], "  - ") for one in data["claims"][0]["evidence"]]
    undecided = [claim for claim in data["claims"] if claim["status"]]
    head = [printable(f"UNDECIDED {claim['id']}: {claim['evidence'][0]['details'][0]}") for claim in undecided]
    lines = [*(head or [f"PASSED {name}"]), columns(rows, "  "), "Streams sent:", *covered]
    return "\n".join([*lines, *map(wrap, data["notes"])])
