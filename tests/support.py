"""Clients and short cuts that many tests share."""

import numpy as np
import pypdf

from core.household.client import Client
from core.numerics.progress import Progress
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
    return model_named(model).compute(Client.read(base | changes), Progress())


def present(model, base, **changes):
    return model_named(model).present(compute(model, base, **changes), Formatter())


def plan_for(base, **changes):
    return compute("lifetime-plan", base, **changes)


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


def pdf_pages(path):
    """The text of each page, with every run of white space as one space."""
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages]
