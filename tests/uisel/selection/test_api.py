"""What `uisel.select` takes and refuses."""

import doctest
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import uisel
from uisel.chains import Chains
from uisel.methods import takes_delta
from uisel.selection import api, run

pytestmark = pytest.mark.usefixtures("path")


@pytest.mark.parametrize("kind", [str, float, Decimal, Fraction, np.float64, np.float32, np.float16])
@pytest.mark.parametrize("container", [list, iter, np.array])
def test_decimals_that_touch_meet_whatever_their_type(kind, container):
    assert uisel.select(container([kind("0.36"), kind("1.36")])).tolist() == [0]
    assert uisel.select(container([kind("0.36"), kind("1.36")]), half_open=True).tolist() == [0, 1]


def test_positions_come_by_ascending_endpoint_and_name_the_last_of_equals():
    assert uisel.select([9, 3, 9, -4, 3]).tolist() == [3, 4, 2]


@pytest.mark.parametrize("start", [2**53 + 1, 4 * 10**18 - 1, 2**63 - 3, -(2**63), 2**64 - 3, 10**40])
def test_integers_are_never_rounded_and_never_overflow(start):
    lefts = [start, start + 1, start + 2]
    assert uisel.select(lefts).tolist() == uisel.select(np.array(lefts)).tolist() == [0, 2]


@pytest.mark.parametrize("dtype", ["i1", "u1", "i4", ">i8", "u8", ">f8", "g"])
def test_an_array_of_any_numeric_type_or_stride_is_read(dtype):
    lefts = np.array([127, 0, 100, 0, 2, 0, 1, 0], dtype)[::2]
    lefts.flags.writeable = False
    assert uisel.select(lefts, length="26.5").tolist() == [3, 1, 0]
    assert uisel.select(lefts, length=27).tolist() == [3, 1]


def test_numpy_integers_inside_fractions_do_not_overflow():
    pairs = [(2**62 + k, 3) for k in (0, 3, 4, 8)]
    wrapped = [Fraction(np.int64(p), np.int64(q)) for p, q in pairs]
    assert uisel.select(wrapped).tolist() == uisel.select([Fraction(*pair) for pair in pairs]).tolist() == [0, 2, 3]


def test_integers_among_floats_are_not_rounded_to_floats():
    assert uisel.select([0.5, 2**53 + 3, 2**53 + 5]).tolist() == [0, 1, 2]


@pytest.mark.parametrize("length", ["1/3", "1e-30", "1e30"])
def test_a_length_with_no_fixed_point_form_is_exact(length):
    step = Fraction(length)
    assert uisel.select([0, step, 2 * step], length=length).tolist() == [0, 2]


@pytest.mark.parametrize("method", ["chains", "exact"])
def test_no_input_gives_an_empty_array_of_positions(method):
    for lefts in ([], np.array([]), iter(())):
        found = uisel.select(lefts, method)
        assert (found.shape, found.dtype) == ((0,), np.int64)


@pytest.mark.parametrize(
    ("method", "path"),
    # A method with windows has only the one path.
    [(method, path) for method in uisel.METHODS for path in ["plain", "fast"][: 1 if takes_delta(method) else 2]],
    indirect=["path"],
)
def test_every_method_answers_as_its_selector_does(method, model):
    lefts = np.random.default_rng(1).integers(0, 40, 60)
    options = {"delta": 5} if takes_delta(method) else {}
    assert uisel.select(lefts, method, 10, **options).tolist() == model(lefts, method, 10, **options)


@pytest.mark.parametrize(
    ("lefts", "options", "message"),
    [
        (np.array([1.5, 7.0, np.nan]), {}, "position 2: 'nan'"),
        ([float("-inf")], {}, "position 0: '-inf'"),
        ([1, "1.o"], {}, "position 1: '1.o'"),
        ([1, "1e999999999"], {}, "position 1: .*limit"),
        (np.ma.array([1, 2], mask=[0, 1]), {}, "position 1: .*masked"),
        (
            [0, 9],
            {"method": "paper", "delta": 3, "length": 2},
            "position 1: .*outside the window.*units of 2",
        ),
        (np.zeros((2, 2)), {}, "one dimension"),
        ([1], {"length": 0}, "above 0"),
        ([1], {"method": "best"}, "unknown method"),
        ([1], {"depth": 0}, "depth"),
    ],
)
def test_a_bad_value_is_named(lefts, options, message):
    with pytest.raises(ValueError, match=message):
        uisel.select(lefts, **options)


@pytest.mark.parametrize("lefts", ["123", [None], [True], np.array([True]), np.array([1], "m8[s]"), 5])
def test_what_is_no_series_of_numbers_is_a_type_error(lefts):
    with pytest.raises(TypeError):
        uisel.select(lefts)


