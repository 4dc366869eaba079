from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from uisel.endpoints import MAX_DIGITS, decimal_text, exact, fraction, listed, ratio_text, rounded_down


@pytest.mark.parametrize(
    "value", ["1.1", " 11/10 ", "+.11e1", "110E-2", 1.1, Decimal("1.10"), Fraction(11, 10), np.float32(1.1)]
)
def test_every_way_of_writing_a_number_gives_the_same_rational(value):
    assert exact(value) == Fraction(11, 10)


def test_numpy_integers_inside_a_fraction_do_not_overflow():
    assert fraction(exact(Fraction(np.int64(2**62), np.int64(3)))) * 6 == 2**63


@pytest.mark.parametrize(
    "value", ["nan", "inf", "1.o", "1/0", "", "1_0", "١", "1/-2", float("nan"), float("-inf"), Decimal("NaN")]
)
def test_what_is_no_finite_number_is_refused_by_name(value):
    with pytest.raises(ValueError, match=f"^{str(value)!r} "):
        exact(value)


@pytest.mark.parametrize("value", ["1e999999999", "1e-999999999", Decimal("1e999999999"), "1" * (MAX_DIGITS + 1)])
def test_huge_numbers_are_refused_before_they_are_built(value):
    with pytest.raises(ValueError, match="limit"):
        exact(value)


def test_the_limits_themselves_are_allowed():
    assert exact(f"1e{MAX_DIGITS}") == exact("9" * MAX_DIGITS) + 1


@pytest.mark.parametrize("value", [None, True, [1], 1j])
def test_other_types_are_refused(value):
    with pytest.raises(TypeError, match="endpoint"):
        exact(value)


def test_a_result_of_more_than_4300_digits_is_written_whole():
    assert ratio_text(Fraction(10**5000, 3)) == "1" + "0" * 5000 + "/3"


@given(st.fractions())
def test_what_is_written_reads_back_the_same(x):
    assert Fraction(decimal_text(x)) == Fraction(ratio_text(x)) == x


def test_decimals_are_used_only_where_they_are_exact():
    assert listed(map(Fraction, ["11/10", "100", "-1/8", "10/3", "0"])) == "1.1, 100, -0.125, 10/3, 0"
    assert listed([]) == "nothing"


def test_rounding_never_overstates():
    assert [rounded_down(Fraction(x), 2) for x in ("2/3", "-2/3", "5")] == ["0.66", "-0.67", "5.00"]
    assert rounded_down(Fraction(7, 2), 0) == "3"
