"""For every model, one figure that is known without it: published, or worked out by hand."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from core.cli.self_check import require
from core.files.model_inputs import inputs_from
from core.registry import model_named

_RETIREE = {
    "age": 65,
    "savings": 650_000,
    "state_pension": 4000,
    "impatience": 0.04,
    "assumptions": "konicz-mulvey",
}
_NO_RETURNS = {
    "assets": [{"name": name, "expected_return": 0, "volatility": 0} for name in "AB"],
    "correlations": [[1, 0], [0, 1]],
    "safe_rate": 0,
}
# With no returns and no impatience, ten equal payments use up the savings.
_TEN_PAYMENTS = _RETIREE | {
    "assumptions": _NO_RETURNS,
    "impatience": 0,
    "death_sum": "none",
    "mortality": {"law": "period-table", "q": [0] * 120},
    "payout_years": 10,
    "paths": 100,
}
_ONE = {
    "assumptions": {
        "assets": [
            {"name": "Bonds", "expected_return": 0.01, "volatility": 0.05},
            {"name": "Stocks", "expected_return": 0.055, "volatility": 0.18},
        ],
        "correlations": [[1, 0.1], [0.1, 1]],
        "safe_rate": 0.005,
    },
    **{"age": 65, "savings": 400_000, "state_pension": 12_000, "risk_aversion": 4},
    **{"impatience": 0.02, "fee": 0.005, "product": "drawdown", "bequest_years": 0},
}
_FIRST_INCOME = ("income", "mean", 0)


@dataclass(frozen=True)
class CheckValue:
    inputs: Mapping[str, Any]
    key: tuple[str | int, ...]
    expected: float
    tolerance: float
    data: str = ""
    """The text of the file that the model reads."""

    def check(self, model: str, folder: Path) -> Iterator[str]:
        inputs = dict(self.inputs)
        if self.data:
            inputs["data"] = str(folder / f"{model}.csv")
            Path(inputs["data"]).write_text(self.data, encoding="utf-8")
        chosen = model_named(model)
        found: Any = chosen.run(inputs_from(chosen, inputs, folder))
        for part in self.key:
            found = found[part]
        require(abs(found - self.expected) <= self.tolerance, f"{found}, not {self.expected}.")
        yield f"{model}: {found:.6g}"


def _gompertz(age: int) -> float:
    return 0.01 * 1.1 ** (age - 60)


_TABLE = "age;qx\n" + "".join(f"{age};{1000 * _gompertz(age):.4f}\n" for age in range(60, 101))
# The same in every year, so the forecast is the table itself.
_DEATHS = "year,age,deaths,exposure\n" + "".join(
    f"{year},{age},{1e6 * _gompertz(age):.4f},1000000\n"
    for year in range(2000, 2015)
    for age in range(60, 80)
)

CHECK_VALUES = {
    "lifetime-plan": CheckValue(_RETIREE, _FIRST_INCOME, 36_910, 50),
    "closed-form": CheckValue(
        _RETIREE | {"state_pension": 0, "impatience": 0.119}, _FIRST_INCOME, 40_500, 50
    ),
    "tree-program": CheckValue(_RETIREE, _FIRST_INCOME, 37_270, 560),
    "options": CheckValue(_ONE, ("options", 0, "sure_income"), 27_998, 140),
    "annuity-choice": CheckValue(_ONE, ("grid", "gains", 4, 0), 30_233 - 27_998, 30),
    "comparison": CheckValue(
        _TEN_PAYMENTS | {"current_amount": 50_000}, ("current", "run_out_age"), 78, 0
    ),
    "net-income": CheckValue(
        {"country": "denmark", "pension_income": 200_000}, ("net",), 249_235.23, 0.01
    ),
    "estate": CheckValue(
        {"country": "uk", "valuation_year": 2027, "age": 70, "home_value": 400_000}
        | {"free_savings": 100_000, "savings": 300_000},
        ("inheritance_tax",),
        120_000,
        0.01,
    ),
    "what-ifs": CheckValue(
        _TEN_PAYMENTS | {"variants": [{"name": "Half", "inputs": {"savings": 325_000}}]},
        ("variants", 0, *_FIRST_INCOME),
        36_500,
        1,
    ),
    "sensitivity": CheckValue(_TEN_PAYMENTS, ("effects", 0, "higher"), 6500, 1),
    "stress-tests": CheckValue(
        _TEN_PAYMENTS | {"payout_years": 2, "min_weights": [1, 0], "stress_fee": 0.1},
        ("stresses", "higher_fee", *_FIRST_INCOME),
        (650_000 + 4000 * (1 + 1 / 0.9)) / (1 + 0.9**-0.8),
        1,
    ),
    "history": CheckValue(
        _RETIREE | {"current_stock_share": 0.6}, ("rule", "safe_withdrawal"), 0.036924, 1e-6
    ),
    "goal-seek": CheckValue(
        _TEN_PAYMENTS | {"payout_years": None, "goal_income": 13_950}, ("savings",), 548_000, 0
    ),
    "pension-gap": CheckValue(
        {"age": 30, "salary": 1, "salary_growth": 0.06}, ("old_pension",), 0.7 * math.exp(2.1), 1e-6
    ),
    "longevity": CheckValue(_RETIREE, ("expected_age",), 89.1, 0.05),
    "life-table": CheckValue({}, ("q", 5), _gompertz(65), 1e-6, _TABLE),
    "mortality-law": CheckValue({}, ("q", 88), 1 - math.exp(1 - math.exp(0.1)), 1e-6),
    "mortality-fitting": CheckValue(
        {"model": "lc", "link": "log", "annuity_end_age": 67},
        ("central_annuity",),
        math.exp(-_gompertz(65)) * (1 + math.exp(-_gompertz(66))),
        1e-5,
        _DEATHS,
    ),
    "saint": CheckValue(
        {"sex": "female", "valuation_year": 2026}, ("cohort_life_expectancy",), 25.301, 0.002
    ),
    "life-expectancy": CheckValue(
        {"death_rates": [0.1, 0.2, 0.4], "second_death_rates": [0.05, 0.2, 0.3]},
        ("gain",),
        0.128087,
        2e-6,
    ),
    "retirement-time": CheckValue({}, ("best_age",), 69.2897, 0.005),
    "payg-mix": CheckValue({}, ("consumption",), 38_626.43, 0.4),
    "objectives": CheckValue({}, ("stock_amount",), 0.409365, 1e-5),
    "shared-drawdown": CheckValue({}, ("withdrawal",), 7.775746, 8e-4),
    "longevity-hedge": CheckValue({}, ("surplus",), 30.4375, 0.003),
    "buyout": CheckValue({}, ("wind_up_threshold",), 0.768682, 1e-6),
    "with-profits": CheckValue({}, ("complex_contract", "ce_benefit"), 211.52, 0.42),
    "generational-fairness": CheckValue(
        {"risk_grid": [0.25]}, ("designs", 0, "fairness"), 0.329, 0.01
    ),
}
