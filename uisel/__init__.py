"""One-pass selection of disjoint unit intervals, in exact arithmetic."""

from uisel.base import Selector
from uisel.methods import METHODS, selector

__all__ = ["METHODS", "Selector", "selector"]
