"""Checks: each puts one question to one engine, and returns evidence."""
