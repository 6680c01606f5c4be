"""The search for the best lawful plan. It calls the plan, and nothing calls it back."""
