"""A runner puts streams to one selector, and reports what it answered or why it gave no answer."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Protocol

from uisel.endpoints import Point
from verification.core.spec import Stream

_ALWAYS_PEEKED = 100


@dataclass(frozen=True)
class Answer:
    """What a selector says at the end of a stream. `selection` is ascending."""

    selection: Stream
    stored: int | None = None


class SelectorError(ValueError):
    """The selector crashed, hung or broke its protocol. The message is the cause, in one line."""

    stderr: tuple[str, ...] = ()
    """The first and the last lines that a child process wrote there."""


class Runner(Protocol):
    """Runs one selector, on one stream after another. Any run may raise a `SelectorError`."""

    @abstractmethod
    def run(self, stream: Sequence[Point], *, peek: bool = False) -> Answer:
        """With `peek`, the selection is also asked for on the way, at the `peek_points`."""

    def selection(self, stream: Sequence[Point]) -> Stream:
        """The selection alone. Counting what is stored can cost more than the run."""
        return self.run(stream).selection

    def selection_again(self, stream: Sequence[Point]) -> Stream:
        """From a new run, even where a runner remembers its answers."""
        return self.selection(stream)

    def restart(self) -> None:
        """End the selector's process, if it has one of its own. The next run starts another."""
        return


def before_the_last_eighth(length: int) -> int:
    """A question here leaves enough arrivals to show whether it disturbed the selector."""
    return length - length // 8


def peek_points(length: int) -> set[int]:
    """The numbers of arrivals after which a run with `peek` asks for the selection.

    An answer may cost as much as the whole stream. So a long one is asked a few times early, before its last eighth,
    and before its last two arrivals: a selector that then gives its old answer again is wrong.
    """
    if length <= _ALWAYS_PEEKED:
        return set(range(length + 1))
    early = {8**k for k in range(length.bit_length()) if 8 ** (k + 1) <= length}
    return {0, *early, before_the_last_eighth(length), length - 2}


def described(error: BaseException) -> str:
    """An error in one line, the same in every process: a RecursionError's own text depends on the stack."""
    if isinstance(error, RecursionError):
        return "RecursionError"
    return repr(error)


@contextmanager
def blamed_on(who: str = "it") -> Iterator[None]:
    """Whatever the selector's code raises in the block is its own fault, but for a lack of memory."""
    try:
        yield
    except MemoryError:
        raise
    except (Exception, SystemExit) as error:
        raise SelectorError(f"{who} raised {described(error)}") from error
