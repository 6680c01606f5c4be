"""A household's facts, turned into the solver's tables."""
