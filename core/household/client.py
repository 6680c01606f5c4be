"""A client: every part of what is known of them, as one flat set of inputs."""

import datetime
from collections.abc import Mapping
from typing import Any, Self

from core.household.case_file import CaseFile
from core.household.person import OLDEST, YOUNGEST, can_be_advised
from core.household.settings.advice import AdviceSettings
from core.household.settings.gap import GapSettings
from core.household.settings.tree import TreeSettings
from core.text.dates import whole_years

_OF_WORKING_LIFE = (
    *("salary_growth", "salary_path", "contribution_rate", "voluntary_rate"),
    *("state_contribution_rate", "stress_pause_years", "loss_discount"),
)
_OF_THE_ITALIAN_FORMULA = (
    *("notional_capital", "notional_capital_date", "state_contribution_rate", "gdp_growth"),
    *("conversion", "conversion_coefficient"),
)
BALANCE_DATES = {"savings": "savings_date", "notional_capital": "notional_capital_date"}


class Client(CaseFile, AdviceSettings, GapSettings, TreeSettings):
    def on(self, day: datetime.date) -> Self:
        """The client at the age that they have on `day`. Past 100 they count as 100."""
        if self.date_of_birth is None:
            return self
        age = min(max(whole_years(self.date_of_birth, day), YOUNGEST), OLDEST)
        return self if age == self.age else self.changed(age=age)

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
        born = {**values, **changes}["date_of_birth"]
        if isinstance(born, datetime.date) and can_be_advised(born, today):
            implied["age"] = min(whole_years(born, today), OLDEST)
        return implied

    @classmethod
    def applies(cls, name: str, values: Mapping[str, Any]) -> bool:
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
        return name == "age" and isinstance(values["date_of_birth"], datetime.date)


def is_stale(balance_date: datetime.date, day: datetime.date) -> bool:
    return whole_years(balance_date, day - datetime.timedelta(days=1)) >= 1


def _has_retired(values: Mapping[str, Any]) -> bool:
    age, retirement_age = values["age"], values["retirement_age"]
    return isinstance(age, int) and isinstance(retirement_age, int) and age >= retirement_age


def new_client() -> Client:
    """Where an adviser starts: the choices that suit advice rather than the papers."""
    return Client(
        retirement_age=67,
        salary=40_000,
        state_pension=0,
        bequest_years=1,
        fee=0.005,
        conversion="statutory",
        target="replacement_ratio",
    )
