"""Mistakes that someone who writes these selectors could well make."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from uisel import chains, intervals, windows
from uisel.paper import Paper
from uisel.repaired import Repaired
from uisel.tree import Node


@dataclass(frozen=True)
class Fault:
    """`new` in place of `old` in `function`. `method` is the selector on which it is looked for."""

    name: str
    method: str
    function: Callable[..., Any]
    old: str
    new: str


_CHAINS, _WINDOWS = chains.Chains, windows.Windows

# fmt: off
FAULTS = [
    Fault("touching-is-independent", "paper", intervals.closed, "x + 1 < y", "x + 1 <= y"),
    Fault("domain-open-on-the-left", "paper", intervals.inside, "a <= x", "a < x"),
    Fault("domain-closed-on-the-right", "paper", intervals.inside, "x + 1 < b", "x + 1 <= b"),
    Fault("slot-never-moves", "paper", Paper.step, "s.R is None or x < s.R", "s.R is None"),
    Fault("slot-moves-the-wrong-way", "paper", Paper.step, "x > s.L", "x < s.L"),
    Fault("slot-moves-on-a-tie", "paper", Paper.step, "x < s.R", "x <= s.R"),
    Fault("child-fed-everything", "paper", Paper.step, "if self.right_of_slot(s, x)", "if True"),
    Fault("child-fed-overlaps", "paper", Paper.left_of_slot, "self.clear(x, s.L)", "x < s.L"),
    Fault("child-never-fed", "paper", Paper.step, "yield TL", "pass"),
    Fault("no-padding-on-the-left", "paper", Paper.root, "-1, delta", "0, delta"),
    Fault("no-padding-on-the-right", "paper", Paper.root, "delta + 1", "delta"),
    Fault("first-split-missing", "paper", Paper.split_points, "a + 1", "a + 2"),
    Fault("last-split-missing", "paper", Paper.split_points, "b - 1", "b - 2"),
    Fault("child-as-wide-as-parent", "paper", Paper.children, "TL: (a, i)", "TL: (a, b)"),
    Fault("child-domain-shifted", "paper", Paper.children, "TR: (i, b)", "TR: (i + 1, b)"),
    Fault("candidate-missing", "paper", Paper.candidates, ", out[AL] + _filled(s.L) + out[TR]", ""),
    Fault("candidate-takes-wrong-child", "paper", Paper.candidates, "out[AR]", "out[TR]"),
    Fault("first-candidate-wins", "paper", Paper.beats, "size > best", "size > 0 and best == 0"),
    Fault("recursion-skips-a-split", "paper", Node.add, "self.splits", "self.splits[1:]"),
    Fault("repair-stops-short", "repaired", Repaired.split_points, "return a, b", "return a, b - 1"),
    Fault("repair-starts-too-far-out", "repaired", Repaired.children, "(i + 1, b)", "(i + 2, b)"),
    Fault("repair-narrows-the-window", "repaired", Repaired.root, "0, delta", "1, delta"),
    Fault("window-missing", "paper-windows", windows.window_starts, "c + 2", "c + 3"),
    Fault("window-too-far-left", "paper-windows", windows.window_starts, "c + 2", "c + 1"),
    Fault("window-loop-capped", "paper-windows", _WINDOWS.add, "range(first,", "range(max(first, last - 1),"),
    Fault("window-not-shifted-back", "paper-windows", _WINDOWS.output, "start + x", "x"),
    Fault("floor-rounds-towards-zero", "paper-windows", intervals.cell, "int(x // 1)", "int(x)"),
    Fault("greedy-compares-with-the-first", "chains", intervals.largest_independent, "chosen[-1]", "chosen[0]"),
    Fault("chain-reads-the-wrong-level", "chains", _CHAINS.step, "(c - 1, j - 1)", "(c - 1, j)"),
    Fault("chain-ignores-overlap", "chains", _CHAINS.step, " and self.clear(x, ahead)", ""),
    Fault("chain-slot-keeps-the-last", "chains", chains._lesser, "slot is None or x < slot", "True"),
    Fault("chain-one-level-short", "chains", _CHAINS.add, "range(self.depth)", "range(self.depth - 1)"),
    Fault("chain-depth-capped", "chains", _CHAINS.add, "range(self.depth)", "range(min(self.depth, 3))"),
    Fault("backward-slots-forgotten", "chains", _CHAINS.held, "yield from self.backward.values()", ""),
]
# fmt: on
