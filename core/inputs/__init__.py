"""How an input is declared and checked."""
