"""A property, a case that puts it to a selector, and a witness: a case on which it fails."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from uisel.endpoints import Point, listed, ratio_text
from verification.core.logic import Formula, Masks
from verification.core.spec import EXTERNAL, Runner, SelectorError, SelectorSpec, Stream

FORMAT = 1

NO_ANSWER = "the selector"
"""The `what` of a finding about a selector that crashed, hung or broke its protocol."""

Json = dict[str, Any]

RATIONAL: Json = {"type": "string"}
"""The schema of a field such as "10/3"."""

_RELATIONS = {"=": operator.eq, "≥": operator.ge, ">": operator.gt, "≤": operator.le}


@dataclass(frozen=True)
class Story:
    """One run that shows a witness. `chosen` are the intervals that `caption` is about."""

    order: Stream
    chosen: Stream
    caption: str
    lines: Sequence[str] = ()
    setting: str = ""
    """What was run on what, if that is more than the selector on the stream."""
    in_order: bool = True
    """The order of arrival matters to it."""
    domain: Json | None = None
    """A domain that lacks a split point: its `start` and `end`, its `splits`, and those that are `missing`."""


@dataclass(frozen=True)
class Property:
    """What can be asked of a selector on one case, in each form that an engine may need.

    `verify` is the meaning. The other forms are faster, and whatever they refute is run on `verify` again.
    """

    name: str
    verify: Callable[[Case, Runner], Finding] = field(compare=False, repr=False)
    story: Callable[[Case, Runner], Story] = field(compare=False, repr=False)
    mask: Callable[[Masks, Json], Any] | None = field(default=None, compare=False, repr=False)
    """Of many regions at once, those in which it fails."""
    formula: Callable[[Formula], tuple[str, Any]] | None = field(default=None, compare=False, repr=False)
    """Its words, and its formula on a stream of unknown endpoints."""
    on_means: Callable[[Case, Any], Finding] | None = field(default=None, compare=False, repr=False)
    """For a property of the mean over all orders: `verify`, given something that knows the means."""
    schema: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)
    """The JSON Schema of the further fields of its witnesses."""
    looks_inside: bool = field(default=False, compare=False, repr=False)
    """It needs more of the selector than `push` and `selection`, so it replays only on a built-in method."""


@dataclass(frozen=True)
class Case:
    """One question: does the property hold for this selector on this stream?

    `given` holds the rest of the question, as JSON values: the first arrival, say.
    """

    kind: Property
    spec: SelectorSpec
    stream: Stream
    given: Json = field(default_factory=dict)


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


def same(what: str, found: Sequence[Point], claimed: Sequence[Point]) -> Finding:
    """A finding about two lists of intervals."""
    return Finding(list(found) == list(claimed), what, "=", listed(claimed), listed(found))


def no_answer(error: SelectorError) -> Finding:
    return Finding(False, NO_ANSWER, "=", "an answer", f"that {error}")


def examine(case: Case, runner: Runner | None = None) -> Finding:
    """Answer a case with the reference selector that it names, or with `runner` in its place."""
    try:
        return case.kind.verify(case, runner or case.spec)
    except SelectorError as error:
        return no_answer(error)


@dataclass(frozen=True)
class Witness:
    """A case with its finding."""

    case: Case
    finding: Finding

    @classmethod
    def of(cls, case: Case) -> Witness:
        return cls(case, examine(case))

    def to_json(self) -> Json:
        case, finding = self.case, self.finding
        return {
            "format": FORMAT,
            "kind": case.kind.name,
            "method": EXTERNAL if case.spec.is_external else case.spec.method,
            "delta": case.spec.delta,
            **dict(case.spec.parameters),
            "stream": [ratio_text(x) for x in case.stream],
            **case.given,
            "what": finding.what,
            "relation": finding.relation,
            "claimed": finding.claimed,
            "found": finding.found,
        }
