"""At Δ=4 and 5 the paper's algorithm beats 2/3 on the whole line, although the paper's formula does not."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import permutations, product
from math import perm
from random import Random
from typing import NamedTuple

from gmpy2 import mpq

from verification.core.caches import cached
from verification.core.claim import Argument, Claim
from verification.core.evidence import Outcome
from verification.core.profiles import Profile
from verification.core.property import NOTHING, Case, SomeCase
from verification.core.spec import SelectorSpec, Stream
from verification.engines.calculation import Fact, Facts, calculation
from verification.engines.expectation import TABLES
from verification.engines.listed_cases import listed_cases
from verification.properties.means import size_in_order
from verification.runners.in_process import InProcess
from verification.streams.packings import independent_sets, packing
from verification.suites.algorithm1.variants import PAPER
from verification.suites.windows import walk
from verification.suites.windows.properties import DISJOINT_WINDOWS, valleys

_METHOD = "paper-windows"

TIES_IN_LEAN = (
    "In the Lean statement, ties are broken by any deterministic rule that is the same in every window, and reads "
    "only that window's stream."
)


@dataclass(frozen=True)
class _Figures:
    """Of one step of the walk: the chance of a move, the mean that it keeps, and the share that follows."""

    chance: Fraction
    mean_kept: Fraction
    share: Fraction


_CLAIMED = {
    5: _Figures(Fraction(1, 5), Fraction(53, 15), Fraction(53, 78)),
    4: _Figures(Fraction(1, 3), Fraction(3), Fraction(9, 13)),
}


class Loss(NamedTuple):
    """On one stream: how many intervals the real selector loses, and how many valleys there are."""

    lost: int
    valleys: int


@cached()
def losses(delta: int) -> list[Loss]:
    """For each stream of independent intervals in one window."""

    def loss(stream: Stream) -> Loss:
        times = {int(x // 1): time for time, x in enumerate(stream)}
        return Loss(
            len(stream) - size_in_order(InProcess.of(PAPER.at(delta)), stream, None), len(valleys(times, 0, delta))
        )

    by_stream: list[Loss] = []
    for size in range(delta):
        for instance in independent_sets(delta, size):
            by_stream += map(loss, permutations(instance))
    return by_stream


def _loses_its_valleys(delta: int) -> Fact:
    return Fact(
        all(loss.lost == loss.valleys for loss in losses(delta)),
        f"on each of the {len(losses(delta))} streams at Δ={delta}, Algorithm 1 loses one interval if there is a "
        "valley, and none otherwise",
    )


def _one_window(profile: Profile) -> Facts:
    scope = "every stream of independent intervals in one window, up to the cells that it occupies, at Δ=4 and 5"
    due = sum(perm(delta - 1, size) for delta in _CLAIMED for size in range(delta))
    return Facts(sum(len(losses(delta)) for delta in _CLAIMED), scope, list(map(_loses_its_valleys, _CLAIMED)), due)


def _step_is_as_claimed(delta: int) -> Fact:
    claimed = _CLAIMED[delta]
    step = walk.step(delta)
    words = (
        f"at Δ={delta} a step moves with chance {claimed.chance} and keeps {claimed.mean_kept} cells on average, "
        f"which gives {claimed.share}, more than 2/3"
    )
    if _Figures(step.chance, step.mean_kept, step.share) == claimed and step.share > Fraction(2, 3):
        return Fact(True, words)
    return Fact(False, f"{words}; the count gives {step.chance}, {step.mean_kept}, {step.share}")


def _one_step(profile: Profile) -> Facts:
    scope = "every order of the cells that a step reads, at Δ=4 and 5"
    return Facts(sum(walk.step(delta).orders for delta in _CLAIMED), scope, list(map(_step_is_as_claimed, _CLAIMED)))


def _with_decoys(seeded: Random, run: int, size: int) -> Stream:
    """A tight packing of `run` cells around 0, and decoys among them on a grid, so that ends may touch."""
    packed = packing(range(-(run // 2), run - run // 2), scale=20)
    decoys = [packed[0] + mpq(seeded.randrange(1, 20 * (run - 1)), 20) for _ in range(size - run)]
    return (*packed, *decoys)


def _case(delta: int, stream: Stream, method: str = _METHOD) -> SomeCase:
    return Case(DISJOINT_WINDOWS, SelectorSpec(method, delta), stream, NOTHING)


def _every_order(profile: Profile) -> tuple[str, Iterator[SomeCase]]:
    """It takes three neighbours to make a valley, and a fourth interval to have a decoy."""
    seeded = Random("every order")
    largest = max(4, profile.instances[1])
    deltas = [4] * profile.rounds + [5]  # Δ=5 is the costly one.

    def cases() -> Iterator[SomeCase]:
        for size in range(4, largest + 1):
            for run, delta in product(range(3, size), deltas):
                for stream in permutations(_with_decoys(seeded, run, size)):
                    yield _case(delta, stream)

    scope = (
        "the walk's promise in every order of seeded instances with decoys, of up to {longest} intervals, at {settings}"
    )
    return scope, cases()


def _long_runs(profile: Profile) -> tuple[str, Iterator[SomeCase]]:
    """Runs on which the walk takes several steps."""
    seeded = Random("long runs")
    deltas = [4] * (profile.samples // 8) + [5] * (profile.samples // 32)
    cases = (_case(delta, tuple(seeded.sample(_with_decoys(seeded, 9, 12), 12))) for delta in deltas)
    return "the walk's promise on seeded streams of {longest} intervals with decoys, at {settings}", cases


def _with_other_ties(profile: Profile) -> tuple[str, Iterator[SomeCase]]:
    """The method marks-windows breaks ties in another way than paper-windows does."""
    seeded = Random("other ties")
    streams = [*permutations(packing(range(3)))]
    streams += [tuple(seeded.sample(_with_decoys(seeded, 5, 6), 6)) for _ in range(profile.rounds)]
    scope = (
        "the walk's promise with our rule for ties, in every order of three neighbours and on seeded streams of "
        "{longest} intervals, at {settings}"
    )
    return scope, (_case(delta, stream, "marks-windows") for delta, stream in product(_CLAIMED, streams))


CLAIM = Claim(
    "delta-5-whole-line",
    PAPER.group,
    "Appendix A, by another argument",
    f"With no repair, shifting windows over Algorithm 1 keep at least {_CLAIMED[5].share} of the optimum at Δ=5, and "
    f"{_CLAIMED[4].share} at Δ=4, on average in random order. Both are more than 2/3.",
    checks=(
        calculation(_one_window, Outcome.PROVED, is_step=True, shares=TABLES),
        calculation(_one_step, Outcome.PROVED, is_step=True, shares=TABLES),
        listed_cases(_every_order, Outcome.SAMPLED),
        listed_cases(_long_runs, Outcome.SAMPLED),
    ),
    rests_on=("lemma-1", "independence", "greedy-pass"),
    tested_by=(f"{_METHOD}-conformance",),
    scope="every instance on the whole line, at Δ=4 and 5",
    argument=Argument(
        "The walk",
        (
            "Among independent intervals, only the occupied cells and the order matter.",
            "The outputs of disjoint windows add up, however the windows are chosen.",
            "A step of the walk is independent of the later ones, and the sum over all starts telescopes.",
        ),
    ),
    remark="Neither figure is claimed to be the true worst case.",
    of_the_paper=True,
)

ANY_TIES = Claim(
    "delta-5-any-ties",
    PAPER.group,
    "Appendix A, with any ties",
    "However Algorithm 1 chooses among candidates of equal size, shifting windows over it keep at least "
    f"{_CLAIMED[5].share} of the optimum at Δ=5, and {_CLAIMED[4].share} at Δ=4, on average in random order.",
    checks=(listed_cases(_with_other_ties, Outcome.SAMPLED),),
    rests_on=(CLAIM.id,),
    scope="every instance on the whole line, at Δ=4 and 5, with any ties",
    argument=Argument("The walk, with any ties", ("The walk reads only the size of each window's output.",)),
    remark=TIES_IN_LEAN,
)
