"""Italy: see docs/models/countries.md."""

from core.assumptions.countries.italy.rules import Italy

RULES = Italy
