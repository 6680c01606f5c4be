"""The same pension as an account and as one pot, both under a country's full rules."""

import pytest

from tests.core.plan.account_households import account

either_way = pytest.mark.parametrize("in_accounts", [True, False], ids=["accounts", "one pot"])


def saved(amount, in_accounts):
    if in_accounts:
        return {"accounts": [account("pension", amount)]}
    return {"savings": amount, "product": "drawdown", "other_estate": 0}
