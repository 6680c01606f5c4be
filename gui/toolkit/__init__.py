"""What every screen is made with: theme, widgets, drafts and the job runner."""
