"""The columns of a table of clients: the input that each holds, and how its cells are read."""
