"""Drawdown from a pot that passes to the manager at death (Wang 2022, chapter 3)."""
