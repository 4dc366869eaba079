"""Calculations on the recurrence. Each takes the figure that is claimed, and compares in exact arithmetic."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpq

from uisel.endpoints import Point, decimal_text, ratio_text, rounded_down
from uisel.recurrence import MAX_EXACT_DELTA, factors, values
from verification.core.caches import cached
from verification.core.profiles import Profile
from verification.core.recurrence_by_sum import values_by_sum
from verification.engines.calculation import Fact, Facts
from verification.engines.expectation import MeansAt
from verification.suites.windows.enclosure import enclosure, enclosures, tabulated

_PLAIN = 60
_TIES = 16
"""Up to this Δ the overall bound is taken exactly, since an enclosure cannot show that two values tie."""


@cached()
def _methods_agree() -> Fact:
    return Fact(values(_PLAIN) == values_by_sum(_PLAIN), f"the linear method equals the plain sum up to α={_PLAIN}")


def reaches(delta: int, target: Fraction, profile: Profile) -> Facts:
    overall = factors(delta).overall
    digits = len(ratio_text(overall.denominator))
    exceeds = Fact(
        overall > target,
        f"the overall bound at Δ={delta} exceeds {decimal_text(target)}: it is {rounded_down(overall, 15)}…, "
        f"a fraction whose denominator has {digits} digits",
    )
    return Facts(delta - 1, f"every α below {delta}, in exact rationals", [exceeds, _methods_agree()])


def rounds_to(delta: int, figure: str, between: str, profile: Profile) -> Facts:
    """The factor for one window rounds to `figure`, and `between` separates it from the overall bound."""
    places = len(figure.partition(".")[2])
    half_a_place = Fraction(1, 2 * 10**places)
    bounds = tabulated()[delta]
    narrow_window = tabulated()[2000]
    facts = [
        Fact(
            Fraction(figure) - half_a_place < bounds.low and bounds.high < Fraction(figure) + half_a_place,
            f"the one-window factor at Δ={delta} rounds to {figure}: it is {rounded_down(bounds.low, 12)}…, "
            f"and the overall bound is {rounded_down(bounds.overall_low, 12)}…",
        ),
        Fact(bounds.overall_high < Fraction(between) < bounds.low, f"{between} lies between the two"),
        Fact(bounds.high - bounds.low < Fraction(1, 10**29), "the enclosure is narrower than 1e-29"),
        Fact(narrow_window.low <= factors(2000).restricted <= narrow_window.high, "at Δ=2000 it holds the exact value"),
        _methods_agree(),
    ]
    return Facts(delta - 1, f"every α below {delta}, in a rigorous enclosure", facts)


class _Overall(NamedTuple):
    """A lower and an upper bound on the overall factor at one Δ."""

    delta: int
    low: Point
    high: Point


def _overall(last: int) -> Iterator[_Overall]:
    """For each Δ from 2 to `last`."""
    for bounds in enclosures(last):
        if bounds.delta <= _TIES:
            exact = factors(bounds.delta).overall
            yield _Overall(bounds.delta, exact, exact)
        else:
            yield _Overall(bounds.delta, bounds.overall_low, bounds.overall_high)


def least_delta(claimed: int, target: Fraction, profile: Profile) -> Facts:
    first = next((factor.delta for factor in _overall(2 * claimed) if factor.high >= target), None)
    goal = decimal_text(target)
    facts = [
        Fact(first == claimed, f"no Δ below {claimed} reaches {goal}; the first that may is {first}"),
        Fact(factors(claimed).overall >= target, f"Δ={claimed} reaches {goal}, in exact rationals"),
    ]
    return Facts(claimed - 1, f"every Δ up to {claimed}", facts)


def never_falls(profile: Profile) -> Facts:
    steps = 0
    falls = []
    level = []
    for before, after in pairwise(_overall(profile.rising_delta)):
        steps += 1
        if after.low < before.high:
            falls.append(after.delta)
        elif after.low == before.high:
            level.append(after.delta)
    if falls:
        rises = Fact(False, f"it falls at Δ={falls[0]}")
    else:
        rises = Fact(True, f"it never falls, and stays level only at Δ in {level}")
    widest = enclosure(min(profile.rising_delta * 3 // 5, MAX_EXACT_DELTA))
    agrees = Fact(
        widest.overall_low <= factors(widest.delta).overall <= widest.overall_high,
        f"at Δ={widest.delta} the enclosure holds the exact value, which `uisel guarantee` prints",
    )
    return Facts(steps, f"every Δ up to {profile.rising_delta}", [rises, agrees], profile.rising_delta - 2)


def values_never_fall(profile: Profile) -> Facts:
    holds = all(before <= after for before, after in pairwise(values(_PLAIN)))
    return Facts(_PLAIN, f"every x up to {_PLAIN}", [Fact(holds, "the recurrence never falls")])


def worst_cases_never_fall(means_at: MeansAt, profile: Profile) -> Facts:
    holds = []
    for delta in range(2, profile.worst_delta + 1):
        means = means_at(delta)
        holds += [means.worst(optimum - 1) <= means.worst(optimum) for optimum in range(1, delta)]
    scope = f"every independent set, over all its orders, at Δ up to {profile.worst_delta}"
    return Facts(len(holds), scope, [Fact(all(holds), "the least expected output never falls as the optimum grows")])


def exceeds_from(first: int, target: Fraction, profile: Profile) -> Facts:
    least = mpq(target)
    exceeds = [factor.low > least for factor in _overall(profile.rising_delta) if factor.delta >= first]
    fact = Fact(
        all(exceeds),
        f"the overall bound exceeds {ratio_text(target)} throughout; "
        f"at Δ={first} it is {ratio_text(factors(first).overall)}",
    )
    return Facts(
        len(exceeds), f"every Δ from {first} to {profile.rising_delta}", [fact], profile.rising_delta - first + 1
    )
