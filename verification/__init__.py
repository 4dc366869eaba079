"""The audit of the paper: engines, claims, reports and the `uisel-verify` command."""
