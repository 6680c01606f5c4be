"""What is built on the lifetime plan, and the record of what was advised."""
