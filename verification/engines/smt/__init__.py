"""Verification conditions, taken from the selectors' own code and decided by SMT solvers."""
