"""The gap of a recommended plan: whether the target lasts when it is drawn, and the remedies."""
