"""Charts as plain data, drawn alike by the window and the report."""
