"""Numbers, dates and sentences, in the user's locale and language."""
