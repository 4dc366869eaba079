"""The selectors by name."""

from __future__ import annotations

import operator

from uisel import intervals
from uisel.base import Selector
from uisel.chains import DEFAULT_DEPTH, Chains
from uisel.exact import Exact
from uisel.literal import Literal
from uisel.paper import Paper
from uisel.repaired import Repaired
from uisel.tree import Window
from uisel.windows import Windows

ONE_WINDOW: dict[str, type[Paper]] = {"literal": Literal, "paper": Paper, "repaired": Repaired}
SHIFTING: dict[str, type[Paper]] = {"paper-windows": Paper, "repaired-windows": Repaired}
METHODS = (*ONE_WINDOW, *SHIFTING, "chains", "exact")


def takes_delta(method: str) -> bool:
    """Whether the method works with windows."""
    return method in ONE_WINDOW or method in SHIFTING


def check_options(method: str, delta: int | None, depth: int | None) -> None:
    """Refuse an unknown method, a missing `delta`, or an option that the method would ignore."""
    if method not in METHODS:
        raise ValueError(f"unknown method {method!r}: choose from {', '.join(METHODS)}")
    if takes_delta(method) and delta is None:
        raise ValueError(f"the method {method!r} needs delta, the width of its window")
    if not takes_delta(method) and delta is not None:
        raise ValueError(f"the method {method!r} has no window, so it takes no delta")
    if method != "chains" and depth is not None:
        raise ValueError(f"the method {method!r} takes no depth: only 'chains' does")


def selector(method: str, delta: int | None = None, *, depth: int | None = None, half_open: bool = False) -> Selector:
    """A new selector. With `half_open`, intervals that only touch count as independent."""
    check_options(method, delta, depth)
    clear = intervals.half_open if half_open else intervals.closed
    if delta is None:
        if method == "exact":
            return Exact(clear)
        return Chains(DEFAULT_DEPTH if depth is None else operator.index(depth), clear)
    if method in ONE_WINDOW:
        return Window(ONE_WINDOW[method](clear), operator.index(delta))
    return Windows(SHIFTING[method](clear), operator.index(delta))


def selector_for(method: str, delta: int | None, depth: int | None = None) -> Selector:
    """`selector`, where `delta` describes the input: a method with no window has no use for it."""
    return selector(method, delta if takes_delta(method) else None, depth=depth)
