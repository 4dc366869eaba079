"""The threshold families, as a built-in selector gets them: at settings that keep a long stream cheap."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle

from uisel.layout import MAX_DELTA as WIDEST_LAYOUT
from verification.core.profiles import Profile
from verification.core.property import Case, Property
from verification.core.spec import SelectorSpec
from verification.core.stream_family import Reach
from verification.properties.conformance import OPTIMAL_IN_ORDER, Usage
from verification.streams.hidden import BURIED, LULLS, RETURNS, TILED
from verification.streams.notation import FORMS
from verification.streams.reach import reach_in_run
from verification.streams.thresholds import BORDERS, EXTREMES, LONG, NEEDLES, RECORDS, RISING, WIDE

_SHORTER = 8
_SHORTER_WITH_WINDOWS = 64
"""The half-open streams are shorter by this factor, since they come second."""
_SHORTER_ROW_AT = {3: 4, 4: 24, 5: 64, 6: 32}
"""For shifting windows of each Δ, since the model's work for a cell grows steeply with it."""
_WIDEST_RECURSION_ON_A_ROW = 5


def _cheapest(small: SelectorSpec) -> SelectorSpec:
    return replace(small, delta=2) if small.runs_the_recursion else small


def _reach(spec: SelectorSpec, profile: Profile) -> Reach:
    """A window follows no chain that is longer than itself."""
    reach = reach_in_run(spec, profile)
    return reach if spec.delta is None else replace(reach, depth=spec.delta - 1)


def short_cases(prop: Property[Usage], small: SelectorSpec, profile: Profile) -> Iterator[Case[Usage]]:
    """Extreme numbers in every form, and crowded chains across round cells. One in three is half-open."""
    reach = _reach(small, profile)
    forms = cycle([*FORMS, "text"])
    half_open = cycle((False, False, True))
    for stream in EXTREMES.streams(reach):
        yield Case(prop, small, stream, Usage(next(half_open), next(forms), asking="last"))
    for stream in BORDERS.streams(reach):
        yield Case(prop, small, stream, Usage(next(half_open), asking="last"))


def _long_and_wide(prop: Property[Usage], spec: SelectorSpec, reach: Reach, half_open: bool) -> Iterator[Case[Usage]]:
    for stream in RECORDS.streams(reach):
        yield Case(prop, spec, stream, Usage(half_open, asking="at changes"))
    # A wide stream needs its first and its last arrival too, but one small window has no room for it. In a window of
    # one cell, the first and the last arrival of `records` fill its slots, so a shorter `long` is enough.
    long = replace(reach, longest=reach.longest // _SHORTER) if reach.window == 2 else reach
    for stream in list(WIDE.streams(reach)) or LONG.streams(long):
        yield Case(prop, spec, stream, Usage(half_open, asking="late"))


def _in_a_wide_window(method: str, profile: Profile) -> Iterator[Case[Usage]]:
    spec = SelectorSpec(method, min(WIDEST_LAYOUT, 2 * profile.arrivals + 1))
    for stream in RISING.streams(reach_in_run(spec, profile)):
        yield Case(OPTIMAL_IN_ORDER, spec, stream, Usage(asking="late"))


def _hidden(prop: Property[Usage], small: SelectorSpec, profile: Profile) -> Iterator[Case[Usage]]:
    """At the least Δ at which a window holds more than the ends of each cell. That is too costly for one round."""
    if small.delta is not None and profile.rounds == 1:
        return
    spec = small if small.delta is None else replace(small, delta=4 if small.window else 3)
    reach = _reach(spec, profile)
    for stream in LULLS.streams(reach):
        yield Case(prop, spec, stream, Usage(asking="last"))
    for stream in BURIED.streams(reach if profile.rounds > 1 else replace(reach, dense=reach.dense // 2)):
        yield Case(prop, spec, stream, Usage(asking="late"))


def _returning(prop: Property[Usage], small: SelectorSpec, profile: Profile) -> Iterator[Case[Usage]]:
    """With one round the row is short, and shifting windows get none."""
    rows: dict[SelectorSpec, int] = {}
    if small.delta is None:
        rows[small] = profile.costly_row
    elif small.shifts_windows and profile.rounds > 1:
        for delta, factor in _SHORTER_ROW_AT.items():
            if delta <= _WIDEST_RECURSION_ON_A_ROW or not small.runs_the_recursion:
                rows[replace(small, delta=delta)] = profile.arrivals // factor
    for spec, cells in rows.items():
        for stream in RETURNS.streams(replace(_reach(spec, profile), widest=cells)):
            yield Case(prop, spec, stream, Usage(asking="before the last eighth"))


def _tiled(prop: Property[Usage], small: SelectorSpec, profile: Profile) -> Iterator[Case[Usage]]:
    """On the whole line, at the least Δ at which a window holds a trap. That is too costly for one round."""
    if small.window is None and profile.rounds > 1:
        spec = small if small.delta is None else replace(small, delta=4)
        for stream in TILED.streams(_reach(spec, profile)):
            yield Case(prop, spec, stream, Usage(asking="last"))


def long_cases(prop: Property[Usage], small: SelectorSpec, wider: SelectorSpec, profile: Profile) -> list[Case[Usage]]:
    """The shortest come first. The longest go to the cheapest Δ, and shorter, half-open ones to `wider`."""
    cheapest = _cheapest(small)
    reach = _reach(cheapest, profile)
    widest = min(reach.widest, profile.costly_row) if cheapest.shifts_windows else reach.widest
    cases = list(_long_and_wide(prop, cheapest, replace(reach, widest=widest), half_open=False))

    factor = _SHORTER if wider.delta is None else _SHORTER_WITH_WINDOWS
    shorter = replace(reach, window=wider.window, longest=reach.longest // factor + 2, widest=reach.widest // factor)
    cases += _long_and_wide(prop, wider, shorter, half_open=True)

    cases += _hidden(prop, small, profile)
    cases += _returning(prop, small, profile)
    cases += _tiled(prop, small, profile)
    if small.window and not small.runs_the_recursion:
        cases += _in_a_wide_window(small.method, profile)
    if profile.rounds > 1:
        # A question may empty a buffer, so these are not asked on the way.
        needles = NEEDLES.streams(_reach(small, profile))
        cases += [Case(prop, small, stream, Usage(asking="last")) for stream in needles]
    return sorted(cases, key=lambda case: len(case.stream))
