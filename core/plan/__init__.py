"""The client's plan: how to invest, what to draw and what to leave."""
