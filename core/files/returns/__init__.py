"""A firm's own history of returns, from a table."""
