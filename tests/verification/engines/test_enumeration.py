import random
from dataclasses import replace
from fractions import Fraction as F

import pytest

from tests.verification.mistakes import FAULTS, never_feeding, with_result
from tests.verification.source_edits import edited
from uisel.paper import AL, Paper
from verification.core import caches
from verification.core.evidence import UndecidedError, Unsupported
from verification.core.faults import Fault, planted
from verification.core.property import NOTHING, Case, examine
from verification.core.runner import Answer, Runner
from verification.core.spec import SelectorSpec
from verification.engines.enumeration.order_masks import Lanes, size_levels
from verification.engines.enumeration.routes import REFERENCE
from verification.engines.enumeration.shards import Ask, Job, Target
from verification.engines.enumeration.sweep import start_sweeps
from verification.engines.shared_work import Resources
from verification.properties.monotonicity import MONOTONICITY
from verification.properties.size import DOMINANCE, RATIO_IN_ONE_ORDER, SMALL_OPTIMUM, OtherMethod, Ratio
from verification.properties.validity import VALIDITY
from verification.runners.in_process import InProcess
from verification.streams.regions import all_streams, rank_table, region_count, stream_of
from verification.suites.algorithm1.evaluator import ROUTE
from verification.suites.algorithm1.size_evaluator import RecursiveSizes
from verification.suites.catalogue import shortcuts
from verification.suites.chains.properties import PROMISE

SPECS = [
    *(SelectorSpec(method, 4) for method in ("literal", "paper", "repaired", "exact")),
    *(SelectorSpec.of("chains", 4, depth=k) for k in (1, 3)),
]
ASKS = (Ask(VALIDITY), Ask(MONOTONICITY))


def sweep(spec, n, samples=0, route=None, asks=ASKS, beside=()):
    targets = tuple(Target(one, route or shortcuts(one).routes()[0], asks * (one is spec)) for one in (spec, *beside))
    job = Job(targets, spec.delta, n, samples)
    if isinstance(found := start_sweeps([job], Resources())()[job], BaseException):
        raise found
    return found[0]


