"""Theorems checked by Lean's kernel: their statements, the toolchain, and the check of a Lake project."""
