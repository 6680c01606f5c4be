"""The United Kingdom: see docs/models/countries.md."""

from core.assumptions.countries.uk.rules import UnitedKingdom

RULES = UnitedKingdom
