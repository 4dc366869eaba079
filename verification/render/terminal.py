"""Reports for a terminal."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from verification.render.answers import by_id, causes, delta_5_conclusions
from verification.render.text import (
    Json,
    claimed,
    columns,
    contrast,
    how_caught,
    listed,
    printable,
    sentence,
    setting,
    wrap,
)

_NOT_HOLDING = ("refuted", "unproved", "undecided")


def _why(claim: Json, claims: dict[str, Json]) -> str:
    """One line on a claim that does not hold, or was not decided."""
    broke = [one["details"][0] for one in claim["evidence"] if one["outcome"] in ("error", "undecided")]
    if claim["counterexample"]:
        witness = claim["counterexample"]["witness"]
        return ". ".join([f"claimed {claimed(witness)}, found {witness['found']}: {setting(witness)}", *broke[:1]])
    if fallen := causes(claim, claims):
        return f"rests on {', '.join(fallen)}"
    own = [one for one in claim["evidence"] if one["engine"] != "deduction"]
    for one in (one for one in own if one["outcome"] in ("failed", "error", "undecided")):
        return str(one["details"][0])
    return "rests on " + ", ".join(name for name in claim["rests_on"] if claims[name]["verdict"] == claim["verdict"])


def _against_record(claim: Json) -> str:
    if claim["verdict"] == claim["recorded"]:
        return ""
    return f"NOT AS RECORDED ({claim['recorded']}). " if claim["recorded"] else "NOT ON RECORD in recorded.toml. "


def _checks(claim: Json, details: bool) -> Iterator[str]:
    for one in claim["evidence"]:
        unit = "premises" if one["engine"] == "deduction" else "cases"
        yield wrap(f"{one['engine']}: {one['outcome']}, {one['cases']:,} {unit}: {one['scope']}", "  - ")
        yield from (wrap(line, "      ") for line in one["details"] if details)


def _heading(claim: Json) -> list[str]:
    return [
        f"{claim['id']}: {claim['verdict'].upper()}  {_against_record(claim)}".rstrip(),
        wrap(claim["statement"], "  "),
        wrap(claim["scope"], "  Scope: "),
    ]


def summary(data: Json, asked: Sequence[str] = ()) -> str:
    """One screen, worst first. Claims that were asked for by name get their scope and their cases too."""
    claims, lines = by_id(data), [f"Audit of arXiv 2603.08937, profile {data['profile']}"]
    worst_first = list(data["meanings"])
    ranked = sorted(claims.values(), key=lambda claim: (claim["status"] != 1, worst_first.index(claim["verdict"])))
    told = [c for c in ranked if c["status"] or c["verdict"] in _NOT_HOLDING]
    width = max((len(claim["id"]) for claim in told), default=0)
    for claim in told:
        why = _why(claim, claims) if claim["verdict"] in _NOT_HOLDING else ""
        lines.append(
            wrap(
                _against_record(claim) + why or claim["scope"], f"{claim['verdict'].upper():10}{claim['id']:{width}}  "
            )
        )
    for verdict, group in groupby((c for c in ranked if c not in told), key=lambda claim: claim["verdict"]):
        lines.append(wrap(", ".join(claim["id"] for claim in group), f"{verdict:10}"))
    for name in dict.fromkeys(asked):
        lines += ["", *_heading(claims[name]), *_checks(claims[name], details=False), ""]
    lines += [wrap(problem["text"]) for problem in data["problems"]]
    same = sum(claim["verdict"] == claim["recorded"] for claim in ranked)
    lines.append(f"{same} of {len(ranked)} verdicts are the ones on record.")
    return "\n".join(lines)


def claim_list(rows: Sequence[Json]) -> str:
    width, lines = max(len(row["id"]) for row in rows), []
    for group, members in groupby(rows, key=lambda row: row["group"]):
        lines += [group, *(wrap(row["statement"], f"  {row['id']:{width}}  ") for row in members), ""]
    return "\n".join(lines).rstrip()


def _counterexample(claim: Json) -> list[str]:
    witness, story = claim["counterexample"]["witness"], claim["counterexample"]["story"]
    lines = [wrap(sentence(setting(witness)), "  "), wrap(sentence(contrast(witness)), "  ")]
    if story["order"] != witness["stream"]:
        lines.append(wrap(f"In the order {listed(story['order'])}:", "  "))
    return lines + [wrap(line, "  ") for line in story["lines"]]


def _instances(rows: Sequence[Json]) -> str:
    sizes = ("paper", "repaired", "recurrence")
    table = [["instance", "first", *sizes]]
    for row in rows:
        for k, first in enumerate(row["firsts"]):
            table.append(["" if k else listed(row["instance"]), listed([first["first"]]), *(first[s] for s in sizes)])
        if len(row["firsts"]) > 1:
            table.append(["", "mean", *(row[s] for s in sizes)])
    return columns(table, "  ")


def _delta_5(exhibit: Json) -> list[str]:
    factors = [
        [str(row["delta"]), row["recurrence"], row["paper"]["overall"], row["repaired"]["overall"]]
        for row in exhibit["factors"]
    ]
    return [
        "",
        "The calculation",
        wrap(
            "By Observation 3.1 independent sets are the worst inputs, and among those only the occupied cells "
            f"matter. So the window [0, 5) has {len(exhibit['instances'])} instances. Here is the exact expected "
            "output for each first arrival, beside the term of the recurrence for it.",
            "  ",
        ),
        "",
        _instances(exhibit["instances"]),
        "",
        "  The tight packing at Δ=6:",
        _instances([exhibit["next_window"]]),
        "",
        "  The overall factor:",
        columns([["Δ", "recurrence", "paper", "repaired"], *factors], "  "),
        "",
        *(wrap(line, "  ") for line in delta_5_conclusions(exhibit)),
    ]


def explanation(claim: Json, data: Json) -> str:
    """One claim in full."""
    claims = by_id(data)
    lines = [
        *_heading(claim),
        wrap(claim["place"], "  Place: "),
        wrap(data["meanings"][claim["verdict"]], "  Meaning: "),
    ]
    if claim["rests_on"]:
        lines.append(wrap(", ".join(f"{n} ({claims[n]['verdict']})" for n in claim["rests_on"]), "  Rests on: "))
    lines += ["", f"How it was checked (profile {data['profile']})", *_checks(claim, details=True)]
    if claim["left_to_reader"]:
        lines += ["", "Left to the reader", *(wrap(step, "  - ") for step in claim["left_to_reader"])]
    if claim["counterexample"]:
        lines += ["", "Witness", *_counterexample(claim)]
    if claim["id"].endswith("delta-5") and "delta_5" in data["exhibits"]:
        lines += _delta_5(data["exhibits"]["delta_5"])
    for title, text in (("Remark", claim["remark"]), ("Correction", claim["mend"])):
        lines += ["", title, wrap(text, "  ")] if text else []
    return "\n".join(lines)


def gate_summary(data: Json) -> str:
    """The fault with its stream, or what was passed."""
    name = printable(data["selector"])
    for claim in (claim for claim in data["claims"] if claim["counterexample"]):
        witness, story = claim["counterexample"]["witness"], claim["counterexample"]["story"]
        return "\n".join(
            printable(line)
            for line in [
                f"FAILED {claim['id']}: {contrast(witness)}",
                f"  Selector: {name}",
                f"  Demand:   {claim['statement']}",
                f"  Stream:   {listed(witness['stream']) if witness['stream'] else 'the empty stream'}",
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
    return "\n".join([f"PASSED {name}", columns(rows, "  "), "Streams sent:", *covered, *map(wrap, data["notes"])])


def fault_table(rows: Sequence[Json]) -> str:
    lines = []
    for row in rows:
        missed = "changes no behaviour, as Z3 shows" if row["equivalent"] else "NOT CAUGHT"
        lines.append(f"{row['name']}: " + (f"caught by {'; '.join(row['caught_by'])}" if row["caught_by"] else missed))
        lines.append(f"    {row['function']}: '{row['old']}' becomes '{row['new']}'")
        lines += [wrap(how_caught(row), "    ")] if row["catches"] else []
    caught, harmless = sum(bool(row["caught_by"]) for row in rows), sum(row["equivalent"] for row in rows)
    lines.append(f"{len(rows)} faults: {caught} caught, {harmless} harmless, {len(rows) - caught - harmless} missed.")
    return "\n".join(lines)