def region(stream):
    parts = sorted({0, *(x % 1 for x in stream)})
    return tuple((x // 1, parts.index(x % 1)) for x in stream)


def test_the_formula_has_its_known_values():
    assert [region_count(5, n) for n in range(1, 8)] == [8, 96, 1664, 38400, 1107968, 38363136, 1549697024]


def test_the_listed_regions_are_distinct_and_hold_any_real_stream():
    listed, seeded = [region(stream) for stream in all_streams(4, 4)], random.Random(0)
    assert len(set(listed)) == len(listed) == region_count(4, 4)
    assert {region([F(seeded.randrange(21), 7) for _ in range(4)]) for _ in range(3000)} <= set(listed)


@pytest.mark.parametrize("subject", SPECS, ids=str)
def test_every_lane_chooses_the_intervals_that_the_reference_selector_does(subject):
    tally = sweep(subject, 3, samples=None)
    assert (tally.compared, tally.failures["drift"]) == (region_count(4, 3), 0)


@pytest.mark.parametrize(
    "subject", [SelectorSpec("paper", 6), SelectorSpec("repaired", 6), SelectorSpec.of("chains", 6, depth=2)], ids=str
)
def test_long_streams_agree_too_even_with_tiny_caches(subject):
    seeded = random.Random(1)
    lanes = Lanes(rank_table(7)[seeded.sample(range(94586), 3)])
    fast, plain = (route.evaluator(subject, lanes, 200_000) for route in (shortcuts(subject).routes()[0], REFERENCE))
    for cells in (tuple(seeded.choices(range(5), k=7)) for _ in range(5)):
        ours, theirs = (
            {
                (k, stream_of(cells, lanes.ranks[k])[j])
                for out, mask in e.outputs(cells).items()
                for k in range(3)
                if mask >> k & 1
                for j in out
            }
            for e in (fast, plain)
        )
        assert ours == theirs


@pytest.mark.parametrize(
    ("method", "fault", "kind", "given"),
    [
        ("repaired", FAULTS["touching-is-independent"], VALIDITY, NOTHING),
        ("repaired", FAULTS["domain-closed-on-the-right"], VALIDITY, NOTHING),
        ("repaired", FAULTS["slot-never-moves"], MONOTONICITY, NOTHING),
        ("repaired", never_feeding(AL), SMALL_OPTIMUM, NOTHING),
        ("repaired", never_feeding(AL), RATIO_IN_ONE_ORDER, Ratio(F(2, 3))),
        ("literal", with_result(Paper.step, lambda fed: fed), DOMINANCE, OtherMethod("repaired")),
        ("chains", FAULTS["chain-slot-keeps-the-last"], PROMISE, NOTHING),
    ],
)
def test_the_masks_count_exactly_the_regions_that_the_simple_verifier_rejects(method, fault, kind, given):
    spec = SelectorSpec(method, 3)
    beside = [given.at(3)] if isinstance(given, OtherMethod) else []
    with planted(fault):
        tally = sweep(spec, 3 + (method == "chains"), asks=(Ask(kind, given),), beside=beside)
        streams = all_streams(3, 3 + (method == "chains"))
        failing = [
            stream for stream in streams if not examine(Case(kind, spec, stream, given), InProcess.of(spec)).holds
        ]
    assert tally.failures[kind.name] == len(failing) > 0
    assert stream_of(*tally.first[kind.name]) in failing


def test_cutting_the_weak_orders_into_blocks_changes_no_count():
    subject = SelectorSpec.of("chains", 4, depth=2)
    whole, blocks = sweep(subject, 5), sweep(subject, 5, route=replace(shortcuts(subject).routes()[0], lanes=400))
    assert (blocks.sizes, blocks.failures) == (whole.sizes, whole.failures)
    assert whole.failures["monotonicity"] > 0


def test_a_count_that_misses_the_formula_is_no_pass():
    with (
        edited(Job.shards, "range(0, self.patterns, step)", "range(1, self.patterns, step)"),
        pytest.raises(UndecidedError, match="formula"),
    ):
        sweep(SelectorSpec("repaired", 3), 2)


def test_a_bounded_cache_forgets_what_was_not_used_lately():
    calls = []
    cached = caches.Bounded(lambda k: calls.append(k) or [k], 10_000, 1000)
    for k in [*(key for other in range(1, 30) for key in (0, other)), 1]:
        cached[k]
    assert (calls.count(0), calls.count(1)) == (1, 2)


def test_the_command_counts_regions_by_size(verify):
    result = verify("enumerate", "--method", "paper", "--delta", 5, "--intervals", 4, "--jobs", 1, "--json")
    assert (result.code, result.data["regions"], result.data["violations"]) == (0, 38400, 0)
    assert result.data["sizes"] == {"1": 2496, "2": 26832, "3": 9056, "4": 16}
    assert result.data["compared_with_plain"] > 8 + 96


def test_a_difference_from_the_reference_selector_fails_the_command(verify, monkeypatch):
    # The guard would object to the wrapper that plants the fault, and the reference path would run alone.
    monkeypatch.setattr("verification.api.enumeration.objection_to", lambda spec: None)
    with planted(FAULTS["recursion-skips-a-split"]):
        result = verify("enumerate", "--method", "repaired", "--delta", 4, "--intervals", 3, "--jobs", 1, "--json")
    assert (result.code, result.data["violations"], result.data["differences"] > 0) == (1, 0, True)


@pytest.mark.parametrize("selection", ["[7]", "1 / 0", "sys.exit(0)"])
def test_a_selector_that_invents_or_crashes_is_in_violation(verify, module, selection):
    factory = module(
        f"import sys\nclass make:\n __init__ = push = lambda s, x: None\n selection = lambda s: {selection}"
    )
    assert sweep(SelectorSpec(factory, 3, is_factory=True), 2, route=REFERENCE).failures["validity"] == 24


def test_the_reference_path_says_what_its_regions_are_worth(verify):
    out = verify("enumerate", "--method", "exact", "--delta", 3, "--intervals", 2, "--jobs", 1, "--reference").out
    assert "24 regions covered, 24 run, 0 violations" in out
    assert "just compares endpoints" in out


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["paper", "--delta", 5, "--intervals", 10], "limited to 9 intervals"),
        (["paper", "--delta", 5, "--intervals", 10, "--scheduler", "no address"], "limited to 9 intervals"),
        (["exact", "--delta", 99, "--intervals", 2], "delta 12"),
        (["exact", "--delta", 9, "--intervals", 8, "--reference"], "--days"),
        (["chains", "--delta", 12, "--intervals", 8], "--days"),
    ],
)
def test_a_job_that_is_too_large_is_refused_before_it_starts(verify, args, message):
    result = verify("enumerate", "--jobs", 1, "--method", *args)
    assert (result.code, message in result.err) == (2, True)


