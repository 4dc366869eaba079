"""A property judges a selector's answers. A case puts it to one selector on one stream."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeAlias, TypeVar

import msgspec

from verification.core.counterexample import DomainSplits
from verification.core.finding import Finding, NoAnswer
from verification.core.logic import Condition, Formula, Mask, Masks, Means
from verification.core.runner import Runner, SelectorError
from verification.core.spec import SelectorSpec, Stream

MAX_ARRIVALS = 100_000
"""The longest stream in any case, and so in any witness."""


class Given(msgspec.Struct, frozen=True):
    """What a case says besides its stream, such as the first arrival. A witness stores these fields."""


NOTHING = Given()
"""For a property that needs only the stream."""

G = TypeVar("G", bound=Given)


@dataclass(frozen=True)
class Story:
    """One run that shows a witness. `chosen` are the intervals that `caption` is about."""

    order: Stream
    chosen: Stream
    caption: str
    lines: Sequence[str] = ()
    setting: str = ""
    """What was run on what, if that is more than the selector on the stream."""
    in_order: bool = True
    """The order of arrival matters to it."""
    domain: DomainSplits | None = None


@dataclass(frozen=True)
class Property(Generic[G]):
    """What can be asked of a selector, in each form that an engine may need.

    `verify` is the meaning. The other forms are faster, and whatever they refute is run on `verify` again.
    """

    name: str
    """The `kind` of its witnesses."""
    given: type[G] = field(compare=False, repr=False)
    verify: Callable[[Case[G], Runner], Finding] = field(compare=False, repr=False)
    story: Callable[[Case[G], Runner], Story] = field(compare=False, repr=False)
    mask: Callable[[Masks, G], Mask] | None = field(default=None, compare=False, repr=False)
    """Of many regions at once, those in which it fails."""
    formula: Callable[[Formula], Condition] | None = field(default=None, compare=False, repr=False)
    """That it holds, on a stream of unknown endpoints."""
    on_means: Callable[[Case[G], Means], Finding] | None = field(default=None, compare=False, repr=False)
    """For a property of the mean over all orders: `verify`, given something that knows the means."""
    longest: int = field(default=MAX_ARRIVALS, compare=False, repr=False)
    """The longest stream that `verify` can answer in reasonable time."""
    looks_inside: bool = field(default=False, compare=False, repr=False)
    """It needs more of the selector than `push` and `selection`, so it runs only in this process."""
    reads_only_sizes: bool = field(default=False, compare=False, repr=False)
    """Its mask never asks which intervals an output holds."""


@dataclass(frozen=True)
class Case(Generic[G]):
    """One question: does the property hold for this selector on this stream?"""

    prop: Property[G]
    spec: SelectorSpec
    stream: Stream
    given: G
    after: tuple[Stream, ...] = ()
    """Streams that the same process serves first, for a selector that keeps something between streams."""
    fresh: bool = False
    """Each run takes a new process, for a selector that depends on which one it is in."""


SomeProperty: TypeAlias = Property[Any]
SomeCase: TypeAlias = Case[Any]
"""For code that passes these on and never reads `given`. Python's types have no word for "of some one type"."""


def examine(case: Case[G], runner: Runner) -> Finding:
    """Answer a case."""
    try:
        return case.prop.verify(case, runner)
    except SelectorError as error:
        return NoAnswer.of(error)
