"""Witnesses, and the simple verifiers that replay them. No solver or fast engine is used here."""
