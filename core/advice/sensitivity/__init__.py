"""Which inputs move the income most."""
