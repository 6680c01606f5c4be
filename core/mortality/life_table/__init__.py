"""A published life table as a basis."""
