"""Exact counts: the size of the recursion, and the blocks of the chains selector."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import permutations, product
from math import factorial, floor
from unittest import mock

from uisel.chains import MAX_DEPTH, Chains
from uisel.endpoints import decimal_text, ratio_text, rounded_down
from uisel.guarantee import rho
from uisel.paper import Paper
from uisel.tree import splits
from uisel.windows import Windows
from verification.blocks import is_block, kept, mean_kept
from verification.checks.base import Facts
from verification.engines.sampling import long_streams
from verification.profiles import Profile
from verification.witness.single import optimal

_WIDEST = 64
_LONGEST_RUN = 7
_LONGEST_BLOCK = 8
_RENEWED_RUN = 100
_DEPTHS = range(1, 6)


def recursion_size(rules: Paper, profile: Profile) -> Facts:
    """The tree in which every child exists from the start, counted from the rules' own domains."""

    @cache
    def count(width: int) -> tuple[int, int]:
        at = splits(rules, 0, width)
        below = [count(b - a) for s in at for a, b in rules.children(s.a, s.i, s.b).values() if a < b]
        return 1 + sum(nodes for nodes, _ in below), 2 * len(at) + sum(slots for _, slots in below)

    rows = [(k, *count(k)) for k in range(1, _WIDEST + 1)]
    _, nodes, slots = rows[6]
    return (
        len(rows),
        f"every width k up to {_WIDEST}",
        [
            (all(nodes == 5 ** (k - 1) for k, nodes, _ in rows), "width k has exactly 5^(k−1) nodes"),
            (
                all(slots <= 4**k * k**k for k, _, slots in rows),
                f"the slots number at most 4^k·k^k; width 7 has {nodes:,} nodes and {slots:,} slots, "
                f"against a bound of {4**7 * 7**7:,}",
            ),
        ],
    )


def active_windows(rules: Paper, profile: Profile) -> Facts:
    delta, holds = 3, []
    for stream in long_streams(None, profile.samples, 40):
        windows = Windows(rules, delta)
        for x in stream:
            windows.add(x)
        holds.append(len(windows.active) <= (delta + 1) * len(optimal(stream)))
    words = "at most (Δ+1)·OPT windows are active, which is within the paper's 3Δ·OPT"
    return len(holds), f"seeded random streams on the whole line, at Δ={delta}", [(all(holds), words)]


def every_level(profile: Profile) -> Facts:
    """The proofs are about one step. This is the loop around it."""
    arrivals, holds = [Fraction(k, 2) for k in (-3, -2, 0, 5)], []
    for depth, x in product(range(1, MAX_DEPTH + 1), arrivals):
        chains = Chains(depth)
        with mock.patch.object(chains, "step") as step:
            chains.push(x)
        holds.append(step.mock_calls == [mock.call(floor(x), j, x) for j in range(depth)])
    words = "an arrival is offered to its own cell, once at each level"
    return len(holds), f"{len(arrivals)} arrivals at every depth up to {MAX_DEPTH}", [(all(holds), words)]


def _runs(longest: int) -> Iterator[tuple[int, int, list[tuple[int, ...]]]]:
    return ((depth, n, list(permutations(range(n)))) for depth in (1, 2, 3, 4) for n in range(1, longest + 1))


def rho_values(profile: Profile) -> Facts:
    """The formula for ρ, against a count of the orders that are blocks."""
    runs, means = list(_runs(_LONGEST_BLOCK)), Counter[int]()
    for depth, n, orders in runs:
        # In units of 1/8!, so that the sum of the shares is a whole number.
        means[depth] += sum(is_block(order, depth) for order in orders) * factorial(_LONGEST_BLOCK) // factorial(n)
    counted = all(rho(depth) == Fraction(mean, mean + factorial(_LONGEST_BLOCK)) for depth, mean in means.items())
    table = ", ".join(f"ρ({k}) = {ratio_text(rho(k))} = {rounded_down(rho(k), 4)}…" for k in _DEPTHS)
    return (
        sum(len(orders) for *_, orders in runs),
        f"every order of up to {_LONGEST_BLOCK} neighbours, at depths 1 to 4",
        [(counted, f"the formula agrees with a count of the orders that are blocks, and gives {table}")],
    )


def runs_keep_rho(profile: Profile) -> Facts:
    """The two steps that are left to the reader, tried on short runs."""
    cases, parts, means, thirds = 0, True, True, True
    for depth, n, orders in _runs(_LONGEST_RUN):
        counts = [kept(dict(enumerate(order)), depth) for order in orders]
        cases += len(orders)
        parts &= all(is_block(o[1:], depth) and is_block(o[:-1], depth) for o in orders if is_block(o, depth))
        means &= Fraction(sum(counts), factorial(n)) == mean_kept(n, depth)[n]
        thirds &= 3 * min(counts) >= 2 * n
    facts = [
        (parts, "part of a block is a block"),
        (means, "the mean that a run keeps is the one that renewal gives"),
        (
            all(mean >= rho(k) * n for k in _DEPTHS for n, mean in enumerate(mean_kept(_RENEWED_RUN, k))),
            f"by renewal, a run of n keeps at least ρ·n on average, for n up to {_RENEWED_RUN}",
        ),
        (thirds, "it keeps at least 2n/3 in every order"),
    ]
    return cases, f"every order of a run of up to {_LONGEST_RUN}, at depths 1 to 4", facts


def rho_reaches(depth: int, target: Fraction, profile: Profile) -> Facts:
    words = f"ρ({depth}) = {ratio_text(rho(depth))} exceeds {decimal_text(target)}"
    return 1, f"depth {depth}", [(rho(depth) > target, words)]
