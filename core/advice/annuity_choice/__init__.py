"""The best annuity to buy, and the quote above which to buy it."""
