"""A claim with its evidence, as it stands in report.json."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from verification.core.claim import standing_alone
from verification.core.evidence import Evidence
from verification.core.verdicts import MEANINGS, Verdict
from verification.core.witness import Json

FORMAT = 1


@dataclass(frozen=True)
class Result:
    """The evidence of one check, and the story of its witness if it has one."""

    evidence: Evidence
    story: Json | None = None


def _evidence(one: Evidence, queries: Sequence[str]) -> Json:
    return {
        "engine": one.engine,
        "outcome": one.outcome,
        "cases": one.cases,
        "unit": one.unit,
        "scope": one.scope,
        "is_step": one.is_step,
        "headline": one.headline,
        "details": [*one.details, *one.passed_over],
        "passed_over": list(one.passed_over),
        "ran": list(one.ran),
        "queries": list(queries),
        **one.more,
    }


def _scope(verdict: Verdict, stated: str, evidence: Sequence[Evidence]) -> str:
    """What the verdict covers: the scope of the checks that earned it, as they ran."""
    if verdict == Verdict.UNDECIDED:
        return "nothing is established"
    earned = [one for one in evidence if one.outcome.value == verdict.value and not one.is_step]
    if verdict == Verdict.REFUTED and (searches := [one.scope for one in earned if one.witness]):
        return f"one counterexample, the first in a search of {'; '.join(dict.fromkeys(searches))}"
    covered = "; ".join(dict.fromkeys(one.scope for one in standing_alone(earned) or earned))
    return covered or stated or "; ".join(one.scope for one in evidence)


@dataclass
class Report:
    """`data` is report.json. `queries` are the SMT-LIB files that it names, by path."""

    data: Json
    queries: dict[str, str] = field(default_factory=dict)

    @classmethod
    def new(cls, profile: str, kind: str, **more: Any) -> Report:
        """`kind` is "paper", "audit" for a user's selector, or "gate"."""
        head = {"format": FORMAT, "profile": profile, "kind": kind, "notes": [], **more, "meanings": dict(MEANINGS)}
        parts: Json = {"answers": [], "routes": {}, "arguments": {}, "exhibits": {}, "sections": []}
        return cls(head | {"claims": [], "problems": []} | parts)

    def add(self, declared: Json, verdict: Verdict, status: int, results: Sequence[Result]) -> Json:
        """`declared` holds what the checks do not give: the id, the statement and so on. Returns the new entry."""
        name, evidence = declared["id"], list[Json]()
        for one in (result.evidence for result in results):
            queries = {f"queries/{name}/{query}.smt2": text for query, text in one.queries.items()}
            self.queries |= queries
            evidence.append(_evidence(one, list(queries)))
        witnesses = [(result.evidence.witness, result.story) for result in results if result.evidence.witness]
        smallest = min(witnesses, key=lambda pair: len(pair[0].case.stream), default=None)
        entry = {
            "id": name,
            "verdict": verdict,
            "recorded": None,
            "status": status,
            **dict.fromkeys(("place", "remark", "mend", "postscript"), ""),
            **{
                key: []
                for key in ("rests_on", "tested_by", "refuted_premises", "left_to_reader", "unchecked", "mended")
            },
            "argument": None,
            "lean": None,
            "of_the_paper": False,
            **declared,
            "scope": _scope(verdict, declared.get("scope", ""), [result.evidence for result in results]),
            "evidence": evidence,
            "witness": smallest and f"witnesses/{name}.json",
            "counterexample": smallest and {"witness": smallest[0].to_json(), "story": smallest[1]},
        }
        self.data["claims"].append(entry)
        return entry

    @property
    def statuses(self) -> list[int]:
        return [one["status"] for one in self.data["claims"] + self.data["problems"]]
