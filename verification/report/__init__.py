"""The report as data: what the renderers read, and all that they read."""
