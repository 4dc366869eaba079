"""The compiled selectors against the reference ones."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import uisel
from uisel.endpoints import exact
from uisel.selection import array_input
from uisel.selection.batches import Batch, Fixed
from uisel.selection.compiled.chains import FastChains
from uisel.selection.run import Run
from verification.engines.regions import all_streams

pytestmark = pytest.mark.usefixtures("fast")

methods = st.sampled_from(["chains", "exact"])
near_ties = st.builds(
    lambda tenths, steps: math.nextafter(tenths / 10, steps * math.inf) if steps else tenths / 10,
    st.integers(-25, 25),
    st.sampled_from([0, 0, -1, 1]),
)


@pytest.fixture(scope="module", autouse=True)
def short_chunks():
    """The sieve only acts on chunks after the first."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(array_input, "CHUNK", 7)
        yield


@pytest.mark.parametrize("half_open", [False, True])
@pytest.mark.parametrize("fine", [False, True], ids=["whole ticks", "parts of ticks"])
def test_every_small_region_gives_what_the_plain_selector_gives(fast, model, half_open, fine):
    """Each region is a group of one run, so this also shows that groups stay apart."""
    streams = [stream for n in range(1, 5 if fast == "compiled" else 3) for stream in all_streams(4, n)]
    scale = 1 if fine else 10**6
    starts = Fixed.of([scale * x for stream in streams for x in stream], 0)
    groups = np.repeat(np.arange(len(streams)), list(map(len, streams)))
    engine = FastChains(0, scale, 4, half_open)
    engine.feed(Batch(0, np.arange(len(groups)), groups, starts))
    firsts = np.searchsorted(groups, range(len(streams)))
    expected = [
        first + k for first, each in zip(firsts, streams, strict=True) for k in model(each, half_open=half_open)
    ]
    assert engine.chosen()[1].tolist() == expected


@settings(max_examples=60)
@given(st.lists(st.integers(-40, 40), max_size=80), methods, st.sampled_from([1, 7, 10, "2.5"]), st.booleans())
def test_integers_give_what_the_plain_selector_gives(model, lefts, method, length, half_open):
    found = uisel.select(np.array(lefts, np.int64), method, length, half_open=half_open)
    assert found.tolist() == model(lefts, method, length, half_open=half_open)


@settings(max_examples=60)
@given(st.lists(near_ties, max_size=80), methods, st.sampled_from([1, 0.3]), st.booleans())
def test_floats_a_hair_from_touching_give_what_the_plain_selector_gives(model, lefts, method, length, half_open):
    found = uisel.select(iter(lefts), method, length, half_open=half_open)
    assert found.tolist() == model(lefts, method, length, half_open=half_open)


@settings(max_examples=40)
@given(
    st.lists(st.integers(-40, 40), min_size=8, max_size=50),
    st.sampled_from([Fraction(1, 3), 2**63 - 1, -(2**63), 4 * 10**18, 10**30, 1e-300, 1e300]),
    st.integers(0, 50),
    methods,
)
@example(list(range(20)), 2**63 - 1, 10, "chains")
def test_a_value_that_does_not_fit_changes_the_path_and_not_the_answer(model, lefts, misfit, at, method):
    lefts = [*lefts[:at], misfit, *lefts[at:]]
    assert uisel.select(lefts, method, 7).tolist() == model(lefts, method, 7)


@pytest.mark.parametrize("dtype", [np.int64, np.float64, np.float32])
def test_a_long_stream_mostly_sieved_out_stores_what_the_plain_selector_stores(monkeypatch, dtype):
    monkeypatch.setattr(array_input, "CHUNK", 200)
    lefts = np.random.default_rng(2).uniform(-4000, 4000, 3000).astype(dtype)
    fast, plain = (Run("chains", exact(1000), None, None, False) for _ in range(2))
    array_input.feed_all(fast, lefts)
    plain.feed(Batch(0, np.arange(3000), np.zeros(3000, np.int64), [exact(x) for x in lefts]))
    assert fast.fast
    assert fast.engine.held().tolist() == plain.engine.held().tolist()
    assert fast.engine.ceiling() == plain.engine.ceiling() == 8


@pytest.mark.parametrize(("first", "length"), [(2**31 - 150, 2**31 - 1), (0, 2**31), (0, 10**18 - 1)])
def test_lengths_and_positions_past_32_bits_are_kept_whole(model, first, length):
    lefts = np.random.default_rng(7).integers(-4 * length, 4 * length, 300)
    engine = FastChains(0, length, 4, False)
    assert engine.take(first, lefts[:100]) + engine.take(first + 100, lefts[100:]) == 300
    assert (engine.chosen()[1] - first).tolist() == model(lefts, length=length)


def test_another_depth_gives_what_the_plain_selector_gives(model):
    lefts = np.random.default_rng(3).integers(0, 3000, 400)
    found = uisel.select(lefts, length=30, depth=2).tolist()
    assert found == model(lefts, length=30, depth=2) != model(lefts, length=30)


@pytest.mark.parametrize("fraction", [0, 0.125 / 10**6])
def test_scattered_cells_take_room_by_their_number_and_not_their_range(monkeypatch, model, fraction):
    """Cells a power of two apart all want the same row, and there are enough to make the table grow."""
    monkeypatch.setattr(array_input, "CHUNK", 3000)
    random = np.random.default_rng(4)
    cells = (random.integers(-9000, 9000, 7000) << 24) + random.integers(0, 3, 7000)
    lefts = [exact(x) + exact(fraction) for x in 10 * cells + random.integers(0, 10, 7000)]
    run = Run("chains", exact(10), None, None, False)
    array_input.feed_all(run, lefts)
    assert run.engine.chosen()[1].tolist() == model(lefts, length=10)
    assert 2**14 < len(run.fast.keys) < 2**18
