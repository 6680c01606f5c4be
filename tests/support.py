"""Clients and short cuts that many tests share."""

import numpy as np
import pypdf

from core.household.client import Client
from core.household.new_clients import national_example, new_client
from core.numerics.progress import Progress
from core.plan_view.accounts.actions import actions
from core.plan_view.steps import beside_the_accounts, paying_in, steps
from core.registry import model_named
from core.text.formatting import Formatter

_PAPER = {"state_pension": 4000, "risk_aversion": 5, "assumptions": "konicz-mulvey"}
RETIREE = _PAPER | {"age": 65, "savings": 650_000, "impatience": 0.04}
SAVER = _PAPER | {
    "age": 45,
    "savings": 130_000,
    "salary": 50_000,
    "salary_growth": 0.02,
    "impatience": 0.119,
}


def compute(model, base, **changes):
    """Of the lifetime plan, the plan itself; and of a gap by year, what was sought."""
    result = _result(model, base | changes)
    return result.plan if model == "lifetime-plan" else getattr(result, "sought", result)


def present(model, base, **changes):
    return model_named(model).present(_result(model, base | changes), Formatter())


def plan_for(base, **changes):
    return compute("lifetime-plan", base, **changes)


def _result(model, inputs):
    return model_named(model).compute(Client.read(inputs), Progress())


def market_of(*assets, correlation=0.0, safe_rate=0.007):
    """An assumption set from (drift, volatility) pairs."""
    count = len(assets)
    return {
        "assets": [
            {"name": f"Asset {index}", "expected_return": drift, "volatility": volatility}
            for index, (drift, volatility) in enumerate(assets)
        ],
        "correlations": (correlation + (1 - correlation) * np.eye(count)).tolist(),
        "safe_rate": safe_rate,
    }


def random_client(seed):
    """Inputs from across the declared ranges, ends included."""
    random = np.random.default_rng(seed)

    def pick(*options):
        return options[random.integers(len(options))]

    def between(low, high):
        return pick(low, high, *random.uniform(low, high, 3).tolist())

    count = int(random.integers(2, 9))
    assets = [(between(-0.01, 0.1), between(0, 0.3)) for _ in range(count)]
    scale = 10.0 ** random.integers(0, 9)
    return {
        "age": int(between(18, 100)),
        "retirement_age": int(pick(65, 67, between(18, 100))),
        "savings": scale * between(0, 20),
        "salary": scale * between(0, 2),
        "salary_growth": between(-0.01, 0.08),
        "salary_path": pick("linear", "exponential"),
        "contribution_rate": between(0, 0.5),
        "state_pension": pick(None, scale * between(0, 1)),
        "state_pension_age": pick(None, int(between(50, 80))),
        "fee": pick(0, between(0, 0.1)),
        "risk_aversion": between(1, 20),
        "impatience": pick(None, between(-0.5, 1)),
        "payout_shape": pick("falling", "level", "rising"),
        "mortality_multiple": pick(1, 3, between(0.1, 50)),
        "death_sum": pick("none", "savings", "optimal", "share", "fixed"),
        "bequest_years": between(0, 50),
        "death_sum_share": between(0, 1),
        "death_sum_amount": scale * between(0, 3),
        "max_weights": pick(None, between(1 / count, 1)),
        "min_weights": pick(None, between(0, 1 / count)),
        "income_floor": pick(0, 0, scale * between(0, 0.6)),
        "payout_years": pick(None, int(between(1, 40))),
        "lump_sum_share": pick(0, between(0, 1)),
        "target": pick("old_rule", "amount", "replacement_ratio"),
        "target_amount": scale * between(0, 2),
        "assumptions": market_of(*assets, correlation=between(0, 0.9)),
        "paths": 201,
    }


def what_to_do(plan):
    """Page 1's instructions as one text. An account's line ends with its amount."""
    formatter = Formatter(plan.client.currency)
    if not plan.client.accounts:
        return " ".join(steps(plan, "", formatter))
    money = formatter.exact_money
    lines = (
        f"{account.account}: {line.words} {money(line.amount) if line.amount else ''}"
        for account in actions(plan, formatter)
        for line in account.lines
    )
    said = [*paying_in(plan, formatter), *lines, *beside_the_accounts(plan, formatter)]
    return " ".join(" ".join(said).split())


def pdf_pages(path):
    """The text of each page, with every run of white space as one space."""
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages]


