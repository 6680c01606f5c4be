"""One year of a household's pay and pensions, before and after tax."""
