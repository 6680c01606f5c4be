"""Eight further models: four for a client and four for a scheme."""