# The household sheet's clients. Their check values come from a brute-force value iteration.
ONE = {
    "assumptions": {
        "assets": [
            {"name": "Bonds", "kind": "bonds", "expected_return": 0.01, "volatility": 0.05},
            {"name": "Stocks", "kind": "stocks", "expected_return": 0.055, "volatility": 0.18},
        ],
        "correlations": [[1, 0.1], [0.1, 1]],
        "safe_rate": 0.005,
    },
    **{"age": 65, "savings": 400_000, "state_pension": 12_000, "risk_aversion": 4},
    **{"impatience": 0.02, "fee": 0.005, "product": "drawdown", "bequest_years": 0},
}
TWO = ONE | {
    **{"partner_age": 62, "partner_retirement_age": 62, "partner_savings": 100_000},
    **{"partner_state_pension": 9000, "partner_state_pension_age": 67},
}
BANDS = {"income_tax_bands": [[12_000, 0.2], [50_000, 0.4]]}


def random_household(seed):
    """A `random_client` with, at random, a partner, flows, tax and a product."""
    random, client = np.random.default_rng([seed, 1]), random_client(seed)
    other, scale = random_client(seed + 10**6), max(client["salary"], client["savings"] / 10, 1)

    def pick(*options):
        return options[random.integers(len(options))]

    def flow():
        start = int(random.integers(18, 100))
        return {
            "kind": (kind := pick("income", "income", "windfall", "expense")),
            "owner": pick("client", "partner") if "partner_age" in client else "client",
            "amount": scale * random.uniform(0, 0.1 if kind == "expense" else 2),
            "from_age": start,
            "to_age": pick(None, start + int(random.integers(20))),
            "indexation": pick(0, 1, random.uniform()),
            "survivor_share": pick(0, 1, random.uniform()),
            "taxable": pick(True, False),
        }

    if pick(True, True, False):
        names = (
            "age",
            "retirement_age",
            "state_pension_age",
            "contribution_rate",
            "mortality_multiple",
        )
        client |= {f"partner_{name}": other[name] for name in names}
        client |= {
            f"partner_{name}": scale * pick(0, random.uniform(0, most))
            for name, most in (("savings", 20), ("salary", 2), ("state_pension", 1))
        }
        client |= {
            "survivor_need": pick(0.3, 0.7, 1),
            "state_pension_survivor_share": pick(0, 0.6, 1),
        }
    bands = [
        [scale * random.uniform(0, 3), pick(0, 1, *random.uniform(0, 0.7, 6))]
        for _ in range(pick(0, 1, 3, 8))
    ]
    return client | {
        "flows": [flow() for _ in range(pick(0, 1, 5))],
        "income_tax_bands": bands,
        "free_savings": scale * pick(0, random.uniform(0, 10)),
        "contribution_end_age": pick(None, int(random.integers(18, 100))),
        "product": pick("drawdown", "pooled"),
        "bequest_threshold": pick(0, None, scale * random.uniform(0, 2)),
    }


def ordinary_household(seed):
    """Of the kind that an adviser meets, on a few paths."""
    random = np.random.default_rng([seed, 2])
    age, uniform = int(random.integers(45, 78)), random.uniform
    client = {
        **{
            "age": age,
            "retirement_age": 66,
            "savings": uniform(5e4, 8e5),
            "salary": uniform(2e4, 8e4),
        },
        **{
            "state_pension": uniform(6e3, 18e3),
            "risk_aversion": uniform(2, 9),
            "fee": uniform(0, 0.012),
        },
        **{"product": "drawdown", "bequest_years": seed % 3, "bequest_threshold": None},
        **{"mortality_multiple": uniform(0.6, 2.5), "impatience": uniform(0, 0.05), "paths": 400},
    }
    if seed % 2:
        client |= {
            "partner_age": age + int(random.integers(-8, 5)),
            "partner_salary": uniform(0, 4e4),
        }
        client |= {"partner_savings": uniform(0, 2e5), "partner_state_pension": uniform(4e3, 12e3)}
        client |= {"purchase_survivor_share": 0.5}
    if seed % 4 < 2:
        client |= BANDS | {
            "flows": [
                {"kind": "income", "amount": uniform(0, 1e4), "from_age": 66, "indexation": 0}
            ]
        }
    return client


def typed_client(country=None, **given):
    """A new client's facts, with the plan as it is typed in: the app chooses nothing."""
    client = new_client(country, **given)
    earlier = {"legacy": None, "bequest_years": 1, "purchase_survivor_share": 0.5}
    if country and not client.accounts:
        earlier["payout_years"] = client.statutory_term
        earlier["marital_status"] = None
    return client.changed(**{n: v for n, v in earlier.items() if n not in given}, recommend=False)


def typed_example(country, title):
    client = national_example(country, title)
    return client.changed(
        recommend=False, legacy=None, bequest_years=1, purchase_survivor_share=0.5
    )
