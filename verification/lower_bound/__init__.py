"""Theorem 2: what no selector with little memory can do."""
