"""The plan under bad news."""
