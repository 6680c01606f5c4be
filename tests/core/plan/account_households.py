"""Seeded households whose money is in accounts, in every country and in none."""

import numpy as np

from core.assumptions.countries.catalogue import products_of
from core.household.members import PARTNER

COUNTRIES = (None, "uk", "denmark", "italy")
_OWNERS = ("client", "partner")


class _Draws:
    def __init__(self, seed, stream):
        self.random, self.country = np.random.default_rng([seed, stream]), COUNTRIES[seed % 4]
        self.is_couple, self.unit = bool(seed // 4 % 2), 9.0 if self.country == "denmark" else 1.0

    def pick(self, *options):
        return options[self.random.integers(len(options))]

    def whole(self, low, high):
        return int(self.random.integers(low, high + 1))

    def money(self, low, high):
        return round(self.unit * float(np.exp(self.random.uniform(np.log(low), np.log(high)))), -1)

    def person(self, age, earliest_retirement):
        stated = self.country in (None, "italy") or self.pick(True, False, False)
        return {
            "age": age,
            "sex": self.pick("male", "female"),
            "retirement_age": self.whole(earliest_retirement, 70),
            "salary": self.money(2e4, 9e4),
            "contribution_rate": self.pick(0.04, 0.08, 0.15),
            "state_pension": self.money(7e3, 18e3) if stated else None,
        } | ({} if self.country else {"state_pension_age": 67})

    def household(self, age, gap, earliest_retirement):
        values = self.person(age, earliest_retirement)
        if self.is_couple:
            partner = self.person(min(max(age + gap, 30), 90), earliest_retirement)
            values |= {PARTNER + name: value for name, value in partner.items()}
        if not self.country and self.pick(True, False):
            values["income_tax_bands"] = [[12_000, 0.2], [50_000, 0.4]]
        return values | {
            "country": self.country,
            "valuation_year": 2026,
            "risk_aversion": self.pick(2, 3, 4, 5, 7, 9),
            "fee": self.pick(0, 0.005, 0.01),
            "bequest_years": self.pick(0, 1, 3),
            "bequest_threshold": None,
            "purchase_survivor_share": self.pick(0, 0.5),
            "paths": 100,
        }

    def accounts(self, values, most, largest):
        """With only such terms as are lawful for the owner."""
        accounts = []
        for _ in range(self.whole(1, most)):
            owner = self.pick(*_OWNERS[: 1 + self.is_couple])
            age = values[PARTNER * (owner == "partner") + "age"]
            products = products_of(self.country)
            product = self.pick(*(each for each in products if each.key != "rita" or age < 67))
            account = {"kind": product.key, "owner": owner, "balance": self.money(1e4, largest)}
            account["fee"] = self.pick(None, None, 0.002, 0.012)
            if product.kind == "lifelong":
                account["death_share"] = self.pick(0, 0, 0.5, 1)
                account["assumed_return"] = self.pick(None, None, 0.0, 0.03)
            if product.key == "rita":
                account["from_age"] = max(age, 63)
            elif product.kind == "instalments" and age > 72:
                account |= {"from_age": 68, "years": self.whole(1, max(min(90 - age, 12), 1))}
            elif product.kind == "instalments" and product.key != "durata_definita":
                account["years"] = self.pick(None, 10, 15)
            accounts.append(account)
        return accounts


def ordinary_accounts(seed):
    """Of the kind that an adviser meets. Seeds run through the countries, single and in couples."""
    draws = _Draws(seed, 3)
    values = draws.household(draws.whole(45, 78), draws.whole(-6, 4), earliest_retirement=65)
    return values | {
        "accounts": draws.accounts(values, 5, 4e5),
        "lump_sum_share": draws.pick(0, 0, 0.25),
        "purchase_share": draws.pick(0, 0, 0, 0.4),
    }


def varied_accounts(seed):
    """From 30 to 90, with early retirement, large pots, flows and every choice."""
    draws = _Draws(seed, 4)
    age, pick = draws.whole(30, 90), draws.pick
    values = draws.household(age, draws.whole(-20, 12), earliest_retirement=52)
    accounts = draws.accounts(values, 8, 2e6)
    for account in accounts:
        account["contribution_share"] = pick(None, None, 1 / len(accounts))

    def flow(kind):
        start = draws.whole(age, age + 20)
        return {
            "kind": kind,
            "amount": draws.money(1e3, 2e5 if kind == "windfall" else 1.5e4),
            "from_age": start,
            "to_age": pick(None, start + 4),
            "indexation": pick(0, 1),
            "survivor_share": pick(0, 0.5),
        }

    return values | {
        "accounts": accounts,
        "flows": [flow(pick("income", "windfall", "expense")) for _ in range(pick(0, 1, 3))],
        "contribution_rate": pick(0, 0.1, 0.4),
        "lump_sum_share": pick(0, 0.1, 0.25, 0.6, 1),
        "lump_sum_use": pick(None, None, "spent"),
        "purchase_share": pick(0, 0.3, 1),
        "purchase_age": pick(None, draws.whole(max(age, 60), max(age + 3, 78))),
        "purchase_indexation": pick(0, 1),
        "purchase_guarantee_years": pick(0, 10),
        "wanted_spending": pick(None, None, draws.money(1.5e4, 8e4)),
    }


def account(kind, balance, **terms):
    return {"kind": kind, "balance": balance} | terms


def as_one_account(values):
    """A single person's one pot."""
    return values | {"savings": 0, "accounts": [account("pension", values["savings"])]}
