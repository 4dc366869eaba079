"""The selector under test, as a value that can be named in a witness and sent to a worker."""

from __future__ import annotations

import importlib
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import nullcontext, redirect_stdout
from dataclasses import dataclass
from typing import Any, Protocol

from uisel.chains import DEFAULT_DEPTH
from uisel.endpoints import Point, fraction
from uisel.methods import ONE_WINDOW, selector_for
from uisel.paper import Paper
from uisel.serve import returned, stored_by

Stream = tuple[Point, ...]


class SelectorError(ValueError):
    """The selector crashed, hung or broke its protocol. The message is the cause, in one line."""


def described(error: BaseException) -> str:
    """An error in one line, the same in every process: a RecursionError's own text depends on the stack."""
    return "RecursionError" if isinstance(error, RecursionError) else repr(error)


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
class Subject:
    """A built-in `method`, or the factory MODULE:NAME. `delta` is the window of the input, if any."""

    method: str
    delta: int | None = None
    depth: int | None = None
    is_factory: bool = False

    def __str__(self) -> str:
        return self.method if self.depth is None else f"{self.method} at depth {self.depth}"

    @property
    def rules(self) -> Paper | None:
        """The rules, if this is a built-in variant of Algorithm 1 on one window."""
        return ONE_WINDOW[self.method]() if self.method in ONE_WINDOW and not self.is_factory else None

    @property
    def levels(self) -> int | None:
        """K, if this is the built-in chains selector."""
        if self.method != "chains" or self.is_factory:
            return None
        return DEFAULT_DEPTH if self.depth is None else self.depth

    def new(self) -> Any:
        """A fresh selector."""
        if self.is_factory:
            with redirect_stdout(sys.stderr):
                return Factory(load_factory(self.method), self.delta).new()
        return selector_for(self.method, self.delta, self.depth)

    def run(self, stream: Sequence[Point], *, peek: bool = False) -> Answer:
        # What a factory's selector prints must stay out of the command's own output.
        with redirect_stdout(sys.stderr) if self.is_factory else nullcontext():
            return _run(self.new(), stream, peek)


@dataclass(frozen=True)
class Factory:
    """A callable that makes selectors, run in this process."""

    make: Callable[[int | None], Any]
    delta: int | None

    def new(self) -> Any:
        try:
            return self.make(self.delta)
        except (Exception, SystemExit) as error:
            raise SelectorError(f"its factory raised {described(error)}") from error

    def run(self, stream: Sequence[Point], *, peek: bool = False) -> Answer:
        return _run(self.new(), stream, peek)


def _run(selector: Any, stream: Sequence[Point], peek: bool) -> Answer:
    try:
        for x in (None, *stream):
            if x is not None:
                selector.push(fraction(x))
            if peek:
                selector.selection()
        return Answer(tuple(sorted(map(returned, selector.selection()))), stored_by(selector))
    except (Exception, SystemExit) as error:
        raise SelectorError(f"it raised {described(error)}") from error


def load_factory(spec: str) -> Callable[[int | None], Any]:
    """The callable MODULE:NAME, with the current directory on the import path."""
    module, _, name = spec.partition(":")
    if not module or not name:
        raise ValueError(f"a factory is written MODULE:NAME, not {spec!r}")
    if os.getcwd() not in sys.path:
        sys.path.insert(0, os.getcwd())
    try:
        factory: Any = importlib.import_module(module)
        for part in name.split("."):
            factory = getattr(factory, part)
    except (Exception, SystemExit) as error:
        raise ValueError(f"cannot load the factory {spec}: {error!r}") from error
    if not callable(factory):
        raise ValueError(f"the factory {spec} is not callable")
    return factory  # type: ignore[no-any-return]
