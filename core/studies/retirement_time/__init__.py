"""The best age to retire, and what any other age costs."""
