"""The lifetime plan beside today's arrangement, its variants, bad news and a goal."""
