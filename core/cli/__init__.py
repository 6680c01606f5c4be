"""The commands, and the self-check."""
