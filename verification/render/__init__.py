"""Renderers. Each reads the data of report.json, and nothing else."""
