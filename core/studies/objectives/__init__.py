"""Stock holdings for quadratic objectives, and for funds that several people share."""
