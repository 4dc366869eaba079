"""How a worker shows its parent which call of a user's code it is in, so that the parent can end one that overruns.

The two share a page of memory, the *board*. The worker only stores a few numbers there, which costs next to nothing,
and which the parent can still read when the worker is stuck in C code or has crashed.
"""

from __future__ import annotations

import sys
import time
from collections.abc import Sequence
from enum import IntEnum
from mmap import mmap
from types import CodeType, FrameType

from gmpy2 import mpq

from uisel.endpoints import Point, listed

BOARD_BYTES = 1 << 14
DEFAULT_TIMEOUT = 10.0
MAX_TIMEOUT = 86_400.0
ARRIVALS_A_TIMEOUT = 40
"""The selection after more arrivals than this may take longer, in proportion: a selector may leave its work to then."""

_SHOWN_ARRIVALS = 12
_SAMPLING_SECONDS = 0.05

# The board's numbers. The text of the stream follows them.
_ACTIVITY, _BEATS, _ARRIVALS_DUE, _SAMPLED_CALL, _SAMPLED_LINE, _STREAM_LENGTH, _TEXT_LENGTH = range(7)
_TEXT = 64


class Misbehaviour(BaseException):
    """On the stream that this names, a user's code did something after which no result of it means anything.

    No handler in a worker catches this.
    """


class Activity(IntEnum):
    """What a user's code is doing."""

    NONE = 0
    IMPORT = 1
    FACTORY = 2
    STREAM = 3
    SYMBOLS = 4
    CLAIMS_IMPORT = 5
    PREDICATE = 6
    SIZES = 7


_PLACES = {
    Activity.IMPORT: "while it was imported",
    Activity.FACTORY: "in its factory",
    Activity.SYMBOLS: "on symbolic endpoints",
    Activity.CLAIMS_IMPORT: "while it was imported",
    Activity.SIZES: "on sizes alone",
}
_CULPRITS: dict[int, str] = {
    Activity.CLAIMS_IMPORT: "the code of the claims",
    Activity.PREDICATE: "the claim's predicate",
    Activity.SIZES: "the claim's predicate",
}


def check_timeout(timeout: float) -> None:
    if not 0 < timeout <= MAX_TIMEOUT:
        raise ValueError(f"the timeout must be above 0 and at most {MAX_TIMEOUT:g} seconds")


class Board:
    """The parent's view of one worker."""

    def __init__(self, memory: mmap | bytearray) -> None:
        self.memory = memory
        self.numbers = memoryview(memory)[:_TEXT].cast("q")

    @property
    def beats(self) -> int:
        """About how many calls of a user's code have begun."""
        return self.numbers[_BEATS]

    def current_call(self) -> tuple[int, int] | None:
        """A value that stays the same for as long as one call of a user's code lasts. None between calls."""
        if self.numbers[_ACTIVITY]:
            return self.beats, 0
        if self.numbers[_SAMPLED_CALL]:
            return self.beats, self.numbers[_SAMPLED_CALL]
        return None

    def seconds_allowed(self, timeout: float) -> float:
        """For the current call."""
        return timeout * max(1, self.numbers[_ARRIVALS_DUE] / ARRIVALS_A_TIMEOUT)

    def culprit(self) -> str:
        """Whose code the current call is in."""
        return _CULPRITS.get(self.numbers[_ACTIVITY], "the selector")

    @property
    def is_on_a_stream(self) -> bool:
        return self.numbers[_ACTIVITY] in (Activity.STREAM, Activity.PREDICATE)

    def place(self) -> str | None:
        """Where the current call is, such as "on the stream 0, 2"."""
        activity = self.numbers[_ACTIVITY]
        if self.is_on_a_stream:
            return f"on {self._stream()}"
        if activity != Activity.NONE:
            return _PLACES[Activity(activity)]
        if self.numbers[_SAMPLED_CALL]:
            return f"at line {self.numbers[_SAMPLED_LINE]} of its module"
        return None

    def _stream(self) -> str:
        length = self.numbers[_STREAM_LENGTH]
        if not length:
            return "the empty stream"
        text = self.memory[_TEXT : _TEXT + self.numbers[_TEXT_LENGTH]].decode()
        shown = [mpq(word) for word in text.split()]
        rest = f", … ({length:,} arrivals in all)" if length > len(shown) else ""
        return f"the stream {listed(shown)}{rest}"


