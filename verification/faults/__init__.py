"""Faults planted in the real selectors, to show that the checks catch them."""
