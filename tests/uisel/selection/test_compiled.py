"""The compiled readers and the vector step against their models in Python."""

import random
from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from uisel.selection.batches import Fixed, Texts
from uisel.selection.number_notation import Coordinates, Numbers
from uisel.selection.tables.records import ONE_COLUMN, Dialect
from uisel.selection.tables.source import Lines
from uisel.selection.tables.splitter import Splitter
from uisel.selection.tables.times import Times

pytest.importorskip("numba", reason="the compiled path needs numba")

from uisel.selection.compiled import jit, row_splitting, simd

PLACES = (0, 4, 9, 18)


def spelled(draw, *parts):
    """One of the spellings of each part, which are set apart by |."""
    return "".join(draw.choice(part.split("|")) for part in parts)


def digits(draw, most):
    return "".join(draw.choices(draw.choice(["0123456789", "00001", "9"]), k=draw.randint(0, draw.choice([3, most]))))


def number(draw):
    if draw.random() < 0.2:
        return "".join(draw.choices("01.,e+-/ x", k=draw.randint(0, 6)))
    exponent = spelled(draw, "e|E", "|-|+", digits(draw, 2)[:2])
    return spelled(draw, "||-|+", digits(draw, 21), f"|.{digits(draw, 24)}|,{digits(draw, 24)}", f"||{exponent}")


def timestamp(draw):
    year_first = spelled(draw, "2000-|2004-|2020-|2024-", "0|", "0|1|2|3", "-0|-1|-2|-3", "|0|1|9")
    year_last = spelled(draw, "|0|1|2|3", "1/|2/|9/", "|0|1", "1/|2/|3/", "|19|20", "00")
    seconds = spelled(draw, ":0|:5|:6", "9|9|", f"|.{digits(draw, 20)}")
    offset = spelled(draw, "-|+", "|0|0|2", "3|4", ":|:|", "30|30|60")
    clock = spelled(draw, "T| ", "|0|1|2", "0|3|4", ":00|:50|:60", f"|{seconds}", f"|Z|{offset}")
    return spelled(draw, f"{year_first}|{year_last}", f"|{clock}|{clock}")


def is_read_as_in_python(notation, text, places):
    """Whether the compiled reader took the text. If it did, the value must be the exact one."""
    whole, part, declined = notation.compiled(Texts.of([b"1", text.encode(), b"1"]), places)
    if not declined[1]:
        fixed = Fixed.of([notation.exact(text.encode())], places)
        assert (whole[1], part[1]) == (fixed.whole[0], fixed.part[0])
    return not declined[1]


def test_a_number_is_read_exactly_or_declined(kernels):
    draw, notations = random.Random(1), [Numbers(), Numbers(","), Coordinates("BED", 0), Coordinates("GFF", 1)]
    for text in ["3999999999999999999.999999999999999999", "-4e18", "100e-20", "1e-40", "0" * 1001, "0", "+1", "1."]:
        for notation in notations:
            is_read_as_in_python(notation, text, 0)
    taken = [is_read_as_in_python(draw.choice(notations), number(draw), draw.choice(PLACES)) for _ in range(1000)]
    assert 50 < sum(taken) < 950


@pytest.mark.parametrize("text", ["0", "-.5", "+7.", "0.00012345678901234567", "-1.234567890123456789e+03"])
def test_the_numbers_that_programs_write_are_not_declined(kernels, text):
    assert is_read_as_in_python(Numbers(), text, 6)


def test_a_timestamp_is_read_exactly_or_declined(kernels):
    draw, taken = random.Random(2), []
    edges = ["2024-01-01T00:00:60", "2024-01-01T00:00:00.", "2024-01-01T00:00+1:00"]
    for text in edges + [timestamp(draw) for _ in range(500)]:
        order, places = draw.choice([None, "day-first", "month-first"]), 0 if text in edges else draw.choice(PLACES)
        taken.append(sum(is_read_as_in_python(Times(aware, order), text, places) for aware in (False, True)))
    assert max(taken) == 1 and sum(taken) > 30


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
    splitter, found = Splitter(lines := Lines(iter(blocks)), dialect, wanted, 3, "skip"), []
    try:
        while lines.more():
            some = splitter.compiled() if compiled else None
            some = some if some and some.texts else splitter.plain(1)
            found += zip(some.lines.tolist(), some.texts, *some.columns.values(), strict=True)
    except ValueError as error:
        found.append(str(error))
    return [*found, lines.comments, splitter.skipped]


