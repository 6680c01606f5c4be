"""When a closed scheme of pensioners should be bought out."""
