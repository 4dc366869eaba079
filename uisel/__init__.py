"""One-pass selection of disjoint unit intervals, in exact arithmetic."""

from uisel.base import Selector
from uisel.methods import METHODS, selector
from uisel.selection.api import select

__all__ = ["METHODS", "Selector", "select", "selector"]