@pytest.mark.parametrize("harmful", range(3))
def test_monotonicity_deletes_each_arrival_in_turn(harmful):
    stream = (F(0), F(2), F(4))

    class Spoilt(Runner):
        def run(self, fed):
            return Answer(fed[:1] if stream[harmful] in fed else fed, None)

    assert not examine(Case(MONOTONICITY, SelectorSpec("exact"), stream, NOTHING), Spoilt()).holds


ONLY_SIZES = (Ask(MONOTONICITY),)
RECURSIONS = [SelectorSpec(method, 4) for method in ("literal", "paper", "repaired")]


@pytest.mark.parametrize("subject", RECURSIONS, ids=str)
def test_on_sizes_alone_every_lane_has_the_size_that_the_reference_selector_has(subject):
    tally = sweep(subject, 3, samples=None, asks=ONLY_SIZES)
    assert (tally.compared, tally.failures["drift"]) == (region_count(4, 3), 0)


@pytest.mark.parametrize("method", ["literal", "paper", "repaired"])
@pytest.mark.parametrize("budget", [200_000, 1 << 28])
def test_sizes_alone_agree_with_the_outputs_on_long_streams(method, budget):
    subject, seeded = SelectorSpec(method, 7), random.Random(2)
    lanes = Lanes(rank_table(7)[seeded.sample(range(94586), 500)])
    route = shortcuts(subject).routes()[0]
    sizes, outputs = route.of_sizes(subject, lanes, budget), route.evaluator(subject, lanes, 1 << 28)
    for cells in [(0, 1, 2, 3, 4, 5, 2), (3, 0, 5, 1, 4, 2, 3), tuple(seeded.choices(range(6), k=7))]:
        assert size_levels(sizes.outputs(cells), 7) == size_levels(outputs.outputs(cells), 7)


def test_sizes_alone_count_the_same_failures_of_monotonicity():
    with planted(FAULTS["slot-never-moves"]):
        alone, named = (sweep(SelectorSpec("repaired", 4), 4, asks=asks) for asks in (ONLY_SIZES, ASKS))
    assert alone.failures["monotonicity"] == named.failures["monotonicity"] > 0
    assert (alone.sizes, alone.first["monotonicity"]) == (named.sizes, named.first["monotonicity"])


@pytest.mark.parametrize("mistake", ["return sure, []", "return sure + len(larger), []"], ids=["too few", "too many"])
def test_a_mistake_in_the_sizes_is_seen_as_drift_and_touches_no_run_that_names_intervals(mistake):
    subject = SelectorSpec("paper", 4)
    with edited(RecursiveSizes._run_node, "return sure, larger", mistake):
        alone, named = (sweep(subject, 2, samples=None, asks=asks) for asks in (ONLY_SIZES, ASKS))
    assert (alone.failures["drift"] > 0, named.failures["drift"]) == (True, 0)


@pytest.mark.parametrize("asks", [ONLY_SIZES, ASKS], ids=["sizes", "outputs"])
def test_rules_that_pass_over_a_largest_candidate_are_refused(asks):
    picky = Fault("picky", Paper.beats, "", "", lambda real, rules, size, best: size > best and size != 2)
    with planted(picky), pytest.raises(Unsupported, match="largest"):
        sweep(SelectorSpec("paper", 4), 2, route=ROUTE, asks=asks)
