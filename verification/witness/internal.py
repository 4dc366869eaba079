"""Properties of the built-in code that the gate's protocol cannot see. Each takes only a case."""

from __future__ import annotations

from itertools import combinations
from typing import Any

from uisel.endpoints import listed
from uisel.gadget import instance
from uisel.methods import SHIFTING
from uisel.tree import Node
from verification.subject import Subject
from verification.witness.record import Case, Finding, compare
from verification.witness.single import is_independent, optimal


def _fed(case: Case) -> Any:
    selector = case.subject.new()
    for x in case.stream:
        selector.push(x)
    return selector


def interface(case: Case) -> Finding:
    """What users read is the output and the slots, which are what the other checks are about."""
    selector = _fed(case)
    told = f"{listed(selector.selection())}; {selector.stored} stored"
    true = f"{listed(sorted(selector.output()))}; {len(set(selector.held()))} stored"
    return Finding(told == true, "what the selector reports", "=", true, told)


def window_union(case: Case) -> Finding:
    """Each window that holds an interval runs the one-window method on just those, and the best is taken."""
    method, delta = case.subject.method, case.subject.delta
    if method not in SHIFTING or delta is None:
        raise ValueError("the method must be one with shifting windows")
    selector, inner, union = _fed(case), Subject(method.removesuffix("-windows"), delta), []
    for w in sorted({int(x // 1) - k for x in case.stream for k in range(delta - 1)} | selector.active.keys()):
        due = inner.run([x - w for x in case.stream if w <= x and x + 1 < w + delta]).selection
        found = tuple(selector.active[w].output()) if w in selector.active else ()
        if found != due:
            return Finding(False, f"the output of the window at {w}", "=", listed(due), listed(found))
        union += [w + x for x in due]
    what = "the size of the selection, against the optimum of the windows' outputs"
    return compare(what, len(selector.output()), "=", len(optimal(tuple(union))))


def bare_node(case: Case) -> Finding:
    """A recursive instance on [0, Δ), against a top call that has a spare cell on each side."""
    rules, delta = case.subject.rules, case.subject.delta
    if rules is None or delta is None:
        raise ValueError("the method must be a variant of Algorithm 1 on one window")
    node, top = Node(rules, 0, delta), Subject(case.subject.method, delta + 2).run([x + 1 for x in case.stream])
    for x in case.stream:
        node.add(x)
    what = f"the output size of a child on [0, {delta}), against that of a top call"
    return compare(what, len(node.output()), "≥", len(top.selection))


def unique_triple(case: Case) -> Finding:
    """The gadget's wings and the clique interval between them are its only independent set of size 3."""
    bits, index = case.given["bits"], case.given["index"]
    built = instance(bits, index)
    what = f"the independent sets of size 3 at t={len(bits)}, A={index}, X={''.join(map(str, bits))}"
    if list(case.stream) != built:
        raise ValueError("the stream is not the gadget for these bits and this index")
    triples = [s for s in combinations(range(len(built)), 3) if is_independent(tuple(built[k] for k in s))]
    if len(triples) == 1 and triples[0][0] != index:
        return Finding(False, what, "=", "one, around interval A", "one, around another interval")
    return compare(what, len(triples), "=", 1)
