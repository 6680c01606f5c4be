"""How long the client may live, and what follows."""
