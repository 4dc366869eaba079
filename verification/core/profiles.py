"""How far each profile reaches."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

from uisel.tree import MAX_DELTA

MAX_INTERVALS = 9
"""In a region. Ranks then fit in tenths. At Δ=5 the next size would take months on two cores."""


def check_size(delta: int, intervals: int) -> None:
    """Refuse an enumeration past the limits."""
    if intervals > MAX_INTERVALS or delta > MAX_DELTA:
        raise ValueError(f"enumeration is limited to {MAX_INTERVALS} intervals and to delta {MAX_DELTA}")


class Regions(NamedTuple):
    """Every region of up to so many intervals in the window [0, Δ)."""

    delta: int
    intervals: int


@dataclass(frozen=True)
class Profile:
    """Every bound of a run. Proofs for all Δ and all streams do not depend on it."""

    name: str
    sweeps: tuple[tuple[int, int], ...]
    """Pairs (Δ, n): every region of up to n intervals."""
    unrolled: tuple[int, int]
    """Δ and n for the formula of the whole algorithm."""
    second_opinion: bool
    worst_delta: int
    """Expectations on every independent set, up to this Δ."""
    conditional_delta: int
    """The same, conditional on the first arrival."""
    instances: tuple[int, int]
    """Δ and n for expectations on every instance, overlapping ones included."""
    shifted: tuple[tuple[int, int], ...]
    """Pairs (Δ, cells): shifting windows on every independent set in that many cells."""
    samples: int
    arrivals: int
    """The arrivals in the longest stream that a built-in method is sent, and the cells in the widest."""
    recursion_delta: int
    """The widest window in which the paper's recursion is compared with its model."""
    gadget_t: int
    protocol_t: int
    rising_delta: int
    """The overall bound is compared from each Δ to the next, up to here."""
    faults: bool
    rounds: int
    """How many streams of each shape the conformance checks send."""
    calls: int
    """For a user's selector: about how many Python calls one engine may spend. Its bounds follow from this."""
    layout_regions: tuple[int, int]
    """Δ and n for every region on which the recursion is compared with layouts."""
    layout_orders: int
    """For the claims about layouts, the recursion runs every order of up to this many intervals."""
    layout_means: int
    """Its means are compared with m(n) up to this n."""
    full_width_orders: int
    """How many orders one window gets at the paper's own Δ."""
    any_ties: tuple[int, int]
    """For the adversary's search on the paper's windows: the most intervals in an instance, and its work."""
    asked_regions: Regions | None = None
    """A bound of the user's own, which every enumeration that can take it then reaches."""
    rlimit: int = 50_000_000
    """Z3's resource limit for one query."""
    lean_seconds: int = 1800
    """For building and checking the Lean library. A proof can hang in spite of Lean's own limits."""

    @property
    def costly_row(self) -> int:
        """The cells in a row where each costs much, as a new window does. One round sends a quarter."""
        return self.arrivals if self.rounds > 1 else self.arrivals // 4


QUICK = Profile(
    "quick",
    sweeps=((5, 5),),
    unrolled=(3, 3),
    second_opinion=False,
    worst_delta=7,
    conditional_delta=7,
    instances=(5, 4),
    shifted=((3, 4),),
    samples=25,
    arrivals=10_000,
    recursion_delta=8,
    gadget_t=5,
    protocol_t=3,
    rising_delta=10_000,
    faults=False,
    rounds=1,
    calls=50_000_000,
    layout_regions=(4, 2),
    layout_orders=3,
    layout_means=4,
    full_width_orders=2,
    any_ties=(3, 100),
)
STANDARD = replace(
    QUICK,
    name="standard",
    sweeps=((5, 6), (6, 5)),
    unrolled=(4, 3),
    second_opinion=True,
    worst_delta=9,
    conditional_delta=8,
    instances=(5, 5),
    shifted=((3, 5), (4, 5)),
    samples=100,
    arrivals=20_000,
    recursion_delta=11,
    gadget_t=8,
    rising_delta=100_000,
    faults=True,
    rounds=2,
    calls=300_000_000,
    layout_regions=(4, 3),
    layout_orders=4,
    layout_means=7,
    full_width_orders=10,
    any_ties=(5, 3000),
)
DEEP = replace(
    STANDARD,
    name="deep",
    sweeps=((5, 7), (6, 6)),
    worst_delta=11,
    conditional_delta=9,
    instances=(6, 5),
    shifted=((3, 6), (4, 6), (5, 5)),
    samples=500,
    arrivals=70_000,
    recursion_delta=14,
    gadget_t=10,
    protocol_t=4,
    rising_delta=1_000_000,
    rounds=6,
    calls=5_000_000_000,
    layout_regions=(5, 3),
    layout_orders=6,
    layout_means=9,
    full_width_orders=100,
    any_ties=(6, 100_000),
)

GATE = replace(QUICK, name="gate")
"""The gate takes its bounds from its own options. Its report only names this profile."""

PROFILES = {profile.name: profile for profile in (QUICK, STANDARD, DEEP)}


def profile_named(name: str) -> Profile:
    if name not in PROFILES:
        raise ValueError(f"unknown profile {name!r}: choose from {', '.join(PROFILES)}")
    return PROFILES[name]
