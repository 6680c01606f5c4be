"""What the pages share: the open client, the book, and saving and exporting."""
