"""The adversary: a seeded search, among overlapping instances too, for the one on which a selector keeps least."""
