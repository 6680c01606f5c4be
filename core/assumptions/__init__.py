"""What is believed about markets, tax and the state pension."""
