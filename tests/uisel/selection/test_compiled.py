"""The compiled readers and the vector step against their models in Python."""

from datetime import date

import numba
import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from uisel.selection.batches import Fixed, Texts
from uisel.selection.compiled import jit, simd
from uisel.selection.number_notation import Numbers
from uisel.selection.tables.records import ONE_COLUMN, Dialect, Splitter
from uisel.selection.tables.source import Lines
from uisel.selection.tables.times import Times

places = st.sampled_from([0, 4, 9, 18])
numbers = st.from_regex(r"[-+]?[0-9]{0,21}(\.[0-9]{0,24})?([eE][-+]?[0-9]{0,2})?", fullmatch=True)
timestamps = st.from_regex(
    r"(20[02][04]-0?[0-3]-[0-3][019]?|[0-3]?[129]/[01]?[123]/(19|20)?00)"
    r"([T ][0-2]?[034]:[056]0(:[056]9?(\.[0-9]{0,20})?)?(Z|[-+][02]?[34]:?[36]0)?)?",
    fullmatch=True,
)


def is_read_as_in_python(notation, text, places):
    """Whether the compiled reader took the text. If it did, the value must be the exact one."""
    whole, part, declined = notation.compiled(Texts.of([b"1", text.encode(), b"1"]), places)
    if not declined[1]:
        fixed = Fixed.of([notation.exact(text.encode())], places)
        assert (whole[1], part[1]) == (fixed.whole[0], fixed.part[0])
    return not declined[1]


@settings(max_examples=200)
@given(numbers | st.text("01.,e+-/ x", max_size=6), places, st.sampled_from(".,"))
@example("3999999999999999999.999999999999999999", 0, ".")
@example("-4e18", 0, ".")
@example("100e-20", 0, ".")
@example("1e-40", 0, ".")
@example("0" * 1001, 0, ".")
def test_a_number_is_read_exactly_or_declined(kernels, text, places, mark):
    is_read_as_in_python(Numbers(mark), text, places)


@pytest.mark.parametrize("text", ["0", "-.5", "+7.", "0.00012345678901234567", "-1.234567890123456789e+03"])
def test_the_numbers_that_programs_write_are_not_declined(kernels, text):
    assert is_read_as_in_python(Numbers(), text, 6)


@settings(max_examples=200)
@given(timestamps, places, st.sampled_from([None, "day-first", "month-first"]))
@example("2024-01-01T00:00:60", 0, None)
@example("2024-01-01T00:00:00.", 0, None)
@example("2024-01-01T00:00+1:00", 0, None)
def test_a_timestamp_is_read_exactly_or_declined(kernels, text, places, order):
    assert sum(is_read_as_in_python(Times(aware, order), text, places) for aware in (False, True)) <= 1


@pytest.mark.parametrize(
    ("text", "aware"),
    [
        ("1969-12-31 23:59:59.123456789", False),
        ("2025-03-30T09:15-02:30", True),
        ("31/1/2025 9:15:00Z", True),
    ],
)
def test_the_timestamps_that_programs_write_are_not_declined(kernels, text, aware):
    assert is_read_as_in_python(Times(aware, "day-first"), text, 4)


@pytest.mark.parametrize("year", [1, 1900, 2000, 2024, 9999])
def test_every_day_of_a_year_is_counted_as_the_calendar_counts_it(kernels, year):
    days = range(date(year, 1, 1).toordinal(), date(year, 12, 31).toordinal() + 1)
    whole, _, declined = Times(False).compiled(Texts.of([str(date.fromordinal(n)).encode() for n in days]), 0)
    assert not declined.any()
    assert whole.tolist() == [86400 * (n - date(1970, 1, 1).toordinal()) for n in days]


def split_all(blocks, dialect, wanted, compiled):
    splitter, found = Splitter(lines := Lines(iter(blocks)), dialect, wanted, 3), []
    try:
        while lines.more():
            some = splitter.compiled() if compiled else None
            some = some if some and some.texts else splitter.plain(1)
            found += zip(some.lines.tolist(), some.texts, *some.columns, strict=True)
    except ValueError as error:
        found.append(str(error))
    return [*found, lines.comments]


