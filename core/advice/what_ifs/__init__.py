"""The plan beside its pinned variants."""