@pytest.mark.parametrize(("lefts", "position"), [([None, 1], 0), ([1, None], 1), (np.array([1, 2, [3]], object), 2)])
def test_a_value_of_the_wrong_type_is_named_by_its_position(lefts, position):
    with pytest.raises(TypeError, match=f"position {position}: "):
        uisel.select(lefts)


def test_the_example_in_the_docstring_is_true():
    assert doctest.testmod(api) == (0, 1)


@pytest.mark.parametrize("length", [np.timedelta64(10, "m"), np.timedelta64(2, "300s"), timedelta(minutes=10)])
@pytest.mark.parametrize("dtype", ["M8[m]", ">M8[s]", "M8[ns]", "M8[5m]"])
def test_times_take_a_duration_in_any_unit(dtype, length):
    times = np.array(["2025-01-01T09:20", "2025-01-01T09:00", "2025-01-01T09:10", "2025-01-01T09:35"], dtype)
    for lefts in (times, list(times), times - times[2]):
        assert uisel.select(lefts, length=length).tolist() == [1, 0, 3]
    assert uisel.select(times, length=length, half_open=True).tolist() == [1, 2, 0, 3]


def test_times_are_never_cast_to_a_unit_that_rounds_them_or_overflows():
    days = np.array(["9999-01-01", "9999-01-02", "9999-01-03"], "M8[D]")
    assert uisel.select(days, length=np.timedelta64(86400 * 10**9 - 1, "ns")).tolist() == [0, 1, 2]
    assert uisel.select(days, length=np.timedelta64(36, "h")).tolist() == [0, 2]
    assert uisel.select([days[0], np.datetime64(0, "ns")], length=np.timedelta64(1, "D")).tolist() == [1, 0]
    assert uisel.select(days[:0], length=np.timedelta64(1, "D")).tolist() == []


def test_months_take_months_or_begin_on_their_first_day():
    months = np.array(["2025-01", "2025-02", "2025-03"], "M8[M]")
    assert uisel.select(months, length=np.timedelta64(1, "M")).tolist() == [0, 2]
    assert uisel.select(months, length=np.timedelta64(30, "D")).tolist() == [0, 1]


def test_a_duration_of_pandas_keeps_its_nanoseconds():
    class Timedelta(timedelta):
        def to_timedelta64(self):
            return np.timedelta64(1001, "ns")

    assert uisel.select(np.array([0, 1001], "M8[ns]"), length=Timedelta(microseconds=1)).tolist() == [0]


DAYS, DAY = np.array(["2025-01-01", "NaT"], "M8[D]"), np.timedelta64(1, "D")


@pytest.mark.parametrize(
    ("lefts", "length", "error", "message"),
    [
        (DAYS, DAY, ValueError, "position 1: NaT"),
        (DAYS.astype(">M8[s]"), DAY, ValueError, "position 1: NaT"),
        (list(DAYS), DAY, ValueError, "position 1: NaT"),
        (DAYS - DAYS[0], DAY, ValueError, "position 1: NaT"),
        (DAYS[:1], np.timedelta64("NaT", "s"), ValueError, "NaT"),
        (DAYS[:1], -DAY, ValueError, "above 0"),
        (DAYS[:1], np.timedelta64(1, "M"), ValueError, "months and years have no one length"),
        (DAYS[:1], np.int64(1).view("m8"), TypeError, "needs a unit"),
        (DAYS[:1], 1, TypeError, "position 0: a time takes a duration"),
        ([1, np.timedelta64(1, "ns")], 1, TypeError, "position 1: a time takes a duration"),
        (np.arange(3), DAY, TypeError, "position 0: with a duration"),
        ([DAYS[0], DAY], DAY, TypeError, "position 1: with a duration"),
    ],
)
def test_nat_and_times_that_do_not_go_with_the_length_are_refused(lefts, length, error, message):
    with pytest.raises(error, match=message):
        uisel.select(lefts, length=length)


def test_a_subclass_of_chains_runs_by_its_own_rules_with_its_own_options(monkeypatch, command):
    class Picky(Chains):
        def __init__(self, least):
            super().__init__()
            self.least = least

        def add(self, x):
            if x >= self.least:
                super().add(x)

    monkeypatch.setattr(run, "selector", lambda method, least=3, **_: Picky(least))
    assert uisel.select(np.arange(6)).tolist() == [3, 5]
    assert command("0\n1\n2\n3\n4\n5\n").out == b"3\n5\n"
    picky = run.Run("picky", 1, least=2)
    picky.speed_up(0)
    assert (picky.fast, picky.in_blocks(np.arange(200_000)), picky.model.least) == (None, None, 2)
