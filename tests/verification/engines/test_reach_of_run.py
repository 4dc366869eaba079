"""Bugs that show only past some size or option, and checks that skip cases."""

from collections import Counter
from fractions import Fraction
from itertools import groupby, islice

import pytest

from uisel import layout_windows
from uisel.anchors import Anchors
from uisel.base import Selector
from uisel.chains import Chains
from uisel.endpoints import exact
from uisel.exact import Exact
from uisel.intervals import cell, closed, largest_independent, take_if_clear
from uisel.layout import LayoutWindow
from uisel.slot_table import SlotTable, Staircase
from uisel.tree import Window
from uisel.windows import Windows
from verification.core.runner import SelectorError
from verification.engines import expectation
from verification.runners.pace import Pace
from verification.runners.process import Process


def loses_arrival_257(patch):
    push = Selector.push

    def counted(self, left):
        self.arrivals = getattr(self, "arrivals", 0) + 1
        if self.arrivals != 257:
            push(self, left)

    patch(Selector, "push", counted)


def rounds_denominators(patch):
    selection = Selector.selection
    patch(Selector, "selection", lambda self: [x.limit_denominator(10**400) for x in selection(self)])


def has_cells_of_128_bits(patch):
    step = Chains.step
    patch(Chains, "step", lambda self, c, j, x: step(self, (c + 2**127) % 2**128 - 2**127, j, x))


def repeats_an_old_answer(patch):
    output = Chains.output

    def cached(self):
        slots = len(self.forward)
        if slots < 250 or getattr(self, "slots", None) != slots:
            self.slots, self.kept = slots, output(self)
        return self.kept

    patch(Chains, "output", cached)


def caps_the_depth(patch):
    init = Chains.__init__
    patch(Chains, "__init__", lambda self, depth, clear: init(self, min(depth, 63), clear))


def caps_the_anchors(patch):
    init = Anchors.__init__
    patch(Anchors, "__init__", lambda self, depth, anchors, clear: init(self, depth, min(anchors, 63), clear))


def closes_wide_windows(patch):
    init = Windows.__init__
    patch(
        Windows, "__init__", lambda self, rules, delta: init(self, rules if delta < 9 else type(rules)(closed), delta)
    )


def keeps_only_its_answer_now_and_then(patch):
    add = Exact.add

    def tidying(self, x):
        add(self, x)
        if len(self.seen) % 200 == 0:
            ends = {min(self.seen), max(self.seen), *self.output()}
            self.seen = [y if y in ends else min(ends) for y in self.seen]

    patch(Exact, "add", tidying)


def takes_a_start_only_so_often(patch):
    push = Selector.push

    def counted(self, left):
        self.times = getattr(self, "times", None) or Counter()
        self.times[left] += 1
        if self.times[left] <= 200:
            push(self, left)

    patch(Selector, "push", counted)


