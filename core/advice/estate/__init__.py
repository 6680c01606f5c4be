"""What tax leaves the heirs at one last death."""
