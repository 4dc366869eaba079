"""The gate: checks for a selector that someone else wrote, in any language."""
