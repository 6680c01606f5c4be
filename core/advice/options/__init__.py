"""What the client can really buy, on one yardstick."""
