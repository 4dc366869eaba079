"""One claim in full, for a terminal."""

from __future__ import annotations

from collections.abc import Iterator

from verification.render.text import (
    Json,
    by_id,
    columns,
    contrast,
    listed,
    listing,
    not_checked,
    printable,
    sentence,
    wrap,
)
from verification.render.walk import walk_text


def heading(claim: Json) -> list[str]:
    differs = claim["recorded"] and claim["recorded"] != claim["verdict"]
    return [
        f"{claim['id']}: {claim['verdict'].upper()}" + (f"  NOT AS RECORDED ({claim['recorded']})" if differs else ""),
        wrap(claim["statement"], "  "),
        wrap(claim["scope"], "  Scope: "),
    ]


def checks(claim: Json, details: bool) -> Iterator[str]:
    for one in claim["evidence"]:
        part = " (steps of the argument)" if one["is_step"] else ""
        yield wrap(f"{one['engine']}: {one['outcome']}{part}, {one['cases']:,} {one['unit']}: {one['scope']}", "  - ")
        yield from (wrap(line, "      ") for line in one["details"] if details)


def _counterexample(claim: Json) -> list[str]:
    witness, story = claim["counterexample"]["witness"], claim["counterexample"]["story"]
    lines = [wrap(sentence(story["setting"]), "  "), wrap(sentence(contrast(witness)), "  ")]
    if story["order"] != witness["stream"]:
        lines.append(wrap(f"In the order {listed(story['order'])}:", "  "))
    return lines + [wrap(line, "  ") for line in story["lines"]]


def _block(block: Json, claims: dict[str, Json]) -> list[str]:
    """A figure that has no form in text is left to the pages."""
    match block["type"]:
        case "paragraph" | "heading":
            return [wrap(block["text"], "  "), ""]
        case "table":
            return [wrap(f"{block['caption']}:", "  "), columns([block["header"], *block["rows"]], "    "), ""]
        case "listing":
            return [wrap(f"{block['caption']}:", "  "), *(f"    {line}" for line in listing(block)), ""]
        case "walk":
            return [wrap(block["caption"], "  "), *walk_text(block, "    "), ""]
        case "proof" if claim := claims.get(block["claim"]):
            return [wrap(f"This is the argument of {claim['id']}, which this run finds {claim['verdict']}.", "  "), ""]
        case "proof":
            return [wrap(not_checked(block), "  "), ""]
    return []


def _indented(text: str) -> list[str]:
    return [f"  {printable(line)}".rstrip() for line in text.splitlines()]


def explanation(claim: Json, data: Json) -> str:
    claims = by_id(data)
    lines = [
        *heading(claim),
        wrap(claim["place"], "  Place: "),
        wrap(data["meanings"][claim["verdict"]], "  Meaning: "),
    ]
    for key, lead in (("rests_on", "  Rests on: "), ("tested_by", "  Tested by: ")):
        lines += [wrap(", ".join(f"{n} ({claims[n]['verdict']})" for n in claim[key]), lead)] if claim[key] else []
    lines += ["", f"How it was checked (profile {data['profile']})", *checks(claim, details=True)]
    if claim["unchecked"]:
        lines += ["", "Not checked by machine", *(wrap(step, "  - ") for step in claim["unchecked"])]
    if claim["counterexample"]:
        lines += ["", "Witness", *_counterexample(claim)]
    if claim["argument"]:
        fails = ", which does not go through for this selector" * (claim["verdict"] in ("refuted", "unproved"))
        title = f"The written argument{fails}: {claim['argument']}"
        lines += ["", title, *_indented(data["arguments"][claim["argument"]])]
    if lean := claim["lean"]:
        lines += ["", f"In Lean, checked by: {lean['command']}", *_indented(lean["statement"])]
    for section in (section for section in data["sections"] if claim["id"] in section["explains"]):
        lines += ["", section["title"], *(line for block in section["blocks"] for line in _block(block, claims))]
    for title, text in (("Remark", claim["remark"]), ("Correction", claim["mend"])):
        lines += ["", title, wrap(text, "  ")] if text else []
    return "\n".join(lines).replace("\n\n\n", "\n\n").rstrip()
