"""How far the bad case moves across ten seeds, as a share of its mean. Run it with `-s`."""

import numpy as np
import pytest

from core import api
from tests.benchmarks.clients import CLIENTS

BOLD = CLIENTS["in drawdown"].changed(risk_aversion=2, state_pension=0)


@pytest.mark.parametrize(("name", "client"), [*CLIENTS.items(), ("bold", BOLD)])
def test_the_bad_case_across_seeds(name, client):
    years = slice(client.pension_year, 100 - client.age)
    plans = (api.run("lifetime-plan", dict(client) | {"seed": seed}) for seed in range(10))
    bad = np.array([plan["income"]["p5"][years] for plan in plans])
    moves = np.ptp(bad, axis=0) / bad.mean(axis=0)
    print(f"\n{name}: first {moves[0]:.2%}, typical {np.median(moves):.2%}, most {moves.max():.2%}")
    assert moves.max() > 0
