"""Ways of checking a selector. None of them names a selector or a claim."""
