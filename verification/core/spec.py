"""The selector under test, as a value that can be named in a witness and sent to a worker."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext, redirect_stdout
from dataclasses import dataclass
from typing import Any, Protocol

from uisel.endpoints import Point, fraction
from uisel.factories import MakeSelector, load_factory
from uisel.methods import REGISTRY, method_named, selector, takes_delta
from uisel.serve import returned, stored_by

Stream = tuple[Point, ...]

EXTERNAL = "external"
"""The method of a witness against someone else's selector. Whoever replays it must say which."""


class SelectorError(ValueError):
    """The selector crashed, hung or broke its protocol. The message is the cause, in one line."""


def described(error: BaseException) -> str:
    """An error in one line, the same in every process: a RecursionError's own text depends on the stack."""
    return "RecursionError" if isinstance(error, RecursionError) else repr(error)


@contextmanager
def blamed_on(who: str = "it") -> Iterator[None]:
    """Whatever the selector's code raises in the block is its own fault, but for a lack of memory."""
    try:
        yield
    except MemoryError:
        raise
    except (Exception, SystemExit) as error:
        raise SelectorError(f"{who} raised {described(error)}") from error


@dataclass(frozen=True)
class Answer:
    """What a selector says at the end of a stream. `selection` is ascending."""

    selection: Stream
    stored: int | None = None


class Runner(Protocol):
    """Anything that runs a selector on one stream."""

    def run(self, stream: Sequence[Point], *, peek: bool = False) -> Answer:
        """With `peek`, the selection is also asked for at the start and after every arrival."""


@dataclass(frozen=True)
class SelectorSpec:
    """A built-in `method`, or a user's factory. `delta` is the window of the input, if it has one."""

    method: str
    delta: int | None = None
    parameters: tuple[tuple[str, int], ...] = ()
    """Those besides `delta` that were given, by name."""
    is_factory: bool = False

    @classmethod
    def of(cls, method: str, delta: int | None = None, **parameters: int | None) -> SelectorSpec:
        return cls(method, delta, tuple(sorted((k, v) for k, v in parameters.items() if v is not None)))

    def __str__(self) -> str:
        return self.method + " and".join(f" at {name} {value}" for name, value in self.parameters)

    @property
    def settings(self) -> dict[str, int]:
        """Every parameter of a built-in method, defaults included."""
        if self.is_external:
            return {}
        delta = self.delta if takes_delta(self.method) else None
        return method_named(self.method).settings(delta=delta, **dict(self.parameters))

    @property
    def is_external(self) -> bool:
        return self.is_factory or self.method == EXTERNAL

    @property
    def window(self) -> int | None:
        """The Δ outside which it may refuse input. A factory that is given `delta` may."""
        return self.delta if self.is_external or REGISTRY[self.method].one_window else None

    def muted(self) -> Any:
        """A block in which what a user's selector prints stays out of the command's own output."""
        return redirect_stdout(sys.stderr) if self.is_factory else nullcontext()

    def maker(self) -> Factory:
        """What makes its selectors, with no look-up left to do."""
        if self.is_factory:
            with self.muted():
                return Factory(load_factory(self.method), self.delta)
        settings = self.settings
        return Factory(lambda _: selector(self.method, half_open=False, **settings), self.delta, blames=False)

    def new(self) -> Any:
        """A fresh selector."""
        with self.muted():
            return self.maker().new()

    def run(self, stream: Sequence[Point], *, peek: bool = False) -> Answer:
        with self.muted():
            return self.maker().run(stream, peek=peek)

    def selection(self, stream: Sequence[Point]) -> Stream:
        """`run`, without the walk over all its slots that `stored` takes."""
        with self.muted():
            return self.maker().run(stream, counting=False).selection


@dataclass(frozen=True)
class Factory:
    """A callable that makes selectors, run in this process."""

    make: MakeSelector
    delta: int | None
    blames: bool = True
    """An error in making one is the selector's fault, and not one of usage."""

    def new(self) -> Any:
        with blamed_on("its factory") if self.blames else nullcontext():
            return self.make(self.delta)

    def run(self, stream: Sequence[Point], *, peek: bool = False, counting: bool = True) -> Answer:
        made = self.new()
        with blamed_on():
            for x in (None, *stream):
                if x is not None:
                    made.push(fraction(x))
                if peek:
                    made.selection()
            return Answer(tuple(sorted(map(returned, made.selection()))), stored_by(made) if counting else None)


def selection_of(runner: Runner, stream: Sequence[Point]) -> Stream:
    """The selection alone, by the cheapest call that the runner has."""
    return runner.selection(stream) if isinstance(runner, SelectorSpec) else runner.run(stream).selection
