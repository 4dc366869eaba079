import random
from fractions import Fraction as F

import pytest

from uisel import intervals
from uisel.paper import Paper
from uisel.tree import Node
from verification import memo
from verification.engines.enumeration import shards
from verification.engines.enumeration.evaluators import PlainLanes, evaluator
from verification.engines.enumeration.lanes import Lanes, Spot
from verification.engines.enumeration.shards import Job
from verification.engines.enumeration.sweep import Sweeper
from verification.engines.regions import all_streams, rank_table, region_count, stream_of
from verification.engines.workers import InProcess, Pool
from verification.evidence import UndecidedError
from verification.faults.planting import planted
from verification.subject import Subject
from verification.witness.examine import examine
from verification.witness.record import Case

SUBJECTS = [Subject(m, 4) for m in ("literal", "paper", "repaired")] + [Subject("chains", 4, k) for k in (1, 3)]


def sweep(subject, n, samples=0):
    return Sweeper(Pool(InProcess())).run(Job((subject,), subject.delta, n, samples))[0]


def region(stream):
    parts = sorted({0, *(x % 1 for x in stream)})
    return tuple((x // 1, parts.index(x % 1)) for x in stream)


def test_the_formula_has_its_known_values():
    assert [region_count(5, n) for n in range(1, 8)] == [8, 96, 1664, 38400, 1107968, 38363136, 1549697024]


def test_the_listed_regions_are_distinct_and_hold_any_real_stream():
    listed, seeded = [region(stream) for stream in all_streams(4, 4)], random.Random(0)
    assert len(set(listed)) == len(listed) == region_count(4, 4)
    assert {region([F(seeded.randrange(21), 7) for _ in range(4)]) for _ in range(3000)} <= set(listed)


@pytest.mark.parametrize("subject", SUBJECTS, ids=str)
def test_every_lane_chooses_the_intervals_that_the_plain_selector_does(subject):
    tally = sweep(subject, 3, samples=None)
    assert (tally.compared, tally.failures["drift"]) == (region_count(4, 3), 0)


@pytest.mark.parametrize("subject", [Subject("paper", 6), Subject("repaired", 6), Subject("chains", 6, 2)], ids=str)
def test_long_streams_agree_too_even_with_tiny_caches(subject):
    seeded = random.Random(1)
    lanes = Lanes(rank_table(7)[seeded.sample(range(94586), 3)])
    fast, plain = evaluator(subject, lanes, 200_000), PlainLanes(subject, lanes)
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
    ("edit", "check"),
    [
        ((intervals.closed, "x + 1 < y", "x + 1 <= y"), "validity"),
        ((intervals.inside, "x + 1 < b", "x + 1 <= b"), "validity"),
        ((Paper.step, "s.R is None or x < s.R", "s.R is None"), "monotonicity"),
        ((Paper.step, "yield AL", "pass"), "small-optimum"),
    ],
)
def test_the_masks_count_exactly_the_regions_that_the_simple_verifier_rejects(edit, check):
    subject = Subject("repaired", 3)
    with planted(*edit):
        tally = sweep(subject, 3)
        failing = [s for s in all_streams(3, 3) if not examine(Case(check, subject, s)).holds]
    assert tally.failures[check] == len(failing) > 0
    assert stream_of(*tally.first[check]) in failing


def test_cutting_the_weak_orders_into_blocks_changes_no_count(monkeypatch):
    subject = Subject("chains", 4, 2)
    whole = sweep(subject, 5)
    monkeypatch.setattr(shards, "FAST_LANES", 400)
    memo.forget()
    blocks = sweep(subject, 5)
    memo.forget()
    assert (blocks.sizes, blocks.failures) == (whole.sizes, whole.failures)
    assert whole.failures["monotonicity"] > 0


def test_a_count_that_misses_the_formula_is_no_pass():
    with (
        planted(Job.shards, "range(0, self.patterns, step)", "range(1, self.patterns, step)"),
        pytest.raises(UndecidedError, match="formula"),
    ):
        sweep(Subject("repaired", 3), 2)


def test_code_that_does_more_than_compare_is_refused():
    spot = Spot("x", 1, lambda question: True)
    with pytest.raises(TypeError, match="only shifts by an integer"):
        spot + F(1, 2)
    assert (spot - 1 >= 0, spot == spot, spot == 3, spot == "x") == (True, True, False, False)


def test_a_bounded_cache_forgets_what_was_not_used_lately():
    calls = []
    cached = memo.bounded(lambda k: calls.append(k) or [k], 10_000, 1000)
    for k in [*(key for other in range(1, 30) for key in (0, other)), 1]:
        cached(k)
    assert (calls.count(0), calls.count(1)) == (1, 2)


def test_the_command_counts_regions_by_size(verify):
    result = verify("enumerate", "--method", "paper", "--delta", 5, "--intervals", 4, "--jobs", 1, "--json")
    assert (result.code, result.data["regions"], result.data["violations"]) == (0, 38400, 0)
    assert result.data["sizes"] == {"1": 2496, "2": 26832, "3": 9056, "4": 16}
    assert result.data["compared_with_plain"] > 8 + 96


def test_a_difference_from_the_plain_selector_fails_the_command(verify):
    with planted(Node.add, "self.splits", "self.splits[1:]"):
        result = verify("enumerate", "--method", "repaired", "--delta", 4, "--intervals", 3, "--jobs", 1, "--json")
    assert (result.code, result.data["violations"], result.data["differences"] > 0) == (1, 0, True)


def test_a_factory_takes_the_plain_path_to_the_same_counts(verify, module):
    factory = module("import uisel\nmake = lambda delta: uisel.selector('repaired', delta)")
    ours, theirs = (
        verify("enumerate", *who, "--delta", 3, "--intervals", 3, "--jobs", 1, "--json").data
        for who in (["--method", "repaired"], ["--factory", factory])
    )
    assert (theirs["sizes"], theirs["compared_with_plain"]) == (ours["sizes"], 0)


@pytest.mark.parametrize("selection", ["[7]", "1 / 0", "sys.exit(0)"])
def test_a_selector_that_invents_or_crashes_is_in_violation(verify, module, selection):
    factory = module(
        f"import sys\nclass make:\n __init__ = push = lambda s, x: None\n selection = lambda s: {selection}"
    )
    assert sweep(Subject(factory, 3, is_factory=True), 2).failures["validity"] == 24


def test_a_plain_method_says_what_its_regions_are_worth(verify):
    out = verify("enumerate", "--method", "exact", "--delta", 3, "--intervals", 2, "--jobs", 1).out
    assert "24 regions covered, 24 run, 0 violations" in out
    assert "just compares endpoints" in out


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["paper", "--delta", 5, "--intervals", 10], "limited to 9 intervals"),
        (["exact", "--delta", 99, "--intervals", 2], "delta 12"),
        (["exact", "--delta", 9, "--intervals", 8], "--days"),
        (["chains", "--delta", 12, "--intervals", 8], "--days"),
    ],
)
def test_a_job_that_is_too_large_is_refused_before_it_starts(verify, args, message):
    result = verify("enumerate", "--jobs", 1, "--method", *args)
    assert (result.code, message in result.err) == (2, True)
