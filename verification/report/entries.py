"""A claim with its evidence, as it stands in report.json."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from verification.evidence import Evidence
from verification.verdicts import MEANINGS, Verdict

FORMAT = 1

Json = dict[str, Any]


@dataclass(frozen=True)
class Result:
    """The evidence of one check, and the story of its witness if it has one."""

    evidence: Evidence
    story: Json | None = None


@dataclass
class Report:
    """`data` is report.json. `queries` are the SMT-LIB files that it names, by path."""

    data: Json
    queries: dict[str, str] = field(default_factory=dict)

    @classmethod
    def new(cls, profile: str, **more: Any) -> Report:
        return cls(
            {"format": FORMAT, "profile": profile, **more, "meanings": dict(MEANINGS), "claims": [], "problems": []}
        )

    def add(self, declared: Json, verdict: Verdict, status: int, results: Sequence[Result]) -> None:
        """`declared` holds what is known before any check runs: the id, the statement and so on."""
        name, evidence = declared["id"], list[Json]()
        for one in (result.evidence for result in results):
            queries = {f"queries/{name}/{query}.smt2": text for query, text in one.queries.items()}
            self.queries |= queries
            evidence.append(
                {
                    "engine": one.engine,
                    "outcome": one.outcome,
                    "cases": one.cases,
                    "scope": one.scope,
                    "details": list(one.details),
                    "queries": list(queries),
                }
            )
        witnesses = [(result.evidence.witness, result.story) for result in results if result.evidence.witness]
        smallest = min(witnesses, key=lambda pair: len(pair[0].case.stream), default=None)
        covered = "; ".join(dict.fromkeys(one["scope"] for one in evidence if one["outcome"] == verdict))
        if verdict == Verdict.REFUTED:
            covered = f"one counterexample, the first in a search of {covered}"
        elif verdict == Verdict.UNDECIDED:
            covered = "nothing is established"
        elif verdict in (Verdict.PROVED, Verdict.UNPROVED, Verdict.CITED) or not covered:
            covered = declared.get("scope") or covered or "; ".join(one["scope"] for one in evidence)
        self.data["claims"].append(
            {
                "id": name,
                "verdict": verdict,
                "recorded": None,
                "status": status,
                "place": "",
                "rests_on": [],
                "left_to_reader": [],
                "remark": "",
                "mend": "",
                **declared,
                "scope": covered,
                "evidence": evidence,
                "witness": smallest and f"witnesses/{name}.json",
                "counterexample": smallest and {"witness": smallest[0].to_json(), "story": smallest[1]},
            }
        )
