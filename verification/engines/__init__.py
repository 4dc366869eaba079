"""Ways of checking a selector. An engine knows nothing of the paper's numbering."""
