"""The fast path. Importing any module here imports numba, so callers wait until the input proves long."""
