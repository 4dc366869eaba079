"""The gadget's wings and the clique interval between them are its only independent set of size 3."""

from __future__ import annotations

from itertools import combinations

from uisel.endpoints import listed
from uisel.gadget import instance
from verification.core.geometry import is_independent
from verification.core.spec import Runner
from verification.core.witness import Case, Finding, Property, Story, compare

_SCHEMA = {
    "properties": {
        "bits": {"type": "array", "minItems": 1, "maxItems": 64, "items": {"enum": [0, 1]}},
        "index": {"type": "integer", "minimum": 0},
    },
    "required": ["bits", "index"],
}


def _verify(case: Case, runner: Runner) -> Finding:
    bits, index = case.given["bits"], case.given["index"]
    built = instance(bits, index)
    what = f"the independent sets of size 3 at t={len(bits)}, A={index}, X={''.join(map(str, bits))}"
    if list(case.stream) != built:
        raise ValueError("the stream is not the gadget for these bits and this index")
    triples = [s for s in combinations(range(len(built)), 3) if is_independent(tuple(built[k] for k in s))]
    if len(triples) == 1 and triples[0][0] != index:
        return Finding(False, what, "=", "one, around interval A", "one, around another interval")
    return compare(what, len(triples), "=", 1)


def _story(case: Case, runner: Runner) -> Story:
    triples = [triple for triple in combinations(case.stream, 3) if is_independent(triple)]
    lines = [f"the intervals {listed(sorted(triple))} are independent" for triple in triples]
    caption, setting = "in one independent set of size 3", f"the gadget {listed(case.stream)}"
    return Story(case.stream, triples[-1] if triples else (), caption, lines, setting, in_order=False)


PROPERTY = Property("unique-triple", _verify, _story, schema=_SCHEMA, looks_inside=True)
