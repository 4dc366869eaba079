from fractions import Fraction
from random import Random

import pytest

from uisel.hard_instances import FAMILIES, THREE_SCALES, TWO_CLIQUES, ladder
from uisel.intervals import largest_independent


@pytest.mark.parametrize(
    ("name", "count", "optimum"), [("gadget", 6, 3), ("two-cliques", 10, 4), ("three-scales", 86, 5), ("ladder", 16, 4)]
)
def test_a_family_is_seeded_and_has_its_optimum(name, count, optimum):
    starts = FAMILIES[name](4, 2, Random(7))
    assert starts == FAMILIES[name](4, 2, Random(7))
    assert len(set(starts)) == FAMILIES[name].count(4, 2) == count
    assert len(largest_independent(starts)) == optimum


def test_two_cliques_in_ticks():
    bits = dict.fromkeys(TWO_CLIQUES.labels(2), 0) | {(1, (0,)): 1, (2, (1,)): 1}
    assert [16 * x for x in TWO_CLIQUES.instance(2, {(): 1}, bits)] == [8, 18, 25, 35, 44, 61]


def test_three_scales_in_ticks():
    draws = dict.fromkeys(THREE_SCALES.secrets(2), 0) | {(): 1, (0,): 1, (0, 1): 1}
    starts = THREE_SCALES.instance(2, draws, dict.fromkeys(THREE_SCALES.labels(2), 1))
    assert [64 * x % 64 for x in starts] == [32, 26, 34, *range(4, 64, 8), 6, 30, 38, 54, 47]


def test_the_ladder_in_ticks():
    assert ladder(2, 1) == [Fraction(x, 24) for x in (12, 37, 24, 23)]


@pytest.mark.parametrize("decoys", [1, 2, 3])
def test_the_decoys_of_a_ladder_meet_those_of_their_kind_in_the_next_cell(decoys):
    starts = ladder(4, decoys)
    for kind in (starts[4 : 4 + 3 * decoys], starts[4 + 3 * decoys :]):
        assert all(y - x <= 1 for x in kind for y in kind if y // 1 == x // 1 + 1)


@pytest.mark.parametrize(
    ("name", "size", "decoys", "cause"),
    [
        ("gadget", 2, 0, "at least 3"),
        ("ladder", 0, 1, "at least 1"),
        ("ladder", 4, -1, "decoys"),
        ("three-scales", 100, 0, "limit"),
        ("ladder", 2, 10**9, "limit"),
    ],
)
def test_sizes_past_the_limits_are_refused(name, size, decoys, cause):
    with pytest.raises(ValueError, match=cause):
        FAMILIES[name](size, decoys, Random(0))
