"""A first look at a user's selector: which window it works in, and how much its runs cost."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction

from uisel.tree import MAX_DELTA, Window
from verification.core.profiles import MAX_INTERVALS, QUICK, Profile
from verification.core.runner import SelectorError
from verification.core.spec import SelectorSpec, Stream
from verification.core.stream_family import Reach
from verification.engines.enumeration.routes import REFERENCE, Route
from verification.properties.stories import rules_in
from verification.runners.call_counts import Growth, Workload, count_calls, measure_workload
from verification.runners.in_process import InProcess
from verification.streams.exhaustive import order_total
from verification.streams.known import known_streams
from verification.streams.packings import GRAIN, packing
from verification.streams.reach import DEFAULT_SAMPLES, Bounds, fitted_reach, most_intervals
from verification.suites.catalogue import shortcuts
from verification.suites.user.same_rules import are_same

DEFAULT_DELTA = 5
LEAST_WIDEST = 7
"""A selector that needs a window is tried up to this Δ at least, which is past every known witness."""

_WITNESS_CALLS = 300_000_000
_SAMPLE = 4
_OVERHEAD = 40
"""The calls that an engine itself makes around one run."""
_LONG_STREAMS = 5
"""The work of one engine pays for about this many of the longest stream."""
_FAMILIES = 16
"""And for about this many other families."""


@dataclass(frozen=True)
class SelectorCost:
    """`calls` is the number of Python calls in a run on a few intervals. No clock is read, so reports repeat."""

    spec: SelectorSpec
    calls: int
    workload: Workload
    has_rules: bool
    notes: tuple[str, ...]
    routes: tuple[Route, ...]
    """For the enumeration, fastest first."""
    is_variant: bool
    """It is a variant of Algorithm 1 in the window that it is given, so its parts can be read."""
    others: tuple[SelectorCost, ...] = ()
    """The same selector in the other windows in which it is tried."""
    other_rules_at: int | None = None
    """The least Δ at which its factory gives other rules than in this window."""

    @classmethod
    def unknown(cls, spec: SelectorSpec) -> SelectorCost:
        """For a selector that could not be surveyed, so that every claim can still be listed."""
        growth = Growth(_SAMPLE, _OVERHEAD, Fraction(2))
        return cls(spec, _OVERHEAD, Workload(growth, growth), False, (), (REFERENCE,), is_variant=True)

    @property
    def delta(self) -> int:
        """The window in which it is enumerated."""
        return self.spec.delta or DEFAULT_DELTA

    @property
    def windows(self) -> list[SelectorCost]:
        """This one and the others, narrowest first."""
        return sorted([self, *self.others], key=lambda window: window.delta)

    def why_no_proof(self, is_step: bool) -> str | None:
        """A proof reads the rules of this window alone. A step of an argument must hold at every Δ."""
        if not self.has_rules:
            return "the proofs are for a subclass of Paper or Repaired, run in a uisel.tree.Window"
        if self.other_rules_at is not None and (is_step or self.others):
            return f"its factory gives other rules at Δ={self.other_rules_at} than at Δ={self.delta}"
        return None

    def known_streams(self) -> dict[Stream, SelectorCost]:
        """Those of the known witnesses, shortest first, each with the narrowest of the windows that holds it."""
        narrowest: dict[Stream, SelectorCost] = {}
        for window in self.windows:
            for stream in known_streams(window.spec.delta):
                narrowest.setdefault(stream, window)
        return {stream: narrowest[stream] for stream in sorted(narrowest, key=len)}

    def affords_witness(self, runs: int) -> bool:
        """A known witness is tried at every profile, unless its runs would take about a minute."""
        return runs * self.calls <= _WITNESS_CALLS

    def runs(self, profile: Profile) -> int:
        """How many such runs one engine may spend."""
        return profile.calls // self.calls

    def most_intervals(self, route: Route, profile: Profile) -> int:
        """The largest size of region that the route can afford, up to the profile's, or the size that was asked for."""
        if profile.asked_regions and route == self.routes[0]:
            return profile.asked_regions.intervals
        largest = min(max(size for _, size in profile.sweeps), MAX_INTERVALS)
        cells = self.delta - 1
        affordable = [size for size in range(1, largest + 1) if cells**size * route.runs(size) <= self.runs(profile)]
        return max(affordable, default=1)

    def reach(self, profile: Profile) -> Reach:
        """The gate's, with any rational. A slow selector gets less."""
        delta = self.spec.delta
        limits = self.workload.limits(profile.calls // _LONG_STREAMS)
        full = fitted_reach(delta, delta, None, Bounds(samples=max(DEFAULT_SAMPLES, profile.samples)), limits)
        runs = self.runs(profile) // _FAMILIES
        spans = [span for span in range(1, full.span + 1) if order_total(span) <= runs]
        return replace(
            full,
            dense=min(full.dense, max(_SAMPLE, runs)),
            span=max(spans, default=1),
            intervals=min(full.intervals, most_intervals(full.region_cells, runs)),
            samples=min(full.samples, max(1, runs // 8)),
            only_doubles=False,
        )


def _sample(delta: int) -> Stream:
    """A few intervals, spread over the window."""
    cells = range(delta - 1)
    spread = packing(cells[:: max(1, len(cells) // _SAMPLE)], GRAIN)
    return (spread * _SAMPLE)[:_SAMPLE]


def _can_be_built(spec: SelectorSpec) -> bool:
    try:
        InProcess.of(spec).new()
    except SelectorError:
        return False
    return True


def tried_as(spec: SelectorSpec, profile: Profile) -> list[SelectorSpec]:
    """With no `delta`, it is taken to work on the whole line, unless its factory cannot do without one.

    It is then tried at each Δ that the profile reaches and the factory accepts, narrowest first.
    """
    if spec.delta is not None or _can_be_built(spec):
        return [spec]
    specs = [replace(spec, delta=delta) for delta in range(2, max(LEAST_WIDEST, profile.worst_delta) + 1)]
    return [window for window in specs if window.delta == DEFAULT_DELTA or _can_be_built(window)]


def _cost_of(spec: SelectorSpec) -> SelectorCost:
    runner = InProcess.of(spec)
    has_rules = isinstance(runner.new(), Window)
    is_variant = spec.delta is not None and rules_in(runner) is not None
    workload = measure_workload(runner, spec.delta)
    calls = count_calls(runner, _sample(spec.delta or DEFAULT_DELTA)) + _OVERHEAD
    return SelectorCost(spec, calls, workload, has_rules, (), tuple(shortcuts(spec).routes()), is_variant)


def _with_other_rules(cost: SelectorCost) -> SelectorCost:
    """The factory is asked for each window that the recursion can run. It is free to refuse one."""
    rules = rules_in(InProcess.of(cost.spec))
    if rules is None:
        return cost
    for delta in range(2, MAX_DELTA + 1):
        spec = replace(cost.spec, delta=delta)
        if _can_be_built(spec) and not are_same(rules, rules_in(InProcess.of(spec))):
            return replace(cost, other_rules_at=delta)
    return cost


def survey(spec: SelectorSpec, profile: Profile = QUICK) -> SelectorCost:
    specs = tried_as(spec, profile)
    if specs == [spec]:
        return _with_other_rules(_cost_of(spec))
    first = _with_other_rules(_cost_of(replace(spec, delta=DEFAULT_DELTA)))
    others = tuple(_cost_of(window) for window in specs if window != first.spec)
    note = (
        f"The factory needs a window, so it was given Δ={DEFAULT_DELTA} for long streams, and tried at "
        f"Δ={', '.join(str(window.delta) for window in specs)}. --delta sets one alone."
    )
    is_variant = all(window.is_variant for window in (first, *others))
    return replace(first, notes=(note,), is_variant=is_variant, others=others)
