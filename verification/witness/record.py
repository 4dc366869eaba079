"""A witness: a case on which a property fails, with what was claimed and what was found."""

from __future__ import annotations

import operator
from dataclasses import dataclass, field
from typing import Any

from uisel.endpoints import Point, ratio_text
from verification.subject import Stream, Subject

FORMAT = 1

EXTERNAL = "external"
"""The method of a witness against someone else's selector. Whoever replays it must say which."""

_RELATIONS = {"=": operator.eq, "≥": operator.ge, ">": operator.gt, "≤": operator.le}


@dataclass(frozen=True)
class Case:
    """One question: does the property `kind` hold for this subject on this stream?

    `given` holds the rest of the question, as JSON values: a position in the stream, say.
    """

    kind: str
    subject: Subject
    stream: Stream
    given: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Finding:
    """The answer: `what` should stand in `relation` to `claimed`, and was `found`."""

    holds: bool
    what: str
    relation: str
    claimed: str
    found: str

    def __str__(self) -> str:
        claimed = self.claimed if self.relation == "=" else f"{self.relation} {self.claimed}"
        return f"{self.what}: claimed {claimed}, found {self.found}"


def compare(what: str, found: Point, relation: str, claimed: Point) -> Finding:
    """A finding about two exact numbers."""
    return Finding(_RELATIONS[relation](found, claimed), what, relation, ratio_text(claimed), ratio_text(found))


@dataclass(frozen=True)
class Witness:
    """A case with its finding."""

    case: Case
    finding: Finding

    def to_json(self) -> dict[str, Any]:
        case, finding = self.case, self.finding
        return {
            "format": FORMAT,
            "kind": case.kind,
            "method": case.subject.method,
            "delta": case.subject.delta,
            **({} if case.subject.depth is None else {"depth": case.subject.depth}),
            "stream": [ratio_text(x) for x in case.stream],
            **case.given,
            "what": finding.what,
            "relation": finding.relation,
            "claimed": finding.claimed,
            "found": finding.found,
        }
