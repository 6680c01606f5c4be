"""Denmark: see docs/models/countries.md."""

from core.assumptions.countries.denmark.rules import Denmark

RULES = Denmark
