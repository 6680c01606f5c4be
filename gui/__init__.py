"""The window. Private: nothing here is public API."""
