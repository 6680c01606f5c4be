"""The age-period-cohort family of mortality models."""
