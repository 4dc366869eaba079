"""The words that everything else is written in: selector, property, witness, check, claim and verdict."""
