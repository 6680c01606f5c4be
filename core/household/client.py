"""A client: every part of what is known of them, as one flat set of inputs."""

import datetime
from collections.abc import Mapping
from typing import Any, Self

from core.household.case_file import CaseFile
from core.household.members import COUPLE_INPUTS, PARTNER
from core.household.person import age_on, can_be_advised
from core.household.settings.advice import CURRENT_INPUTS, AdviceSettings
from core.household.settings.gap import GapSettings
from core.household.settings.tree import TreeSettings
from core.text.dates import whole_years

_OF_WORKING_LIFE = (
    *(
        "salary_growth",
        "salary_path",
        "contribution_rate",
        "voluntary_rate",
        "contribution_end_age",
    ),
    *("state_contribution_rate", "stress_pause_years", "loss_discount"),
)
_OF_THE_ITALIAN_FORMULA = (
    *("notional_capital", "notional_capital_date", "state_contribution_rate", "gdp_growth"),
    *("conversion", "conversion_coefficient"),
)
_OF_THE_POOLED_CONTRACT = ("death_sum", "death_sum_share", "death_sum_amount", "cover_end_age")
_OF_A_COUPLE = ("first_death_age", "purchase_survivor_share", "current_survivor_share")
_BIRTH_DATES = {"age": "date_of_birth", "partner_age": "partner_date_of_birth"}
BALANCE_DATES = {"savings": "savings_date", "notional_capital": "notional_capital_date"}


class Client(CaseFile, AdviceSettings, GapSettings, TreeSettings):
    def on(self, day: datetime.date) -> Self:
        """At the ages that they have on `day`."""
        ages = {
            age: age_on(born, day)
            for age, date in _BIRTH_DATES.items()
            if (born := getattr(self, date))
        }
        moved = {name: age for name, age in ages.items() if age != getattr(self, name)}
        return self.changed(**moved) if moved else self

    def stale_balances(self, day: datetime.date) -> dict[str, datetime.date]:
        """The balances in use that are over a year old, with their dates."""
        dates = {name: getattr(self, dated) for name, dated in BALANCE_DATES.items()}
        if self.state_pension is not None:
            del dates["notional_capital"]
        return {name: date for name, date in dates.items() if date and is_stale(date, day)}

    @classmethod
    def consequences(cls, changes: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
        today = datetime.date.today()
        implied: dict[str, Any] = {
            dated: today
            for name, dated in BALANCE_DATES.items()
            if isinstance(changes.get(name), int | float) and changes[name] != values[name]
        }
        for age, date in _BIRTH_DATES.items():
            born = {**values, **changes}.get(date)
            if isinstance(born, datetime.date) and can_be_advised(born, today):
                implied[age] = age_on(born, today)
        if changes.keys() & CURRENT_INPUTS:
            implied["current_entered"] = True
        return implied

    @classmethod
    def applies(cls, name: str, values: Mapping[str, Any]) -> bool:
        if name in (*COUPLE_INPUTS, *_OF_A_COUPLE) and values["partner_age"] is None:
            return False
        if name.startswith(PARTNER) and _has_retired(values, PARTNER):
            if name == "partner_salary":
                return bool(values["target"] != "amount")
            return name.removeprefix(PARTNER) not in _OF_WORKING_LIFE
        if name.startswith(PARTNER) and name.removeprefix(PARTNER) in _OF_WORKING_LIFE:
            return bool(values["partner_salary"])
        if name in ("bequest_years", "bequest_threshold"):
            counts = values["product"] == "drawdown" or values["death_sum"] == "optimal"
            return counts and (name == "bequest_years" or values["bequest_years"] != 0)
        if name in _OF_THE_POOLED_CONTRACT and values["product"] == "drawdown":
            return False
        if name in _OF_WORKING_LIFE and _has_retired(values):
            return False
        if name == "salary":  # After the last pay day it only sets the target.
            return not _has_retired(values) or values["target"] != "amount"
        if name == "years_worked":
            return bool(values["target"] == "old_rule")
        if name in _OF_THE_ITALIAN_FORMULA and values["state_pension"] is not None:
            return False
        return super().applies(name, values)

    @classmethod
    def is_locked(cls, name: str, values: Mapping[str, Any]) -> bool:
        return name in _BIRTH_DATES and isinstance(values[_BIRTH_DATES[name]], datetime.date)


def is_stale(balance_date: datetime.date, day: datetime.date) -> bool:
    return whole_years(balance_date, day - datetime.timedelta(days=1)) >= 1


def _has_retired(values: Mapping[str, Any], whose: str = "") -> bool:
    age, retirement_age = values[whose + "age"], values[whose + "retirement_age"]
    return isinstance(age, int) and isinstance(retirement_age, int) and age >= retirement_age


def new_client() -> Client:
    """Where an adviser starts: the choices that suit advice rather than the papers."""
    return Client(
        retirement_age=67,
        salary=40_000,
        state_pension=0,
        bequest_years=1,
        bequest_threshold=None,
        purchase_survivor_share=0.5,
        fee=0.005,
        conversion="statutory",
        target="replacement_ratio",
    )