# Outside a worker nobody reads the board, and the same code writes to a private one.
_board = Board(bytearray(BOARD_BYTES))
_numbers = _board.numbers
_outer_activities: list[int] = []
_users_packages: set[str] = set()


def attach(memory: mmap) -> None:
    """From now on, write to the board that the parent reads."""
    global _board, _numbers
    _board = Board(memory)
    _numbers = _board.numbers


class _Watched:
    """A block that is timed as one call of a user's code, or as several if it has beats."""

    def __init__(self, activity: Activity) -> None:
        self._activity = int(activity)

    def __enter__(self) -> None:
        _outer_activities.append(_numbers[_ACTIVITY])
        _numbers[_BEATS] += 1
        _numbers[_ACTIVITY] = self._activity

    def __exit__(self, *error: object) -> None:
        _numbers[_ACTIVITY] = _outer_activities.pop()
        _numbers[_ARRIVALS_DUE] = 0


IMPORTING = _Watched(Activity.IMPORT)
IN_FACTORY = _Watched(Activity.FACTORY)
ON_SYMBOLS = _Watched(Activity.SYMBOLS)
IMPORTING_CLAIMS = _Watched(Activity.CLAIMS_IMPORT)
ON_SIZES = _Watched(Activity.SIZES)
_ON_STREAM = _Watched(Activity.STREAM)
_IN_PREDICATE = _Watched(Activity.PREDICATE)


def on_stream(stream: Sequence[Point]) -> _Watched:
    """The block in which a user's selector gets this stream."""
    _show(stream)
    return _ON_STREAM


def in_predicate(stream: Sequence[Point]) -> _Watched:
    """The block in which the predicate of a user's claim judges this stream."""
    _show(stream)
    return _IN_PREDICATE


def _show(stream: Sequence[Point]) -> None:
    text = " ".join(map(str, stream[:_SHOWN_ARRIVALS])).encode()
    if len(text) > BOARD_BYTES - _TEXT:
        text = text[: BOARD_BYTES - _TEXT].rpartition(b" ")[0]
    _board.memory[_TEXT : _TEXT + len(text)] = text
    _numbers[_TEXT_LENGTH] = len(text)
    _numbers[_STREAM_LENGTH] = len(stream)


def beat(arrivals_due: int = 0) -> None:
    """Another call begins, which may have to deal with that many arrivals."""
    _numbers[_BEATS] += 1
    _numbers[_ARRIVALS_DUE] = arrivals_due


def note_users_module(name: str) -> None:
    """Have `sample_calls` time the code of this module's package."""
    package = name.partition(".")[0]
    if package not in ("uisel", "verification") and package not in sys.stdlib_module_names:
        _users_packages.add(package)


def sample_calls(thread: int, entry: CodeType) -> None:  # pragma: no cover - runs in a worker
    """For ever, show on the board which call of a user's function that thread is in, above the function `entry`.

    This times the calls that no watched block surrounds, as when an engine asks a variant's rules for their children.
    """
    last_call = None
    calls = 0
    while True:
        time.sleep(_SAMPLING_SECONDS)
        call = _outermost_users_frame(sys._current_frames().get(thread), entry)
        if call is not last_call:
            calls += 1
        _numbers[_SAMPLED_LINE] = (call.f_lineno or 0) if call else 0
        _numbers[_SAMPLED_CALL] = calls if call else 0
        last_call = call


def _outermost_users_frame(frame: FrameType | None, entry: CodeType) -> FrameType | None:  # pragma: no cover
    outermost = None
    while frame is not None and frame.f_code is not entry:
        if str(frame.f_globals.get("__name__")).partition(".")[0] in _users_packages:
            outermost = frame
        frame = frame.f_back
    return outermost
