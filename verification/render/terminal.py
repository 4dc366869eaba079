"""A run on one screen, and the lists of claims and of planted faults."""

from __future__ import annotations

import shlex
from collections.abc import Iterator, Sequence
from pathlib import PurePath

from verification.render.diagnosis import NOT_HOLDING, Diagnosis, change, diagnose, why
from verification.render.explanation import checks, heading
from verification.render.text import Json, by_id, contrast, how_caught, printable, sentence, wrap


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _against_record(data: Json) -> str:
    compared = [claim for claim in data["claims"] if claim["recorded"] or data["kind"] == "paper"]
    same = sum(claim["verdict"] == claim["recorded"] for claim in compared)
    if not compared:
        return "no verdict was compared, since there is no --record"
    left_out = len(data["claims"]) - len(compared)
    return f"{same} of {len(compared)} verdicts are the ones on record" + (
        f" ({left_out} not on it)" if left_out else ""
    )


def _green(data: Json) -> Iterator[str]:
    claims = by_id(data)
    known = sum(claim["verdict"] == claim["recorded"] == "refuted" for claim in claims.values())
    expected = (
        f", and {'the refutation is the known one' if known == 1 else f'the {known} refutations are the known ones'}"
    )
    has_record = data["kind"] == "paper" or any(claim["recorded"] for claim in claims.values())
    lead = "The gate passed:" if has_record else "Nothing that must hold has failed, and"
    yield wrap(f"{lead} {_against_record(data)}{expected if known else ''}.", "PASSED  ")
    ranked = sorted(claims.values(), key=lambda claim: list(data["meanings"]).index(claim["verdict"]))
    told = [claim for claim in ranked if claim["verdict"] in NOT_HOLDING or data["kind"] == "audit"]
    width = max((len(claim["id"]) for claim in told), default=0)
    for claim in told:
        words = why(claim, claims) if claim["verdict"] in NOT_HOLDING else claim["scope"]
        yield wrap(words, f"{claim['verdict']:10}{claim['id']:{width}}  ")
    yield from _by_verdict([claim for claim in ranked if claim not in told])


def _by_verdict(claims: Sequence[Json], indent: str = "") -> Iterator[str]:
    for verdict in dict.fromkeys(claim["verdict"] for claim in claims):
        yield wrap(", ".join(c["id"] for c in claims if c["verdict"] == verdict), f"{indent}{verdict:10}")


def _cause(found: Diagnosis, data: Json, directory: PurePath) -> Iterator[str]:
    root, step = found.root, found.step
    missing = data["kind"] == "paper" and not root["recorded"]
    yield wrap(change(root) + (", and is not on record in its recorded.toml." if missing else "."), "Root cause:  ")
    yield wrap(root["statement"], "  Claim:     ")
    if step and step["details"] and step["outcome"] != "refuted":
        what, _, model = step["details"][0].partition(" It fails when ")
        yield wrap(f"{what} ({step['engine']})", "  Step:      ")
        yield from [wrap(sentence(model), "  Model:     ")] if model else []
    if found.ran:
        yield wrap(", ".join(found.ran), "  It ran:    ")
    if claim := found.smallest:
        witness, story = claim["counterexample"]["witness"], claim["counterexample"]["story"]
        yield wrap(f"For {claim['id']}, {story['setting']}. {sentence(contrast(witness))}.", "  Witness:   ")
        factory = ["--factory", data["selector"]] if data["kind"] == "audit" else []
        argv = ["uisel-verify", "replay", (directory / claim["witness"]).as_posix(), *factory]
        yield printable(f"  Replay:    {shlex.join(argv)}")


def _red(data: Json, directory: PurePath) -> Iterator[str]:
    failed = any(one["status"] == 1 for one in data["claims"] + data["problems"])
    lead, words = (
        ("FAILED  ", "The gate failed") if failed else ("UNDECIDED  ", "Nothing failed, but not all was decided")
    )
    yield wrap(f"{words}: {_against_record(data)}.", lead)
    told = []
    if found := diagnose(data):
        yield from _cause(found, data, directory)
        told = [found.root, *found.others, *found.following]
        for title, claims in (("With faults of their own:", found.others), ("Following from these:", found.following)):
            yield from [title, *_by_verdict(claims, "  ")] if claims else []
    yield from (wrap(problem["text"]) for problem in data["problems"])
    if undecided := [claim for claim in data["claims"] if claim["status"] and claim not in told]:
        yield from ["Not decided:", *_by_verdict(undecided, "  ")]
    if calm := sum(not claim["status"] for claim in data["claims"]):
        yield f"The report has the {_counted(calm, 'claim')} that passed."


def _passed_over(data: Json) -> Iterator[str]:
    """Each reason for which an engine did not take a user's selector, once."""
    reasons: dict[str, list[str]] = {}
    for claim in data["claims"] if data["kind"] == "audit" else ():
        for one in claim["evidence"]:
            lines = one["details"][:1] if one["outcome"] == "skipped" else one["passed_over"]
            for line in (f"{one['engine']}: {line}" for line in lines):
                reasons.setdefault(line, []).append(claim["id"])
    return (wrap(f"{line} ({', '.join(names)})", "Note: ") for line, names in reasons.items())


def summary(data: Json, asked: Sequence[str] = (), directory: PurePath | None = None) -> str:
    """One screen, worst first. Claims that were asked for by name get their scope and their cases too."""
    is_green = not any(one["status"] for one in data["claims"] + data["problems"])
    lines = list(_green(data) if is_green else _red(data, directory or PurePath()))
    lines += [*(wrap(note, "Note: ") for note in data["notes"]), *_passed_over(data)]
    for claim in map(by_id(data).__getitem__, dict.fromkeys(asked)):
        lines += ["", *heading(claim), *checks(claim, details=False), ""]
    lines.append(printable(f"Audit of {data.get('selector', 'arXiv 2603.08937')}, profile {data['profile']}."))
    return "\n".join(lines)


def claim_list(rows: Sequence[Json]) -> str:
    width, lines = max(len(row["id"]) for row in rows), []
    for group in dict.fromkeys(row["group"] for row in rows):
        members = (row for row in rows if row["group"] == group)
        lines += [group, *(wrap(row["statement"], f"  {row['id']:{width}}  ") for row in members), ""]
    return "\n".join(lines).rstrip()


def fault_table(rows: Sequence[Json]) -> str:
    lines = []
    for row in rows:
        missed = "changes no behaviour, as Z3 shows" if row["equivalent"] else "NOT CAUGHT"
        lines.append(f"{row['name']}: " + (f"caught by {'; '.join(row['caught_by'])}" if row["caught_by"] else missed))
        lines.append(f"    {row['function']}: '{row['old']}' becomes '{row['new']}'")
        lines += [wrap(how_caught(row), "    ")] if how_caught(row) else []
    caught, harmless = sum(bool(row["caught_by"]) for row in rows), sum(row["equivalent"] for row in rows)
    lines.append(f"{len(rows)} faults: {caught} caught, {harmless} harmless, {len(rows) - caught - harmless} missed.")
    return "\n".join(lines)
