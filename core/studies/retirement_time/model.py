"""The best retirement age: the highest peak of its worth, or one of the two limits."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from scipy.optimize import brentq

from core.errors import InputError
from core.household.client import Client
from core.numerics.arrays import Floats
from core.numerics.progress import Progress
from core.presentation.charts.scales import round_step
from core.presentation.result import Figure
from core.studies.retirement_time.inputs import RetirementTimeInputs
from core.studies.retirement_time.valuation import Ledger, Prospects
from core.text.units import Unit

_SENSITIVITY_STEPS, _SALARY_STEPS = 20, 10


@dataclass(frozen=True)
class Sensitivity:
    values: Floats
    best_ages: Floats
    """NaN where no age is feasible."""


@dataclass(frozen=True)
class RetirementTime:
    inputs: RetirementTimeInputs
    best: Prospects
    monthly: Prospects
    yearly: Prospects
    """At both limits, and each birthday between them."""
    by_work_aversion: Sensitivity
    by_wealth: Sensitivity
    by_salary: Sensitivity

    @property
    def best_age(self) -> float:
        return float(self.best.ages)

    @property
    def limit(self) -> Literal["earliest", "latest"] | None:
        """The limit on which the best age sits."""
        if self.best_age == self.inputs.latest_retirement_age:
            return "latest"
        return "earliest" if self.best_age == self.inputs.earliest_retirement_age else None


def compute(inputs: RetirementTimeInputs, progress: Progress) -> RetirementTime:
    monthly = Prospects.at(inputs, _allowed_ages(inputs, per_year=12))
    best = _best_or_refusal(monthly)

    def varying(name: str, values: Floats) -> Sensitivity:
        progress.check()
        variants = (inputs.model_copy(update={name: value}) for value in values.tolist())
        ages = [best_age(Prospects(variant, monthly.ledger)) for variant in variants]
        return Sensitivity(values, np.array(ages))

    savings = inputs.funded_wealth
    step = round_step(max(2 * abs(savings), 10 * inputs.salary) / _SENSITIVITY_STEPS)
    wealths = step * (min(savings // step, 0) + np.arange(_SENSITIVITY_STEPS + 1))
    return RetirementTime(
        inputs,
        best,
        monthly,
        Prospects.at(inputs, _allowed_ages(inputs, per_year=1)),
        varying(
            "work_aversion",
            np.linspace(0, max(5, 2 * inputs.work_aversion), _SENSITIVITY_STEPS + 1),
        ),
        varying("funded_wealth", wealths),
        _by_salary(inputs, monthly.ages),
    )


def _by_salary(inputs: RetirementTimeInputs, ages: Floats) -> Sensitivity:
    """A year of work weighs as much on the person, whatever it pays."""
    spare = inputs.salary - inputs.subsistence_consumption
    shares, best = np.linspace(0.5, 1.5, _SALARY_STEPS + 1), []
    salaries = inputs.subsistence_consumption + shares * spare
    for salary, share in zip(salaries.tolist(), shares.tolist(), strict=True):
        scale = salary / inputs.salary
        changes = {
            "salary": salary,
            "payg_contribution": inputs.payg_contribution * scale,
            "work_aversion": inputs.work_aversion * share**inputs.risk_aversion / scale,
        }
        best.append(best_age(Prospects.at(inputs.model_copy(update=changes), ages)))
    return Sensitivity(salaries, np.array(best))


def for_client(client: Client) -> tuple[dict[str, Any], list[str]]:
    """The burden of work is the one that the client's own choice of an age reveals."""
    values, held = RetirementTimeInputs.for_client(client)
    burden = burden_for(RetirementTimeInputs.read(values), client.retirement_age)
    declaration = RetirementTimeInputs.sweepable()["work_aversion"]
    within = min(max(burden, declaration.minimum), declaration.maximum)
    if within != burden:
        held.append(declaration.label)
    return values | {"work_aversion": float(f"{within:.4g}")}, held


def burden_for(inputs: RetirementTimeInputs, age: float) -> float:
    """The burden of work at which the worth peaks at `age`. The worth's slope is linear in it."""
    free, burdened = (
        Prospects.at(inputs.model_copy(update={"work_aversion": each}), age) for each in (0.0, 1.0)
    )
    if not free.feasible or free.slope == burdened.slope:
        return math.inf
    return float(free.slope / (free.slope - burdened.slope))


def key_figures(inputs: RetirementTimeInputs, progress: Progress) -> list[Figure]:
    return headline_figures(
        _best_or_refusal(Prospects.at(inputs, _allowed_ages(inputs, per_year=12)))
    )


def headline_figures(best: Prospects) -> list[Figure]:
    return [
        Figure("Best age", float(best.ages), Unit.AGE),
        Figure("Spending this year", float(best.consumption)),
        Figure("Held in stocks", float(best.stock_amount)),
        Figure("State lump sum", float(best.ledger.payg_lump_sum)),
    ]


def best_age(scan: Prospects) -> float:
    """NaN if no age is feasible."""
    if not scan.feasible.any():
        return math.nan
    inputs, ages = scan.inputs, scan.ages

    def slope(age: float) -> float:
        return float(Prospects(inputs, Ledger.at(inputs, age)).slope)

    turns = np.flatnonzero((scan.slope[:-1] > 0) & (scan.slope[1:] <= 0))
    peaks = [brentq(slope, ages[at], ages[at + 1], xtol=1e-9) for at in turns]
    candidates = Prospects.at(inputs, [*peaks, ages[np.argmax(scan.utility)]])
    return float(candidates.ages[np.argmax(candidates.utility)])


def _best_or_refusal(scan: Prospects) -> Prospects:
    inputs = scan.inputs
    if scan.feasible.any():
        return Prospects.at(inputs, best_age(scan))
    if inputs.is_pooled or scan.surplus.max() <= 0:
        floors = "the essential spending and the least for heirs, at the most favourable age"
        raise inputs.unaffordable(max(-scan.surplus.max(), 0), floors)
    if inputs.minimum_payg_lump_sum:
        raise InputError(
            "minimum_payg_lump_sum", "The state account cannot pay this at any affordable age."
        )
    raise InputError("payg_treatment", "The state account is empty, so it must be pooled.")


def _allowed_ages(inputs: RetirementTimeInputs, per_year: int) -> Floats:
    first, last = inputs.earliest_retirement_age, inputs.latest_retirement_age
    between = np.arange(math.floor(first * per_year) + 1, math.ceil(last * per_year)) / per_year
    return np.unique([first, *between, last])
