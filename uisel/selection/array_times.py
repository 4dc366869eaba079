"""numpy's times as plain numbers of one unit. Units are converted exactly: a cast may round or overflow silently."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from datetime import timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from uisel.endpoints import Point, exact

_SECONDS = {"W": 604800, "D": 86400, "h": 3600, "m": 60, "s": 1} | {
    f"{prefix}s": exact(f"1e-{3 * k}") for k, prefix in enumerate("munpfa", 1)
}
_MONTHS = {"Y": 12, "M": 1}


def is_duration(length: object) -> bool:
    return isinstance(length, np.timedelta64 | timedelta)


def _unit(dtype: np.dtype[Any], units: dict[str, Any]) -> Point:
    name, count = np.datetime_data(dtype)
    if name == "generic":
        raise TypeError("a time needs a unit, as in np.timedelta64(10, 'm')")
    if name not in units:
        raise ValueError("months and years have no one length, so they do not mix with days or shorter units")
    return exact(units[name]) * count


def _amount(time: Any, units: dict[str, Any]) -> Point:
    if np.isnat(time):
        raise ValueError("NaT is not a time")
    return int(time.astype(np.int64)) * _unit(time.dtype, units)


def _duration(length: Any) -> tuple[Point, dict[str, Any]]:
    """In seconds or in months, with the units that go with it."""
    if hasattr(length, "to_timedelta64"):
        # pandas keeps nanoseconds that `timedelta` does not show.
        length = length.to_timedelta64()
    if isinstance(length, timedelta):
        return exact(length // timedelta(microseconds=1)) * _SECONDS["us"], _SECONDS
    units = _MONTHS if np.datetime_data(length.dtype)[0] in _MONTHS else _SECONDS
    return _amount(length, units), units


def _on_a_scale(times: Any, units: dict[str, Any]) -> Any:
    """A month of the calendar is its first day."""
    coarse = times.dtype.kind == "M" and np.datetime_data(times.dtype)[0] in _MONTHS
    return times.astype("M8[D]") if coarse and units is _SECONDS else times


def _each(times: Iterable[Any], units: dict[str, Any]) -> Iterator[Point]:
    kinds = set()
    for position, time in enumerate(times):
        try:
            kinds.add(type(time))
            if not isinstance(time, np.datetime64 | np.timedelta64) or len(kinds) > 1:
                raise TypeError(f"with a duration as the length, all are datetime64 or all timedelta64, not {time!r}")
            yield _amount(_on_a_scale(time, units), units)
        except (TypeError, ValueError) as error:
            raise type(error)(f"position {position}: {error}") from None


def counted(lefts: NDArray[Any] | Iterable[Any], length: Any) -> tuple[Iterable[Any], Point]:
    """Times and a duration, as numbers of one unit."""
    amount, units = _duration(length)
    if not isinstance(lefts, np.ndarray) or lefts.dtype.kind not in "mM" or not len(lefts):
        return _each(lefts, units), amount
    # The least of times is NaT if any is.
    if np.isnat(lefts.min()):
        raise ValueError(f"position {np.argmax(np.isnat(lefts))}: NaT is not a time")
    times = _on_a_scale(lefts, units)
    return times.view(np.dtype(np.int64).newbyteorder(times.dtype.byteorder)), amount / _unit(times.dtype, units)