GENOMIC = {"genomic": True, "quoted": False}


@pytest.mark.parametrize(
    "dialect",
    [
        *map(Dialect, (",", " ", "\t", ONE_COLUMN)),
        Dialect(",", comments=False),
        Dialect("\t", **GENOMIC, fasta=True),
        Dialect("\t", **GENOMIC, blanks=True, width=3),
        Dialect(" ", **GENOMIC, blanks=True),
    ],
)
def test_rows_are_split_as_in_python_wherever_a_block_ends(kernels, dialect):
    draw, between = random.Random(3), dialect.separator
    pieces = [*'1a,"" \t#\n\n\r>', '"a\r\nb"', '"a""b"', "#N/A", "track ", "é", "Total", "sum", "##FASTA"]
    pieces += [between, f"1{between}", f"1{between}2\n", f"a{between}1{between}2"] * 3
    texts = ['"a\r\n""b", 1 \t," x "\r\n# c\na,2', "track a\nb", "1\r\n2\r3", "a\t1\t2\tb c\na\t\t1 2\n"]
    for text in texts + ["".join(draw.choices(pieces, k=draw.randint(0, 25))) for _ in range(150)]:
        data, cut, wanted = text.encode(), draw.randint(0, len(text)), draw.choice([[0], [1], [1, 0], [1, 2, 0]])
        found = split_all([data[:cut], data[cut:]], dialect, wanted, True)
        assert found == split_all([data], dialect, wanted, False), text


@pytest.mark.parametrize(("separator", "row"), [("\t", b"chr1\t0\t5\tmy name\t\t+\r\n"), (" ", b"chr1  0   5 a\n")])
def test_the_rows_of_bed_that_programs_write_are_not_declined(kernels, separator, row):
    lines = Lines(iter([row]))
    assert lines.more()
    found = Splitter(lines, Dialect(separator, **GENOMIC, blanks=True), [1, 2], None).compiled()
    assert [list(cells) for cells in found.columns.values()] == [[b"0"], [b"5"]]


def test_a_comment_past_the_limit_is_refused_by_both_splitters(kernels, monkeypatch):
    for module in ("source", "records", "splitter"):
        monkeypatch.setattr(f"uisel.selection.tables.{module}.MAX_ROW", 5)
    found = split_all([b"# a long one\n1\n"], Dialect(","), [0], True)
    assert found == split_all([b"# a long one\n1\n"], Dialect(","), [0], False)
    assert "line 1: the row is past the limit" in found[0]


def test_quoted_and_padded_rows_are_not_declined(kernels):
    lines = Lines(iter([b'"a,""b""\nc", "1"\r\n\n# note\nd, 2 ,\n']))
    assert lines.more()
    found = Splitter(lines, Dialect(","), [1], 2).compiled()
    assert (found.lines.tolist(), list(found.columns[1]), lines.more()) == ([1, 5], [b"1", b"2"], False)


@settings(max_examples=30)
@given(st.lists(st.text("ab", max_size=3).map(str.encode), max_size=30))
def test_texts_are_numbered_by_first_occurrence(kernels, texts):
    numbers, firsts = row_splitting.number(Texts.of(texts))
    distinct = list(dict.fromkeys(texts))
    assert numbers.tolist() == list(map(distinct.index, texts))
    assert firsts.tolist() == list(map(texts.index, distinct))


@jit.kernel
def step(levels, wholes, parts, sides, arrival):
    simd.prefetch(wholes, 10**9)
    return simd.offer(levels, wholes, parts, sides, arrival)


@pytest.mark.parametrize(
    ("depth", "with_parts", "dtype"), [(1, True, "i8"), (3, False, "i4"), (4, True, "i4"), (8, False, "i8")]
)
def test_the_vector_step_does_what_a_loop_over_the_levels_does(offer_model, depth, with_parts, dtype):
    draw = np.random.default_rng(depth)
    for _ in range(200):
        state, arrival, results = (
            draw.integers(-1, 2, 9 * depth),
            tuple(draw.integers(-1, 2, 5).tolist()),
            [],
        )
        for offer in (step, offer_model):
            wholes, parts = state[: 6 * depth].astype(dtype), state[6 * depth :].copy()
            top = offer((0,) * depth, wholes, parts if with_parts else None, (1, 2), arrival)
            results.append((top, wholes.tolist(), parts.tolist()))
        assert results[0] == results[1]
