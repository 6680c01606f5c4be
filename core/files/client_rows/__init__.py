"""The rows of a table of clients: which are clients, and which of those belong together."""
