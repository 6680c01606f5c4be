"""Tables in, a policy and its paths out. It knows no person, tax, product or country."""
