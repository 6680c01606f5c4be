"""Period life expectancy, its sensitivity to each age, and the ages behind a gain."""
