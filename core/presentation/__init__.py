"""Results as plain data: figures, tables and charts."""
