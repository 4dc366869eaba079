"""Arrays and iterables, cut into batches for a run."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from uisel.endpoints import Point, exact
from uisel.selection import run as runs
from uisel.selection.array_times import counted, is_duration
from uisel.selection.batches import MAX_TICKS, Batch, Column, Fixed, Ints, Refused, Texts, read_each, zeros
from uisel.selection.number_notation import Numbers

CHUNK = 1 << 16

Chunk: TypeAlias = NDArray[Any] | list[Any]

_DTYPES: dict[type, type] = {int: np.int64, np.int64: np.int64, float: np.float64, np.float64: np.float64}


def as_numbers(lefts: Iterable[Any], length: Any) -> tuple[Iterable[Any], Point]:
    """The endpoints as a plain array if they are any kind of array, and the length in their unit."""
    if isinstance(lefts, str | bytes):
        raise TypeError("lefts is an array or an iterable of endpoints, not one string")
    if hasattr(lefts, "__array__"):
        array = np.asanyarray(lefts)
        if array.ndim != 1:
            raise ValueError(f"lefts must have one dimension, not {array.ndim}")
        if hasattr(array, "mask") and np.any(array.mask):
            raise ValueError(f"position {np.argmax(array.mask)}: the value is masked")
        lefts = np.asarray(array)
    return counted(lefts, length) if is_duration(length) else (lefts, exact(length))


def chosen_positions(run: runs.Run, lefts: Iterable[Any]) -> Ints:
    """Feed a new run, and return its answer."""
    integers = isinstance(lefts, np.ndarray) and lefts.dtype.kind in "iu" and np.can_cast(lefts.dtype, np.int64)
    if integers and (positions := run.in_blocks(np.asarray(lefts))) is not None:
        return positions
    feed_all(run, lefts)
    return run.engine.chosen()[1]


def _point(value: Any) -> Point:
    # numpy counts a timedelta64 among the integers, whatever its unit.
    if isinstance(value, np.datetime64 | np.timedelta64):
        raise TypeError("a time takes a duration as its length, such as np.timedelta64(10, 'm')")
    return exact(value)


def feed_all(run: runs.Run, lefts: Iterable[Any]) -> None:
    """Read `lefts` once. A ValueError or TypeError names the position of the bad value."""
    done = 0
    for chunk in _chunks(lefts):
        try:
            if done == 0 and len(chunk) >= runs.SHORT:
                run.speed_up(read_each(_point, [(0, chunk[0])])[0], whole_numbers=_kind(chunk) in "iu")
            if run.fast and not run.fast.places and isinstance(chunk, np.ndarray) and chunk.dtype == np.int64:
                taken = run.fast.take(done, np.require(chunk, requirements=("C", "A", "W")))
                done, chunk = done + taken, chunk[taken:]
            if len(chunk):
                _feed(run, done, chunk)
        except Refused as error:
            kind = TypeError if isinstance(error.__cause__, TypeError) else ValueError
            raise kind(f"position {done + error.index}: {error}") from None
        done += len(chunk)


def _kind(chunk: Chunk) -> str:
    return chunk.dtype.kind if isinstance(chunk, np.ndarray) else "O"


def _feed(run: runs.Run, first: int, chunk: Chunk) -> None:
    offsets = np.arange(len(chunk))
    if not run.fast or isinstance(chunk, list):
        starts = run.column(read_each(_point, enumerate(chunk)))
    elif _kind(chunk) == "f":
        offsets = run.fast.sift(chunk)
        try:
            starts = run.parse(_printed(chunk[offsets]), Numbers())
        except Refused as error:
            raise Refused(int(offsets[error.index]), error) from None
    else:
        starts = _scaled(chunk, run.fast.places)
    run.feed(Batch(first, offsets, zeros(len(offsets)), starts))


def _chunks(lefts: Iterable[Any]) -> Iterator[Chunk]:
    """Arrays of machine numbers where the input has them, and lists of anything else."""
    if isinstance(lefts, np.ndarray) and (lefts.dtype.kind in "iu" or lefts.dtype in (np.float32, np.float64)):
        # Floats are sieved by what earlier chunks left, so theirs are the shorter.
        size = CHUNK if lefts.dtype.kind == "f" else 16 * CHUNK
        yield from (lefts[at : at + size] for at in range(0, len(lefts), size))
        return
    items = iter(lefts)
    while chunk := list(islice(items, CHUNK)):
        yield _packed(chunk)


def _packed(items: list[Any]) -> Chunk:
    dtype, *others = {_DTYPES.get(kind) for kind in set(map(type, items))}
    if dtype and not others:
        with suppress(OverflowError):
            return np.array(items, dtype)
    return items


def _printed(floats: NDArray[Any]) -> Texts:
    # Python's own floats print faster than numpy's, and the same.
    return Texts.of([str(x).encode() for x in (floats.tolist() if floats.dtype == np.float64 else floats)])


def _scaled(integers: NDArray[Any], places: int) -> Column:
    if max(-int(integers.min()), int(integers.max())) * 10**places >= MAX_TICKS:
        return [exact(x) for x in integers.tolist()]
    return Fixed(places, integers.astype(np.int64) * 10**places, zeros(len(integers)))
