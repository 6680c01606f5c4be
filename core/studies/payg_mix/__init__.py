"""Whether a pay-as-you-go account beats saving, and the plan that goes with it."""
