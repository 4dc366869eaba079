"""The share of the optimum that each method is guaranteed, and the claim that it rests on."""

from __future__ import annotations

from uisel.methods import method_named
from uisel.ratios import Guarantee, block_orders, rho

__all__ = ["Guarantee", "block_orders", "guarantee", "rho"]


def guarantee(method: str, delta: int | None = None, *, depth: int | None = None, **more: int | None) -> Guarantee:
    """What `method` promises. It only calculates, so Δ may be far past what a selector can run."""
    registered = method_named(method)
    return registered.guarantee(**registered.settings(delta=delta, depth=depth, **more))
