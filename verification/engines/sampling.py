"""Long random streams from Hypothesis, the same on every run. Passing them proves nothing."""

from __future__ import annotations

import tempfile
from fractions import Fraction
from functools import cache

from hypothesis import HealthCheck, Phase, configuration, given, seed, settings

from uisel.endpoints import exact
from verification.strategies import streams
from verification.subject import Stream


@cache
def long_streams(delta: int | None, count: int, longest: int) -> list[Stream]:
    """`count` streams of at least a quarter of the length `longest`, the short ones first."""
    drawn: list[Stream] = []

    @seed(2603_08937)
    @settings(
        settings.get_profile("default"),
        max_examples=count,
        phases=[Phase.generate],
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    @given(streams(delta, longest // 4, longest))
    def collect(stream: list[Fraction]) -> None:
        drawn.append(tuple(map(exact, stream)))

    # Hypothesis keeps caches even with no database. They do not belong in the user's directory.
    home = configuration.storage_directory(intent_to_write=False).path
    with tempfile.TemporaryDirectory() as scratch:
        configuration.set_hypothesis_home_dir(scratch)
        try:
            collect()
        finally:
            configuration.set_hypothesis_home_dir(home)
    return sorted(drawn, key=len)
