"""Several accounts, each followed on every path. It too knows no person, product or country.

The policy has two states: what is *committed*, because it pays by a rule or is still shut, and what
is *flexible*. Within each, it takes the accounts to be mixed as they are on the typical path.
"""
