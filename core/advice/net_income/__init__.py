"""One year of a pensioner's income, before and after tax."""
