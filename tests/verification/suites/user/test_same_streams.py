"""`gate` and `audit` send the same families, so the audit refutes every wrong answer that the gate finds."""

import os
import random
import runpy
from dataclasses import replace
from decimal import Context
from fractions import Fraction as F
from itertools import groupby
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import uisel
from uisel.chains import Chains
from uisel.exact import Exact
from uisel.intervals import cell, largest_independent
from verification.core.profiles import GATE, QUICK
from verification.core.spec import EXTERNAL, SelectorSpec
from verification.report.check_suite import check_suite
from verification.report.options import RunOptions
from verification.runners.call_counts import STREAM_CALLS, measure_workload
from verification.runners.child_process import ChildProcess, Restartable
from verification.runners.in_process import InProcess
from verification.streams.families import shortest_first
from verification.suites.user.audit import examination
from verification.suites.user.gate import Gate, GateSuite
from verification.suites.user.questions import IS_REPEATABLE
from verification.suites.user.selector_cost import survey
from verification.testing import assert_selector

STORED = Path(__file__).parents[2] / "format-1-8a81b64/broken.py"
SMALL = Gate(intervals=2, span=2, samples=2, longest=160)


class Sound:
    def __init__(self, delta):
        self.chains, self.seen, self.cells = Chains(), [], set()

    def push(self, x):
        self.seen.append(x)
        self.cells.add(x // 1)
        if self.takes(x):
            self.chains.push(x)

    def takes(self, x):
        return True

    def selection(self):
        return self.chains.selection()


def answering(change):
    return type("Changed", (Sound,), {"selection": lambda self: change(self, self.chains.selection())})


def taking(test):
    return type("Deaf", (Sound,), {"takes": test})


class Stale(Sound):
    """From 40 occupied cells on, it keeps its answer until it meets a new cell."""

    kept_at = None

    def selection(self):
        if len(self.cells) < 40 or self.kept_at != len(self.cells):
            self.kept_at, self.kept = len(self.cells), super().selection()
        return self.kept


def runner(make):
    return InProcess(SelectorSpec(EXTERNAL), make)


def gate_fault(make, gate):
    report = check_suite(GateSuite(gate, runner(make)), RunOptions(profile=GATE, kind="gate", selector="it"))
    return report.by_id[report.cause.claim] if report.cause else None


@pytest.fixture(scope="module")
def audited():
    """What the audit asks of a fast selector."""
    return examination(survey(SelectorSpec(f"{STORED}:chains", is_factory=True)), QUICK)


def refuted_by(audited, make, reach):
    transcript = replace(audited, reach=replace(reach, only_doubles=False)).carry_out(runner(make))
    faults = [*transcript.refutations.values(), *filter(None, [transcript.ended_by])]
    return {fault.witness.case.prop.name for fault in faults}


def test_each_case_of_the_gate_is_one_of_the_audit(audited):
    def cases(examined):
        askers = {}
        for question in examined.questions:
            for family in question.families if question.prop.on_means is None else ():
                askers.setdefault(family, []).append(question.prop.name)
        sent = {}
        for delivery in shortest_first(askers, examined.reach):
            sent.setdefault(delivery.stream, set()).update(*(askers[family] for family in delivery.families))
        return sent

    (gated,) = GateSuite(Gate(monotone=True), runner(Sound))().claims[0].checks[0].needs(GATE)
    by_audit = cases(audited)
    assert all(asked <= by_audit[stream] for stream, asked in cases(gated).items())
    assert (audited.reach.longest, audited.reach.widest) == (20_000, 20_000)


WRONG = {
    "twice near 2^50": (answering(lambda self, chosen: chosen + [x for x in chosen if x >= 2**50]), "validity"),
    "single precision": (answering(lambda self, chosen: [F(round(x * 2**24), 2**24) for x in chosen]), "validity"),
    "all of a long stream": (answering(lambda self, chosen: self.seen if len(self.seen) > 40 else chosen), "validity"),
    "nothing negative": (answering(lambda self, chosen: [x for x in chosen if x >= 0]), "not-empty"),
    "nothing distant": (answering(lambda self, chosen: [x for x in chosen if x < 2**31]), "not-empty"),
    "stale": (Stale, "undisturbed"),
    "Touching": ("Touching", "validity"),
    "Empty": ("Empty", "not-empty"),
    "Crashing": ("Crashing", "validity"),
    "Tossing": ("Tossing", "repeatable"),
    "Tiring": ("Tiring", "repeatable"),
    "Forgetful": ("Forgetful", "undisturbed"),
}


@pytest.mark.parametrize("name", WRONG)
def test_the_audit_refutes_what_the_gate_does(audited, monkeypatch, name):
    monkeypatch.setattr("verification.engines.isolation.SHRINK_SECONDS", 0)
    make, kind = WRONG[name]

    def fresh():
        return runpy.run_path(STORED)[make] if isinstance(make, str) else make

    assert gate_fault(fresh(), SMALL).counterexample is not None
    assert kind in refuted_by(audited, fresh(), SMALL.reach())


@pytest.mark.parametrize(
    ("make", "length", "kind"),
    [
        (taking(lambda self, x: len(self.cells) <= 32), 33, "share"),
        (taking(lambda self, x: len(self.seen) != 129), 129, "small-optimum"),
    ],
    ids=["a page of cells", "a full buffer"],
)
def test_both_see_arrivals_that_are_lost_past_a_size(audited, make, length, kind):
    claim = gate_fault(make, replace(SMALL, like="chains"))
    assert (claim.id, len(claim.counterexample.witness.stream)) == ("like", length)
    assert kind in refuted_by(audited, make, SMALL.reach())


@pytest.mark.parametrize("delta", [None, 3])
def test_the_gates_defaults_see_one_lost_arrival_after_16384(monkeypatch, delta):
    monkeypatch.setattr("verification.engines.isolation.SHRINK_SECONDS", 0)
    with pytest.raises(AssertionError, match="FAILED like"):
        assert_selector(taking(lambda self, x: len(self.seen) != 16_385), delta, like="chains", intervals=1, span=1)


class ThinsACrowdedCell(Exact):
    def output(self):
        rows = [list(row) for _, row in groupby(sorted(set(self.seen)), key=cell)]
        return largest_independent(x for row in rows for x in (row if len(row) <= 2048 else row[:9] + row[-9:]))


class CountsARunInOneByte(Exact):
    def output(self):
        chosen = super().output()
        is_one_run = len(chosen) > 256 and cell(chosen[-1]) - cell(chosen[0]) == len(chosen) - 1
        return chosen[:256] if is_one_run and self.seen == sorted(self.seen) else chosen


@pytest.mark.parametrize("broken", [ThinsACrowdedCell, CountsARunInOneByte])
def test_the_gate_sends_a_cell_of_thousands_and_a_long_packing_in_order(monkeypatch, broken):
    monkeypatch.setattr("verification.engines.isolation.SHRINK_SECONDS", 0)
    with pytest.raises(AssertionError, match="FAILED like"):
        assert_selector(lambda delta: broken(), None, like="exact", intervals=1, span=1)


def test_only_the_audit_sends_thirds(audited):
    class Decimals(Sound):
        def push(self, x):
            super().push(F(Context(prec=2000).divide(x.numerator, x.denominator)))

    assert gate_fault(Decimals, SMALL) is None
    assert "validity" in refuted_by(audited, Decimals, SMALL.reach())


def test_a_coin_is_the_cause_whichever_claim_it_breaks_first():
    for seed in range(8):
        coin = random.Random(seed)
        make = answering(lambda self, chosen, coin=coin: chosen[: coin.choice((0, 9))])
        claim = gate_fault(make, SMALL)
        assert (claim.id, "not deterministic" in claim.evidence[0].details[0]) == ("repeatable", True)


def test_the_audit_asks_again_in_a_new_process(audited, module, monkeypatch, tmp_path):
    monkeypatch.setattr("verification.engines.isolation.SHRINK_SECONDS", 0)
    monkeypatch.syspath_prepend(tmp_path)
    factory = module(f"""
        import os
        from uisel.exact import Exact
        class make(Exact):
            def __init__(self, delta): super().__init__()
            def selection(self): return super().selection()[: 1 if os.getpid() == {os.getpid()} else None]
    """)
    here = InProcess.of(SelectorSpec(factory, is_factory=True))
    only_this = replace(audited, reach=SMALL.reach(), questions=(IS_REPEATABLE,))
    assert only_this.carry_out(here).ended_by is None
    assert only_this.carry_out(Restartable(here, ChildProcess(None, factory, None, 60))).ended_by.is_non_determinism


def test_an_audit_decides_nothing_else_of_a_selector_that_varies_on_longer_streams(verify, tiny, entries, module):
    factory = module("""
        from random import random
        from uisel.exact import Exact
        class make(Exact):
            def __init__(self, delta): super().__init__()
            def selection(self): return super().selection()[: 1 if len(self.seen) > 6 and random() < 0.5 else None]
    """)
    result = verify("audit", "--factory", factory, "--delta", 4, "--jobs", 1)
    assert result.code == 1, result.err
    verdicts = {name: claim["verdict"] for name, claim in entries("audit-report").items()}
    assert (result.code, verdicts.pop("repeatable"), set(verdicts.values())) == (1, "refuted", {"undecided"})
    assert result.out.startswith("FAILED repeatable: the selection of a later run")
    assert "not deterministic" in result.out


def test_a_slow_selector_gets_less_by_its_count_of_calls():
    greedy = runpy.run_path(STORED)["Greedy"]
    limits = measure_workload(runner(greedy), None).limits(STREAM_CALLS)
    assert limits.longest >= 20_000 and 500 < limits.widest < 3000
    assert ChildProcess(None, f"{STORED}:Greedy", None, 60).counted_limits(None) == limits
    assert Gate().reach(limits).widest == limits.widest


@settings(max_examples=2, deadline=None, database=None)
@given(st.integers(1, 4))
def test_the_assertion_works_inside_a_test_of_hypothesis(depth):
    options = {"like": "chains", "depth": depth, "intervals": 1, "longest": 8}
    assert_selector(lambda delta: uisel.selector("chains", depth=depth), 3, **options)
