"""A Gompertz-Makeham law as a basis."""
