"""The advised plan as every page shows it: what it is, why, and what an override costs."""
