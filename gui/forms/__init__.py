"""Forms that are generated from the inputs' declarations."""
