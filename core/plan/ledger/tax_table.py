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
from core.numerics.caching import cached_property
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


@dataclass(frozen=True)
class Taxes:
    """They are the same whatever the accounts, so every plan that is tried shares them."""

    client: Client
    flows: CashFlows

    @cached_property
    def secure(self) -> Floats:
        """By state and year: the income after tax, with nothing from the accounts."""
        secure, tax, _ = self._without_payments
        return secure - tax

    @cached_property
    def table(self) -> Floats:
        """By state, year, line and column: see `tax_kernels`."""
        client, incomes = self.client, self.flows.people
        people, tracer, bends = len(incomes.alive), _Tracer(), self._without_payments[2]
        units = _UNIT * np.eye(people, INPUTS + people * bends, 1)[..., None, None]
        batch = _with_a_batch_axis(
            replace(incomes, earnings=incomes.earnings and _with_a_batch_axis(incomes.earnings))
        )
        batch = replace(batch, pensions=batch.pensions + units)
        results = assessed(client.rules, client.own_bands, self.flows, batch, tracer)
        lines = np.array(np.broadcast_arrays(*tracer.seen, *results, batch.pensions[0])[:-1])
        lines = lines[:, : INPUTS + len(tracer.seen)]
        lines[:, 1:] = ((lines[:, 1:] - lines[:, :1]) / _UNIT).round(13)
        return np.ascontiguousarray(lines.transpose(2, 3, 0, 1))

    @property
    def table_without_payments(self) -> Floats:
        """Where none adds to the taxable income."""
        lines = np.stack(self._without_payments[:2], -1)[..., None]
        return np.pad(lines, [*[(0, 0)] * 3, (0, INPUTS - 1)])

    @cached_property
    def unused_allowances(self) -> Floats:
        """By person, state and year: what more they could have without tax."""
        rules, bands, incomes = self.client.rules, self.client.own_bands, self.flows.people
        allowance = rules.untaxed_income(incomes)
        if bands is not None:
            allowance = next((start for start, rate in bands if rate), 0.0)
        total = rules.state_pensions(incomes, Bends()) + incomes.pay + incomes.pensions
        return np.where(incomes.alive, np.maximum(allowance - total, 0.0), 0.0)

    @cached_property
    def _without_payments(self) -> tuple[Floats, Floats, int]:
        """The secure income, its tax, and the number of the formula's bends."""
        client, counted = self.client, Bends()
        secure, tax = assessed(
            client.rules, client.own_bands, self.flows, self.flows.people, counted
        )
        return secure, tax, len(counted.seen)


def _with_a_batch_axis(facts: _Facts) -> _Facts:
    by_person: dict[str, Any] = {
        name: each[:, None] for name, each in vars(facts).items() if np.ndim(each) == 3
    }
    return replace(facts, **by_person)


def _moves(amount: Floats) -> bool:
    return amount.ndim == 4 and bool((amount != amount[:, :1]).any())
