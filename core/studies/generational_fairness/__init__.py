"""Fairness against efficiency between generations (Kryger 2010, chapter 3)."""
