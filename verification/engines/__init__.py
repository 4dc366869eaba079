"""Ways of checking a selector. None of them refers to a lemma."""
