"""Certificates for the share that anchors keeps: a rate of loss and a potential that meet 2,048 inequalities.

Floats search for one, and exact arithmetic decides. verification/suites/anchors/arguments.md says why one suffices.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from gmpy2 import mpq

from uisel.anchors import DEFAULT_ANCHORS, check_anchors
from uisel.block_chances import LONGEST, block_chances, words
from uisel.chains import DEFAULT_DEPTH, check_depth
from uisel.endpoints import Point, fraction
from uisel.ratios import rho

_GRAIN = 1000
"""A rate is a whole number of thousandths."""

_ROUNDS = 200
_PAIRS = words(2)


@dataclass(frozen=True)
class Certificate:
    """If it holds, the cut into blocks drops at most `rate` of an optimum on average."""

    rate: Fraction
    potential: Mapping[str, Fraction]
    """By the first two letters of what is left of a run."""


AT_THE_DEFAULTS = Certificate(
    Fraction("0.194"), {"SS": Fraction(0), "SH": Fraction("0.177"), "HS": Fraction(0), "HH": Fraction("0.085")}
)
"""It spares the search, and is checked like any other."""


def _worst_costs(chances: Mapping[str, Point], rate: Point, potential: Mapping[str, Point]) -> dict[str, Point]:
    """For each first pair, the largest left side among the inequalities of the words that begin with it.

    The term for a first block of m depends on m + 3 letters, so words with a common prefix share their first terms.
    """
    costs = [{pair: 1 - rate * (m + 1) + potential[pair] for pair in _PAIRS} for m in range(LONGEST + 1)]

    def rest(word: str) -> Point:
        """The largest sum of the terms from that of `word` and one more letter on."""
        m = len(word) - 2
        stops = chances[word[:m]] - (chances[word[:-1]] if m < LONGEST else 0) if m else 0
        if_safe = stops * costs[m][word[-1] + "S"]
        if_hidden = stops * costs[m][word[-1] + "H"]
        if m == LONGEST:
            return max(if_safe, if_hidden)
        return max(if_safe + rest(word + "S"), if_hidden + rest(word + "H"))

    return {pair: rest(pair) for pair in _PAIRS}


def least_slack(certificate: Certificate, chances: Mapping[str, Point]) -> Fraction:
    """The least room in any of the inequalities, exactly. The certificate holds if this is not negative."""
    potential = {pair: mpq(value) for pair, value in certificate.potential.items()}
    costs = _worst_costs(chances, mpq(certificate.rate), potential)
    return fraction(min(potential[pair] - costs[pair] for pair in _PAIRS))


def _no_length_has_a_negative_chance(chances: Mapping[str, Point]) -> bool:
    """The first block has just m intervals with the chance of m letters, less that of m + 1."""
    return all(0 <= chance <= chances.get(word[:-1], 1) for word, chance in chances.items())


def search(chances: Mapping[str, Point]) -> Certificate:
    """A candidate with the least rate in thousandths, by value iteration in floats."""
    rough = {word: float(chance) for word, chance in chances.items()}
    rate, potential = 0.2, dict.fromkeys(_PAIRS, 0.0)
    for _ in range(_ROUNDS):
        costs = _worst_costs(rough, rate, potential)
        excess = [costs[pair] - potential[pair] for pair in _PAIRS]
        # A block and its drop take 3 intervals or more, so the best rate is within a third of the excess.
        needed, enough = (ceil((rate + pick(*excess, 0) / 3 + 1e-8) * _GRAIN) for pick in (min, max))
        if needed == enough:
            break
        # They take about 1 / rate, which makes this nearly Newton's step.
        rate *= 1 + excess[0]
        potential = {pair: costs[pair] - costs[_PAIRS[0]] for pair in _PAIRS}
    rounded = {pair: Fraction(round(value * 10**9), 10**9) for pair, value in potential.items()}
    return Certificate(Fraction(enough, _GRAIN), rounded)


def certificate(depth: int, anchors: int) -> Certificate | None:
    """One that holds for these parameters, or None if the chances or the candidate fail the exact check."""
    check_depth(depth)
    check_anchors(anchors)
    chances = block_chances(depth, anchors)
    if not _no_length_has_a_negative_chance(chances):
        return None
    candidate = AT_THE_DEFAULTS if (depth, anchors) == (DEFAULT_DEPTH, DEFAULT_ANCHORS) else search(chances)
    return candidate if least_slack(candidate, chances) >= 0 else None


def certified_ratio(depth: int, anchors: int) -> Fraction:
    """The better of a certificate's ratio and that of chains, below which anchors never falls."""
    found = certificate(depth, anchors)
    return max(rho(depth), 1 - found.rate) if found else rho(depth)
