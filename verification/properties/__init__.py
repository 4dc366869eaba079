"""One file a property, with its verifier, its mask, its formula, its story and the fields of its witnesses.

Each file has a `PROPERTY`, or `against(model)` if it compares a selector with its model. A verifier runs
the selector itself, so replaying a witness needs no solver and no fast engine.
"""
