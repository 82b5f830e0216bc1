"""Numbers, symbols, formulas and authors' text, set for people to read."""