def skips_the_midst_of_a_cell_late(patch):
    push = Selector.push

    def hurried(self, left):
        self.seen = getattr(self, "seen", [])
        x = exact(left)
        rivals = [y for y in set(self.seen) if y // 1 == x // 1] if len(self.seen) > 250 else []
        self.seen.append(x)
        if not (rivals and min(rivals) < x < max(rivals)):
            push(self, left)

    patch(Selector, "push", hurried)


def sorts_a_large_table_roughly(patch):
    output = Exact.output

    def rough(self):
        if len(self.seen) < 250 or max(map(abs, self.seen)) > 2**40:
            return output(self)
        return largest_independent({float(x): x for x in reversed(self.seen)}.values(), self.clear)

    patch(Exact, "output", rough)


def keeps_its_answer_until_a_new_cell(patch):
    output = LayoutWindow.output

    def cached(self):
        cells = {x // 1 for x in self.held()}
        is_one_long_run = len(cells) > 60 and max(cells) - min(cells) < len(cells)
        if not is_one_long_run or getattr(self, "cells", None) != cells:
            self.cells, self.kept = cells, output(self)
        return self.kept

    patch(LayoutWindow, "output", cached)


def follows_no_chain_past_200(patch):
    init = SlotTable.__init__
    patch(SlotTable, "__init__", lambda self, clear, cap: init(self, clear, min(cap, 200)))


def answers_again_while_it_stores_as_many(patch):
    selection = Selector.selection

    def cached(self):
        if getattr(self, "size", None) != self.stored or self.size < 200:
            self.size, self.kept = self.stored, selection(self)
        return self.kept

    patch(Selector, "selection", cached)


def forgets_what_a_long_answer_passed_over(patch):
    output = Exact.output

    def forgetful(self):
        chosen = output(self)
        if len(self.seen) > 600:
            self.seen = [*chosen, *chosen[:1] * (len(self.seen) - len(chosen))]
        return chosen

    patch(Exact, "output", forgetful)


@pytest.mark.parametrize(
    ("method", "plant", "bounds"),
    [
        ("chains", answers_again_while_it_stores_as_many, {}),
        ("exact", forgets_what_a_long_answer_passed_over, {"arrivals": 4000}),
        ("exact", keeps_only_its_answer_now_and_then, {}),
        ("chains", takes_a_start_only_so_often, {}),
        ("repaired", skips_the_midst_of_a_cell_late, {"rounds": 2, "recursion_delta": 2, "arrivals": 1200}),
        ("exact", sorts_a_large_table_roughly, {"arrivals": 1200}),
        ("layout", keeps_its_answer_until_a_new_cell, {}),
        ("layout", follows_no_chain_past_200, {"arrivals": 1000}),
    ],
)
def test_conformance_refutes_a_corner_that_is_cut_past_a_size(checked, suite, monkeypatch, method, plant, bounds):
    monkeypatch.setattr("verification.engines.conformance.shrink", lambda witness, examine: witness)
    plant(monkeypatch.setattr)
    (evidence,) = checked(suite.by_id[f"{method}-conformance"].checks[0], **bounds)
    assert evidence.outcome == "refuted"


def test_half_open_layouts_are_checked_past_the_model(checked, suite, monkeypatch):
    init = SlotTable.__init__
    monkeypatch.setattr(SlotTable, "__init__", lambda self, clear, cap: init(self, closed if cap > 11 else clear, cap))
    for method in ("layout", "layout-windows"):
        evidence = checked(*suite.by_id[f"{method}-conformance"].checks[1:])
        assert [row.witness.case.prop.name for row in evidence if row.witness] == ["drawn-apart"]


def test_a_long_cluster_needs_every_window(checked, suite, monkeypatch):
    starts = layout_windows.starts_to_solve

    def sparingly(cluster, delta):
        return starts(cluster, delta)[:: 3 if len(cluster) > 100 else 1]

    monkeypatch.setattr(layout_windows, "starts_to_solve", sparingly)
    (evidence,) = checked(suite.by_id["layout-windows-conformance"].checks[-1], arrivals=2000, rounds=2)
    assert evidence.outcome == "refuted"


@pytest.mark.parametrize(
    ("method", "plant"),
    [
        ("paper", loses_arrival_257),
        ("layout", loses_arrival_257),
        ("marks", rounds_denominators),
        ("chains", has_cells_of_128_bits),
        ("chains", repeats_an_old_answer),
        ("chains", caps_the_depth),
        ("anchors", caps_the_anchors),
        ("repaired-windows", closes_wide_windows),
    ],
)
def test_conformance_refutes_a_bug_past_a_threshold(checked, suite, monkeypatch, method, plant):
    plant(monkeypatch.setattr)
    (evidence,) = checked(suite.by_id[f"{method}-conformance"].checks[0])
    assert evidence.outcome == "refuted"


def test_conformance_tells_its_sizes(checked, suite):
    (evidence,) = checked(suite.by_id["exact-conformance"].checks[0], arrivals=2000)
    assert (evidence.outcome, evidence.longest, evidence.widest) == ("sampled", 2008, 2000)


@pytest.mark.parametrize(
    "skipping", [lambda sets: islice(sets, 2), lambda sets: sets[:1] * len(sets)], ids=["fewer", "repeated"]
)
def test_a_check_that_skips_independent_sets_is_an_error(checked, suite, monkeypatch, skipping):
    sets = expectation.independent_sets
    monkeypatch.setattr(expectation, "independent_sets", lambda delta, size: skipping(list(sets(delta, size))))
    assert "error" in [evidence.outcome for evidence in checked(*suite.by_id["repaired-lemma-6"].checks)]


def test_a_program_gets_time_by_its_pace_on_streams_nearly_as_long():
    pace = Pace()
    pace.note(40, 1)
    assert pace.patience(20_000) == float("inf")
    pace.note(2500, 0.5)
    assert pace.patience(20_000) == 128


def test_a_hang_late_in_a_long_stream_is_reported_without_the_whole_allowance():
    process = Process(["sleep", "99"], 0.1)
    with pytest.raises(SelectorError, match="its pace on shorter streams"):
        process.ask(b"x", arrivals=20_000, patience=0.1)
    process.close()


def thins_crowded_cells_now_and_then(patch):
    add = Exact.add

    def thinning(self, x):
        add(self, x)
        if len(self.seen) % 1500 == 0:
            rows = [list(row) for _, row in groupby(sorted(set(self.seen)), key=cell)]
            outer = {y for row in rows for y in row[:8] + row[-8:]}
            self.seen = [y if y in outer else min(outer) for y in self.seen]

    patch(Exact, "add", thinning)


def sorts_long_lists_roughly(patch):
    output = Exact.output

    def rough(self):
        if len(self.seen) <= 2300:
            return output(self)
        chosen = []
        for x in sorted(self.seen, key=lambda x: x * 2**64 // 1):
            take_if_clear(chosen, x, self.clear)
        return chosen

    patch(Exact, "output", rough)


def drops_the_sign_of_fine_fractions(patch):
    push = Selector.push

    def unsigned(self, left):
        is_fine = isinstance(left, Fraction) and left.denominator > 2**200 and -4 < left < 0
        push(self, -left if is_fine else left)

    patch(Selector, "push", unsigned)


def answers_again_unless_a_top_slot_moved(patch):
    output = Window.output

    def cached(self):
        slots = [(s.L, s.R) for s in self.root.splits]
        if self.delta < 6 or getattr(self, "slots", None) != slots:
            self.slots, self.kept = slots, output(self)
        return self.kept

    patch(Window, "output", cached)


def solves_a_cluster_in_pieces(patch):
    clusters = SlotTable.clusters

    def pieces(self):
        return [whole[k : k + 701] for whole in clusters(self) for k in range(0, len(whole), 701)]

    patch(SlotTable, "clusters", pieces)


def keeps_short_staircases(patch):
    offer = Staircase.offer

    def short(self, x, level):
        offer(self, x, level)
        self.points, self.levels = self.points[-20:], self.levels[-20:]

    patch(Staircase, "offer", short)


@pytest.mark.parametrize(
    ("method", "plant", "check", "bounds"),
    [
        ("exact", thins_crowded_cells_now_and_then, 0, {"arrivals": 2000}),
        ("exact", sorts_long_lists_roughly, 0, {"arrivals": 2500, "rounds": 2}),
        ("chains", drops_the_sign_of_fine_fractions, 0, {}),
        ("paper", answers_again_unless_a_top_slot_moved, 0, {"rounds": 2, "recursion_delta": 6}),
        ("layout-windows", solves_a_cluster_in_pieces, 0, {"arrivals": 1000, "rounds": 2}),
        ("layout", keeps_short_staircases, -1, {}),
    ],
)
def test_conformance_refutes_a_bug_that_needs_two_things_at_once(
    checked, suite, monkeypatch, method, plant, check, bounds
):
    monkeypatch.setattr("verification.engines.conformance.shrink", lambda witness, examine: witness)
    plant(monkeypatch.setattr)
    (evidence,) = checked(suite.by_id[f"{method}-conformance"].checks[check], **bounds)
    assert evidence.outcome == "refuted"
