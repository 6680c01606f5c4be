"""What is said and drawn of a plan with accounts, product by product."""
