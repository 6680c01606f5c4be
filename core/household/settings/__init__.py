"""The inputs that only one method reads."""
