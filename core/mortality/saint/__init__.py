"""SAINT: a small population as a spread around an international trend."""
