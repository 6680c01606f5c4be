"""The plan with no limits, in continuous time."""
