"""Konicz and Mulvey's scenario-tree program."""
