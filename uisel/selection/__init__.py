"""`uisel.select` and `uisel select`: one pass over an array or a file, answered with the positions of the chosen."""
