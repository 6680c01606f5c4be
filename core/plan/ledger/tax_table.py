"""A country's tax and means test, turned into the table that the kernels read.

The formula is run once on a batch of unit incomes. Each of its bends answers with a unit of its
own, so whatever the formula makes of them shows as a difference from the batch's first entry.
"""

from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from core.assumptions.countries.facts import Bends, Earnings, Incomes
from core.household.client import Client
from core.numerics.arrays import Flags, Floats
from core.plan.ledger.cash_flows import CashFlows
from core.plan.ledger.taxation import assessed
from core.plan.solver.accounts.tax_kernels import INPUTS

_UNIT = 2.0**20
_Facts = TypeVar("_Facts", Incomes, Earnings)


@dataclass
class _Tracer(Bends):
    """Amounts are by person, entry of the batch, state and year. `seen` holds the table's lines."""

    def above(self, amount: Floats) -> Flags:
        assert not _moves(amount), "A jump in the tax on what an account pays."
        return amount > 0

    def over(self, amount: Floats) -> Floats:
        if not _moves(amount):
            return np.maximum(amount, 0.0)
        units = np.zeros(amount.shape)
        for person, own in enumerate(amount):
            units[person, INPUTS + len(self.seen)] = _UNIT
            self.seen.append(own)
        return units


def tax_table(client: Client, flows: CashFlows, *, has_taxable_payments: bool) -> Floats:
    """By state, year, line and column: see `tax_kernels`."""
    rules, bands, incomes, counted = client.rules, client.own_bands, flows.people, Bends()
    secure, tax = assessed(rules, bands, flows, incomes, counted)
    if not has_taxable_payments:
        return np.pad(np.stack([secure, tax], -1)[..., None], [*[(0, 0)] * 3, (0, INPUTS - 1)])
    people, tracer = len(incomes.alive), _Tracer()
    units = _UNIT * np.eye(people, INPUTS + people * len(counted.seen), 1)[..., None, None]
    batch = _with_a_batch_axis(
        replace(incomes, earnings=incomes.earnings and _with_a_batch_axis(incomes.earnings))
    )
    batch = replace(batch, pensions=batch.pensions + units)
    results = assessed(rules, bands, flows, batch, tracer)
    lines = np.array(np.broadcast_arrays(*tracer.seen, *results, batch.pensions[0])[:-1])
    lines = lines[:, : INPUTS + len(tracer.seen)]
    lines[:, 1:] = ((lines[:, 1:] - lines[:, :1]) / _UNIT).round(13)
    return np.ascontiguousarray(lines.transpose(2, 3, 0, 1))


def unused_allowances(client: Client, flows: CashFlows) -> Floats:
    """By person, state and year: what more they could have without tax."""
    rules, bands, incomes = client.rules, client.own_bands, flows.people
    allowance = rules.untaxed_income(incomes)
    if bands is not None:
        allowance = next((start for start, rate in bands if rate), 0.0)
    total = rules.state_pensions(incomes, Bends()) + incomes.pay + incomes.pensions
    return np.where(incomes.alive, np.maximum(allowance - total, 0.0), 0.0)


def _with_a_batch_axis(facts: _Facts) -> _Facts:
    by_person: dict[str, Any] = {
        name: each[:, None] for name, each in vars(facts).items() if np.ndim(each) == 3
    }
    return replace(facts, **by_person)


def _moves(amount: Floats) -> bool:
    return amount.ndim == 4 and bool((amount != amount[:, :1]).any())
