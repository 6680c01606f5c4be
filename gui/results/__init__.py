"""A presentation on screen."""
