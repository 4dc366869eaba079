"""One pass over a stream of starts, answered with the positions of the chosen."""
