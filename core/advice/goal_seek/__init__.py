"""What it takes to reach an income."""
