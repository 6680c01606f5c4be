"""Today's arrangement against the plan."""
