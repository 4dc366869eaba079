"""The claims that tie `marks` and `layout`, on one window and on the whole line, to their models."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from random import Random

from verification.core.check import Check
from verification.core.claim import Claim
from verification.core.evidence import Outcome
from verification.core.profiles import Profile
from verification.core.property import NOTHING, Case, Given, Property
from verification.core.spec import SelectorSpec
from verification.engines.commands_claim import commands_claim
from verification.engines.conformance import ENGINE, OwnStream, conformance_claim
from verification.engines.listed_cases import listed_cases
from verification.properties import conformance
from verification.streams import traps
from verification.streams.shapes import Size, crowded, terraced, undercut
from verification.suites.layouts import cases, properties
from verification.suites.layouts.claims import GROUP
from verification.suites.layouts.model import MODELS

_TIED_BY_TESTS = (
    "Tests compare this fast path with the recursion, and no proof covers its code. Of the outputs that the rule "
    "allows, it may return another than marks does."
)
_WIDTHS_OF_TERRACES = (13, 36)
_SHORTER_CLUSTER = 16
_LEVELS = (130, 1030)
_LEVELS_IN_ONE_ROUND = (22, 34)
"""The chains that end in one cell, and the cells of a long chain."""


def _sizes(method: str, arrivals_by_delta: dict[int, int], cells: int, shapes: int) -> list[Size]:
    return [Size(SelectorSpec(method, delta), count, cells, shapes) for delta, count in arrivals_by_delta.items()]


def _examples(method: str) -> list[OwnStream]:
    spec = SelectorSpec(method, cases.EXAMPLE_DELTA)
    return [OwnStream(spec, cases.EXAMPLE), OwnStream(spec, cases.mirrored(cases.EXAMPLE, cases.EXAMPLE_DELTA))]


def _layout_on_regions(profile: Profile) -> cases.Cases:
    prop = conformance.against(MODELS["layout"])
    regions = cases.small_regions(profile)
    asked = [Case(prop, SelectorSpec("layout", delta), stream, conformance.Usage()) for delta, stream in regions]
    return "one stream from each region of up to {longest} intervals, at {settings}", asked


def _on_touching_rows(method: str) -> Check:
    """Half-open input, at widths that are past the model."""

    def listed(profile: Profile) -> cases.Cases:
        asked = []
        for delta in _WIDTHS_OF_TERRACES:
            rows = terraced(delta - 1)
            for stream in (rows, cases.mirrored(rows, delta)):
                asked.append(Case(conformance.AS_IF_DRAWN_APART, SelectorSpec(method, delta), stream, NOTHING))
        return "half-open rows of up to {longest} intervals against closed ones drawn apart, at {settings}", asked

    return listed_cases(listed, Outcome.SAMPLED, ENGINE)


def _one_long_cluster(profile: Profile) -> cases.Cases:
    """No cell is empty, so the sweep carries what it knows from each window to the next."""
    cells = max(1, profile.arrivals // (_SHORTER_CLUSTER if profile.rounds > 1 else _SHORTER_CLUSTER**2))
    seeded = Random("cluster")
    stream = [c + x for c in range(cells) for x in crowded(seeded, 1, 1, 64)]
    seeded.shuffle(stream)
    case = Case(properties.UNITES_ALLOWED_OUTPUTS, SelectorSpec("layout-windows", 6), tuple(stream), NOTHING)
    return "a seeded row of {longest} intervals, one in each cell, at {settings}", [case]


def _many_levels(profile: Profile) -> cases.Cases:
    """Many chains end in one cell; and two long ones run side by side. Each comes both ways."""
    chains, cells = _LEVELS if profile.rounds > 1 else _LEVELS_IN_ONE_ROUND
    asked = []
    for stream in (traps.staircase(chains, 1), undercut(cells, rise=1)):
        spec = SelectorSpec("layout", int(max(stream)) + 2)
        asked += [Case(properties.LARGEST_LAYOUT, spec, way, NOTHING) for way in (stream, traps.mirrored(stream))]
    return "built streams with many and with long chains, of up to {longest} intervals, at {settings}", asked


def _on_long_chains(prop: Property[Given], method: str, cells_by_delta: dict[int, int]) -> Check:
    return listed_cases(partial(cases.on_long_chains, prop, method, cells_by_delta), Outcome.SAMPLED, ENGINE)


def _commands(method: str, small_delta: int, promised_deltas: tuple[int, ...]) -> Claim:
    promised = [SelectorSpec(method, delta) for delta in promised_deltas]
    return commands_claim(GROUP, MODELS[method], SelectorSpec(method, small_delta), promised=promised)


_MARKS = conformance_claim(
    GROUP,
    MODELS["marks"],
    SelectorSpec("marks", 3),
    [*_sizes("marks", {4: 12, 5: 6}, cells=5, shapes=2), *_sizes("marks", {6: 7}, cells=3, shapes=1)],
    touching=SelectorSpec("marks", 4),
    own=_examples("marks"),
    in_lean=True,
)

_MARKS_WINDOWS = conformance_claim(
    GROUP,
    MODELS["marks-windows"],
    SelectorSpec("marks-windows", 2),
    _sizes("marks-windows", {3: 12, 4: 8, 6: 2}, cells=3, shapes=1),
    spare_delta=-2,
    in_lean=True,
)

_LAYOUT = conformance_claim(
    GROUP,
    MODELS["layout"],
    SelectorSpec("layout", 3),
    _sizes("layout", {2: 20, 4: 20, 6: 12, 8: 10}, cells=7, shapes=2),
    touching=SelectorSpec("layout", 4),
    own=_examples("layout"),
    more=[
        listed_cases(_layout_on_regions, Outcome.SAMPLED),
        _on_long_chains(properties.LARGEST_LAYOUT, "layout", {8: 7, 13: 12, 40: 39}),
        _on_touching_rows("layout"),
        listed_cases(_many_levels, Outcome.SAMPLED, ENGINE),
    ],
)

_LAYOUT_WINDOWS = conformance_claim(
    GROUP,
    MODELS["layout-windows"],
    SelectorSpec("layout-windows", 2),
    _sizes("layout-windows", {3: 20, 4: 16, 6: 8}, cells=8, shapes=1),
    own=_examples("layout-windows")[:1],
    more=[
        _on_long_chains(properties.UNITES_ALLOWED_OUTPUTS, "layout-windows", {4: 6, 6: 4}),
        _on_long_chains(properties.UNION_KEEPS_BLOCKS, "layout-windows", {6: 12, 5000: 20}),
        _on_touching_rows("layout-windows"),
        listed_cases(_one_long_cluster, Outcome.SAMPLED, ENGINE),
    ],
)

CLAIMS = [
    _MARKS,
    _commands("marks", 3, (6,)),
    _MARKS_WINDOWS,
    _commands("marks-windows", 2, (5,)),
    replace(
        _LAYOUT,
        statement="As users run it, layout returns a largest pick of Algorithm 1 with every mark, and stores the "
        "slots and nothing else.",
        remark=_TIED_BY_TESTS,
    ),
    _commands("layout", 3, (5000,)),
    replace(
        _LAYOUT_WINDOWS,
        statement="As users run it, layout-windows returns what shifting windows may return with our rule for ties, "
        "and stores the slots and nothing else.",
        remark=_TIED_BY_TESTS,
    ),
    _commands("layout-windows", 2, (5000,)),
]
