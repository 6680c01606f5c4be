"""The client book, house assumptions and imports on screen."""
