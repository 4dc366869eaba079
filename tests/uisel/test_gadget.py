from fractions import Fraction as F

import pytest

from uisel.exact import Exact
from uisel.gadget import Protocol, instance


def test_the_intervals_stand_where_the_paper_puts_them():
    clique = [F(1, 9), F(1, 4), F(1, 2) + F(1, 9)]
    assert instance([1, 0, 1], 1) == [*clique, F(1, 4) - F(1, 27) - 1, F(1, 4) + F(1, 9) + F(1, 27) + 1]


@pytest.mark.parametrize("bit", [0, 1])
def test_bob_reads_the_bit_only_if_alice_built_its_interval(bit):
    early, late = Protocol([1, 3, 0, 4, 2], [1 - bit] * 3), Protocol([0, 4, 1, 3, 2], [1 - bit] * 3)
    assert [coins.bob(1, coins.alice([0, bit, 0], Exact())) for coins in (early, late)] == [bit, None]