@settings(max_examples=300)
@given(
    st.lists(
        st.sampled_from([*'1a,,"" \t#\n\n\r', "1,2\n", '"a\r\nb"', '"a""b"', "#N/A", "track ", "é"]),
        max_size=25,
    ),
    st.integers(0, 30),
    st.sampled_from(
        [*map(Dialect, (",", " ", "\t", ONE_COLUMN)), Dialect("\t", bed=True), Dialect(",", comments=False)]
    ),
    st.sampled_from([[0], [1, 0]]),
)
@example(['"a\r\n""b"', ", 1 \t,", '" x "\r\n', "# c\n", "a,2"], 0, Dialect(","), [1])
@example(["track a\n", "b"], 0, Dialect("\t", bed=True), [0])
@example(["1\r", "\n2\r", "3"], 2, Dialect(","), [0])
def test_rows_are_split_as_csv_splits_them_wherever_a_block_ends(kernels, pieces, cut, dialect, wanted):
    data = "".join(pieces).encode()
    assert split_all([data[:cut], data[cut:]], dialect, wanted, True) == split_all([data], dialect, wanted, False)


def test_a_comment_past_the_limit_is_refused_by_both_splitters(kernels, monkeypatch):
    for module in ("source", "records"):
        monkeypatch.setattr(f"uisel.selection.tables.{module}.MAX_ROW", 5)
    found = split_all([b"# a long one\n1\n"], Dialect(","), [0], True)
    assert found == split_all([b"# a long one\n1\n"], Dialect(","), [0], False)
    assert "line 1: the row is past the limit" in found[0]


def test_quoted_and_padded_rows_are_not_declined(kernels):
    lines = Lines(iter([b'"a,""b""\nc", "1"\r\n\n# note\nd, 2 ,\n']))
    assert lines.more()
    found = Splitter(lines, Dialect(","), [1], 2).compiled()
    assert (found.lines.tolist(), list(found.columns[0]), lines.more()) == ([1, 5], [b"1", b"2"], False)


@settings(max_examples=50)
@given(st.lists(st.text("ab", max_size=3).map(str.encode), max_size=30))
def test_texts_are_numbered_by_first_occurrence(kernels, texts):
    numbers, firsts = row_splitting.number(*Texts.of(texts).arrays())
    distinct = list(dict.fromkeys(texts))
    assert numbers.tolist() == list(map(distinct.index, texts))
    assert firsts.tolist() == list(map(texts.index, distinct))


@pytest.mark.parametrize(
    ("depth", "with_parts", "dtype"), [(1, True, "i8"), (3, False, "i4"), (4, True, "i4"), (64, False, "i8")]
)
def test_the_vector_step_does_what_a_loop_over_the_levels_does(offers, depth, with_parts, dtype):
    vector, loop = offers

    @numba.njit
    def step(levels, wholes, parts, sides, arrival):
        simd.prefetch(wholes, 10**9)
        return vector(levels, wholes, parts, sides, arrival)

    random = np.random.default_rng(depth)
    for _ in range(200):
        state, arrival, results = (
            random.integers(-1, 2, 9 * depth),
            tuple(random.integers(-1, 2, 5).tolist()),
            [],
        )
        for offer in (step, loop):
            wholes, parts = state[: 6 * depth].astype(dtype), state[6 * depth :].copy()
            top = offer((0,) * depth, wholes, parts if with_parts else None, (1, 2), arrival)
            results.append((top, wholes.tolist(), parts.tolist()))
        assert results[0] == results[1]


def test_a_kernel_runs_where_no_cache_can_be_written(monkeypatch):
    def no_place(*_):
        raise OSError("read-only file system")

    monkeypatch.setattr(numba.core.caching._CacheLocator, "ensure_cache_path", no_place)
    with pytest.raises(RuntimeError):
        numba.njit(cache=True)(lambda x: x)
    assert jit.kernel(lambda x: x + 1)(1) == 2
