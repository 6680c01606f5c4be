"""The client book: every client, the record of advice, and the firm's own settings."""
