"""Why a run did not pass: the one cause to read first, and what merely follows from it."""

from __future__ import annotations

from dataclasses import dataclass

from verification.render.text import Json, by_id, contrast

NOT_HOLDING = ("refuted", "unproved", "undecided")

_BY_WEIGHT = ("failed", "refuted", "error", "undecided")


def news(claim: Json) -> list[Json]:
    """The claim's own checks that went wrong in a way that the record does not expect."""
    expected = ("failed", "refuted") if claim["verdict"] == claim["recorded"] == "refuted" else ()
    own = (one for one in claim["evidence"] if one["unit"] != "premises" and claim["status"])
    found = [one for one in own if one["outcome"] in _BY_WEIGHT and one["outcome"] not in expected]
    return sorted(found, key=lambda one: _BY_WEIGHT.index(one["outcome"]))


def why(claim: Json, claims: dict[str, Json]) -> str:
    """One line on a claim that does not hold, or was not decided."""
    broke = [one["details"][0] for one in claim["evidence"] if one["outcome"] in ("error", "undecided")]
    if found := claim["counterexample"]:
        return ". ".join([f"{contrast(found['witness'], briefly=True)}: {found['story']['setting']}", *broke[:1]])
    own = [one for one in claim["evidence"] if one["unit"] != "premises" and one["outcome"] in (*_BY_WEIGHT, "skipped")]
    if claim["refuted_premises"] and not news(claim):
        return f"rests on {', '.join(claim['refuted_premises'])}"
    if own:
        return str(own[0]["details"][0])
    premises = claim["rests_on"] + claim["tested_by"]
    return "rests on " + ", ".join(name for name in premises if claims[name]["verdict"] in NOT_HOLDING)


@dataclass(frozen=True)
class Diagnosis:
    """`root` is the claim to read first, and `step` its check that went wrong, if one did."""

    root: Json
    step: Json | None
    smallest: Json | None
    """Of the claims that are newly refuted, the one with the fewest intervals in its witness."""
    others: list[Json]
    """These have checks of their own that went wrong too."""
    following: list[Json]

    @property
    def ran(self) -> list[str]:
        """The selector's functions that the step ran, or else those that the witness's check did."""
        checks = [*([self.step] if self.step else []), *(self.smallest["evidence"] if self.smallest else [])]
        return next((one["ran"] for one in checks if one["ran"]), [])


def diagnose(data: Json) -> Diagnosis | None:
    """None if every claim passed. Failures come before what is undecided."""
    claims = by_id(data)
    bad = [c for c in claims.values() if c["status"] == 1] or [c for c in claims.values() if c["status"]]
    if not bad:
        return None

    def follows(claim: Json) -> bool:
        return not news(claim) and any(claims[name]["status"] for name in claim["rests_on"] + claim["tested_by"])

    def weight(claim: Json) -> tuple[int, bool]:
        """A false step of a proof names the very rule, so it comes first."""
        first = next(iter(news(claim)), None)
        return (_BY_WEIGHT.index(first["outcome"]), not first["ran"]) if first else (len(_BY_WEIGHT), True)

    causes = [claim for claim in bad if not follows(claim)] or bad
    root = min(causes, key=weight)
    refuted = [c for c in (root, *causes) if c["counterexample"] and (c["recorded"] != "refuted" or c is root)]
    smallest = min(refuted, key=lambda claim: len(claim["counterexample"]["witness"]["stream"]), default=None)
    others, following = [c for c in causes if c is not root], [c for c in bad if c not in causes]
    return Diagnosis(root, next(iter(news(root)), None), smallest, others, following)


def change(claim: Json) -> str:
    """Such as "lemma-1 is unproved, and proved on record"."""
    differs = claim["recorded"] and claim["recorded"] != claim["verdict"]
    return f"{claim['id']} is {claim['verdict']}" + (f", and {claim['recorded']} on record" if differs else "")
