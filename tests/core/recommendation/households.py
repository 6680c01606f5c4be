"""Seeded, ordinary households of every country, as an adviser would enter them."""

import numpy as np

from core.household.client import Client

_PRODUCTS = {
    "uk": (("workplace_pension", "sipp", "drawdown_pension"), ("isa", "isa", "gia", "cash")),
    "denmark": (("ratepension", "livrente"), ("aldersopsparing", "frie_midler", "cash")),
    "italy": (("fondo_pensione", "pip"), ("conto_titoli", "cash")),
    None: (("pension",), ("taxable", "cash")),
}
_SALARIES = {"uk": 38_000, "denmark": 480_000, "italy": 32_000, None: 40_000}


def ordinary_household(seed):
    """Single and couples, 30 to 85, small and large savings, good and poor health."""
    random = np.random.default_rng([seed, 26])
    country = ("uk", "denmark", "italy", "uk", "denmark", "italy", None)[seed % 7]
    pay = _SALARIES[country]
    age = int(random.integers(30, 86) if random.random() < 0.4 else random.integers(57, 72))
    values = {"recommend": True, "country": country, "valuation_year": 2026, "accounts": []}
    values |= {"risk_aversion": float(random.choice([3, 5, 5, 7, 10]))}
    ages = {"client": age}
    if random.random() < 0.4:
        ages["partner"] = int(np.clip(age + random.integers(-9, 4), 28, 85))
    for owner, own_age in ages.items():
        person = _person(random, country, own_age, pay)
        values |= {"partner_" * (owner == "partner") + name: v for name, v in person.items()}
        size = pay * np.exp(random.uniform(-0.3, 2.7)) * min((own_age - 22) / 40, 1)
        values["accounts"] += _accounts(random, country, owner, own_age, size)
    if random.random() < 0.3:
        total = sum(each["balance"] for each in values["accounts"])
        values["legacy"] = _rounded(total * random.uniform(0.1, 0.7))
    if random.random() < 0.25:
        income = {"kind": "income", "amount": _rounded(pay / 5), "from_age": 65}
        values["flows"] = [income | {"survivor_share": 0.5}]
    return Client.read(values)


def _person(random, country, age, pay):
    person = {
        "age": age,
        "sex": str(random.choice(["female", "male"])),
        "health": str(random.choice(["excellent", *["average"] * 5, "fair", "poor", "very_poor"])),
        "salary": _rounded(pay * random.uniform(0.6, 1.6)),
        "contribution_rate": {"italy": 0.03, "denmark": 0.12}.get(country, 0.08),
    }
    if random.random() < 0.3:
        person["retirement_age"] = int(random.integers(61, 67))
    if country in ("italy", None):
        person["state_pension"] = _rounded(person["salary"] * random.uniform(0.35, 0.65))
        person["state_pension_age"] = 67
    if country == "italy":
        person["membership_years"] = int(random.integers(0, min(age - 24, 26)))
    return person


def _accounts(random, country, owner, age, size):
    pensions, others = _PRODUCTS[country]
    kinds = [str(random.choice(pensions[: 2 if age < 58 else 3]))]
    kinds = list(pensions) if country == "denmark" and random.random() < 0.7 else kinds
    accounts = [{"kind": kind, "balance": _rounded(size / len(kinds))} for kind in kinds]
    if country in ("denmark", "italy") and age > 72:  # They have long been in payment.
        accounts = [each | {"from_age": 67} for each in accounts]
    if random.random() < 0.75:
        balance = _rounded(size * random.uniform(0.05, 0.5))
        accounts.append({"kind": str(random.choice(others[age > 72 :])), "balance": balance})
    return [each | {"owner": owner} for each in accounts]


def _rounded(amount):
    return float(f"{amount:.2g}")
