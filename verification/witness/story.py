"""One run that shows a witness: the order, what was chosen, and where an interval was lost."""

from __future__ import annotations

from itertools import combinations
from typing import Any

from uisel.endpoints import exact, listed, ratio_text
from uisel.trace import TracedNode, lost
from verification.subject import Runner, SelectorError, Stream, Subject
from verification.witness.examine import INTERNAL, NO_ANSWER, ON_STREAMS
from verification.witness.expected import far_part, near_part
from verification.witness.means import orders
from verification.witness.record import Case, Witness
from verification.witness.single import is_independent, optimal


def _told(order: Stream, chosen: Stream, caption: str, lines: list[str]) -> dict[str, Any]:
    return {
        "order": [ratio_text(x) for x in order],
        "chosen": [ratio_text(x) for x in chosen],
        "caption": caption,
        "lines": [line[0].upper() + line[1:] + "." for line in lines],
    }


def _traced(case: Case, order: Stream) -> tuple[TracedNode, str]:
    """The node that the case is about, after this order."""
    rules, delta = case.subject.rules, case.subject.delta
    assert rules is not None and delta is not None
    node = TracedNode(rules, *((0, delta) if case.kind == "bare-node" else rules.root(delta)))
    for x in order:
        node.add(x)
    if case.kind not in ("near-side", "far-side"):
        return node, "a child" if case.kind == "bare-node" else "the top call"
    split, name = near_part(case) if case.kind == "near-side" else far_part(case)
    return node.children.get((split, name)) or TracedNode(rules, split, split), f"the child {name} at split {split}"


def _telling_order(case: Case) -> Stream:
    """The first order with a loss that the repair avoids, or else the first with any loss."""
    if case.kind in ON_STREAMS | INTERNAL:
        return case.stream
    candidates = orders(case.stream, exact(case.given["first"]) if "first" in case.given else None)
    losing = []
    for order in candidates:
        node, _ = _traced(case, order)
        if len(node.output()) < len(node.optimum()):
            losing.append(order)
            if len(node.output()) < len(Subject("repaired", case.subject.delta).run(tuple(node.fed)).selection):
                return order
    return losing[0] if losing else order


def _of_recursion(case: Case) -> dict[str, Any]:
    order = _telling_order(case)
    node, name = _traced(case, order)
    lines = lost(node, name) or [f"{name} was fed {listed(node.fed)} and returned {listed(node.output())}"]
    if case.kind == "near-side" and len(node.output()) == len(node.optimum()):
        lines.append("nothing is lost here: this instance is easier than the worst one of its size")
    return _told(order, node.output(), f"returned by {name}", lines)


def story(witness: Witness, runner: Runner | None = None) -> dict[str, Any]:
    """For the plain selector that the witness names, or for `runner` in its place."""
    case, stream = witness.case, witness.case.stream
    if case.kind == "unique-triple":
        triples = [triple for triple in combinations(stream, 3) if is_independent(triple)]
        lines = [f"the intervals {listed(sorted(triple))} are independent" for triple in triples]
        return _told(stream, triples[-1] if triples else (), "in one independent set of size 3", lines)
    try:
        if witness.finding.what == NO_ANSWER:
            return _told(stream, (), "selected", [])
        if runner is None and case.subject.rules is not None:
            return _of_recursion(case)
        run = (runner or case.subject).run
        chosen = run(stream).selection
        lines = [f"it selected {listed(chosen)}; one optimum is {listed(optimal(stream))}"]
        for k in range(len(stream)) if case.kind == "monotonicity" else ():
            if len(better := run(stream[:k] + stream[k + 1 :]).selection) > len(chosen):
                lines.append(f"without arrival {k + 1} it selected {listed(better)}")
    except SelectorError as error:
        chosen, lines = (), [f"run once more, {error}"]
    return _told(stream, chosen, "selected", lines)
