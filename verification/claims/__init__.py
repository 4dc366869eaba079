"""Every claim, each after all that it rests on."""

from __future__ import annotations

import difflib
import tomllib
from collections.abc import Iterable
from importlib.resources import files

from verification.claims import chains, expectation, lower_bound, structure, whole_line
from verification.claims.model import Claim, Variant

_PAPER, _REPAIRED = Variant("paper"), Variant("repaired")


def _by_id(*claims: Claim) -> dict[str, Claim]:
    found: dict[str, Claim] = {}
    for claim in claims:
        if claim.id in found or not found.keys() >= set(claim.rests_on):
            raise ValueError(f"the claim {claim.id} is declared twice, or before a claim that it rests on")
        found[claim.id] = claim
    return found


CLAIMS = _by_id(
    *structure.claims(_PAPER),
    *structure.MISPRINT,
    expectation.TOP_CALL,
    *expectation.claims(_PAPER),
    *whole_line.NUMBERS,
    *whole_line.claims(_PAPER),
    *structure.claims(_REPAIRED),
    structure.DOMINANCE,
    *expectation.claims(_REPAIRED),
    *whole_line.claims(_REPAIRED),
    whole_line.DELTA_6,
    *lower_bound.CLAIMS,
    *chains.CLAIMS,
)


def recorded() -> dict[str, str]:
    """The verdicts on record. They are only ever compared with computed ones."""
    return tomllib.loads(files(__name__).joinpath("recorded.toml").read_text("utf-8"))


def with_premises(ids: Iterable[str]) -> list[Claim]:
    """These claims and all that they rest on, in the order of CLAIMS."""
    wanted = set(ids)
    for name in sorted(wanted - CLAIMS.keys()):
        near = "".join(f"did you mean {match}? " for match in difflib.get_close_matches(name, CLAIMS, 1))
        raise ValueError(f"unknown claim {name!r}: {near}'uisel-verify list' shows them all")
    for claim in reversed(CLAIMS.values()):
        if claim.id in wanted:
            wanted.update(claim.rests_on)
    return [claim for claim in CLAIMS.values() if claim.id in wanted]
