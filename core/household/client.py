"""A client: every part of what is known of them, as one flat set of inputs."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Any, Self

from pydantic import model_validator

from core.assumptions.countries.catalogue import country_in, national_inputs, shipped_rules
from core.assumptions.sets import set_for_new_clients
from core.household import career
from core.household.accounts import usual_accounts
from core.household.case_file import CaseFile
from core.household.flows import OWNERS
from core.household.members import COUPLE_INPUTS, PARTNER
from core.household.national import Membership, Residence, coming_with
from core.household.person import age_on, can_be_advised
from core.household.recommending import MAY_BE_LEFT_OPEN, on_recommending
from core.household.settings.advice import CURRENT_INPUTS, AdviceSettings
from core.household.settings.gap import GapSettings
from core.household.settings.history import HistorySettings
from core.household.settings.tree import TreeSettings
from core.household.usual import RETIREMENT_WITHOUT_A_COUNTRY, usual_inputs
from core.household.wishes import TARGETS_BY_SALARY
from core.text.dates import whole_years

_OF_WORKING_LIFE = (
    *("salary_growth", "salary_path", "contribution_rate", "voluntary_rate"),
    *("contribution_end_age", "severance_paid_in", "self_employed"),
    *("state_contribution_rate", "stress_pause_years", "loss_discount"),
)
_OF_THE_ITALIAN_FORMULA = (
    *("notional_capital", "notional_capital_date", "state_contribution_rate", "gdp_growth"),
    *("conversion", "conversion_coefficient"),
)
_OF_THE_POOLED_CONTRACT = ("death_sum", "death_sum_share", "death_sum_amount", "cover_end_age")
_POTS = ("savings", "free_savings", "tax_free_taken")
"""Beside accounts they still count, but are not asked for."""
_TERMS_OF_THE_POT = ("product", "payout_years", *_OF_THE_POOLED_CONTRACT)
_OF_A_COUPLE = ("first_death_age", "purchase_survivor_share", "current_survivor_share")
_SETTING_THE_TERM = ("age", "retirement_age", "partner_age", "partner_retirement_age")
RETIREMENT_AGES = ("retirement_age", "partner_retirement_age")
_NOBODYS = ("salary", "target_amount")
"""Their usual values set no target."""
_BIRTH_DATES = {"age": "date_of_birth", "partner_age": "partner_date_of_birth"}
BALANCE_DATES = {"savings": "savings_date", "notional_capital": "notional_capital_date"}


class Client(CaseFile, AdviceSettings, GapSettings, TreeSettings, HistorySettings):
    def on(self, day: datetime.date) -> Self:
        """At the ages that they have on `day`."""
        ages = {
            age: age_on(born, day)
            for age, date in _BIRTH_DATES.items()
            if (born := getattr(self, date))
        }
        moved = {name: age for name, age in ages.items() if age != getattr(self, name)}
        return self.changed(**moved) if moved else self

    def changed(self, **changes: Any) -> Self:
        """Naming the country that they already have must not bring back its defaults."""
        if self.country and country_in(changes.get("country")) == self.country:
            del changes["country"]
        changed = super().changed(**changes)
        # A default must not become a target.
        if changed.recommend or changes.keys() == {"language"}:
            nobodys = {*_NOBODYS, "partner_salary"} - self.model_fields_set - changes.keys()
            changed.model_fields_set.difference_update(nobodys)
        return changed

    def stale_balances(self, day: datetime.date) -> dict[str, datetime.date]:
        """The balances in use that are over a year old, with their dates."""
        dates = {name: getattr(self, dated) for name, dated in BALANCE_DATES.items()}
        if not self.has_notional_account:
            del dates["notional_capital"]
        return {name: date for name, date in dates.items() if date and is_stale(date, day)}

    @property
    def usual_goal(self) -> float:
        """A plan that pays a chosen income can reach no other."""
        return self.chosen_income or career.household_target(self)

    @property
    def goal(self) -> float:
        """In today's money and the goal's own terms."""
        return self.usual_goal if self.goal_income is None else self.goal_income

    @property
    def has_goal(self) -> bool:
        return bool(self.has_target or self.goal_income or self.chosen_income)

    @property
    def goal_is_after_tax(self) -> bool:
        return self.goal_income is None and (self.target_is_after_tax or bool(self.chosen_income))

    @classmethod
    def implied_choices(cls, values: Mapping[str, Any]) -> dict[str, Any]:
        implied = super().implied_choices(values)
        usual = {
            name: v for name, v in coming_with(values.get("country")).items() if name not in values
        }
        if values.keys() & _OF_THE_POOLED_CONTRACT:
            usual.pop("product", None)
        return usual | implied

    @classmethod
    def completed(cls, values: dict[str, Any]) -> dict[str, Any]:
        """With `recommend`, what is left out is as for a new client."""
        is_whole = len(values) == len(cls.model_fields) and all(map(values.get, RETIREMENT_AGES))
        if is_whole or not cls.recommends(values):
            return super().completed(values)
        values = {n: v for n, v in values.items() if v is not None or n not in RETIREMENT_AGES}
        given, country = super().completed(values), country_in(values.get("country"))
        by_country = coming_with(country)
        usual = {
            name: value
            for name, value in usual_inputs(country).items()
            if name not in values
            and name not in _NOBODYS
            and given.get(name) is by_country.get(name)
        }
        if "bequest_years" in values:
            usual.pop("legacy", None)
        if "accounts" not in values and not values.keys() & {*_POTS, "partner_savings"}:
            usual["accounts"] = usual_accounts(country) if country else ()
        if country and given.get("partner_age") and "marital_status" not in values:
            usual["marital_status"] = "married"
        return given | usual

    @model_validator(mode="after")
    def _fill_in_for_a_new_client(self) -> Self:
        """They retire when the state pension starts. The salary still counts as not entered."""
        if not self.recommend:
            return self
        usual = {n: v for n, v in usual_inputs(self.country).items() if n in _NOBODYS}
        if not self.model_fields_set.issuperset(RETIREMENT_AGES):
            for name, person in zip(RETIREMENT_AGES, self.model_copy().people, strict=False):
                by_law = career.statutory_pension_age(person) or RETIREMENT_WITHOUT_A_COUNTRY
                usual[name] = person.state_pension_age or by_law
            usual.setdefault("partner_retirement_age", usual["retirement_age"])
        vars(self).update({n: v for n, v in usual.items() if n not in self.model_fields_set})
        return self

    @classmethod
    def offered(cls, name: str, values: Mapping[str, Any]) -> Sequence[str] | None:
        return shipped_rules(values["country"]).targets if name == "target" else None

    @classmethod
    def consequences(cls, changes: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
        today = datetime.date.today()
        implied: dict[str, Any] = {
            dated: today
            for name, dated in BALANCE_DATES.items()
            if isinstance(changes.get(name), int | float) and changes[name] != values[name]
        }
        if "accounts" in changes:
            implied.pop("savings_date", None)
            after = {**values, **changes}
            if _all_saved(after) not in (None, _all_saved(values)):
                implied["savings_date"] = today
        implied |= ages_today({**values, **changes})
        implied |= _on_a_partner_coming_or_going(changes, values)
        if changes.get("recommend") and not values["recommend"]:
            implied |= {
                n: v for n, v in on_recommending({**values, **changes}).items() if n not in changes
            }
        elif values["recommend"] and changes.get("recommend") is False:
            empty = (name for name in MAY_BE_LEFT_OPEN if values[name] is None)
            implied |= {name: cls.model_fields[name].default for name in empty}
        if "history" in changes:
            implied["history_start"] = None
        if changes.keys() & CURRENT_INPUTS:
            implied["current_entered"] = True
        if changes.get("country", values["country"]) != values["country"]:
            implied |= _on_moving_to(changes["country"], values)
        if changes.keys() <= {"retirement_age", "partner_retirement_age"}:
            implied |= career.pensions_kept(values, {**values, **changes})
        return implied | _statutory_term_follows(values, {**values, **changes, **implied}, changes)

    @classmethod
    def applies(cls, name: str, values: Mapping[str, Any]) -> bool:
        if name in (*COUPLE_INPUTS, *_OF_A_COUPLE) and values["partner_age"] is None:
            return False
        rules, own_name = shipped_rules(values["country"]), name.removeprefix(PARTNER)
        if own_name in national_inputs() - rules.inputs:
            return False
        if name in ("home_value", "other_estate", "marital_status", "heirs"):
            return bool(values["country"])
        if (
            own_name == "severance_paid_in"
            and values[name.removesuffix(own_name) + "self_employed"]
        ):
            return False
        if values["accounts"] and own_name in (*_POTS, *_TERMS_OF_THE_POT):
            return own_name in _POTS and bool(values[name])
        if own_name in _OF_THE_ITALIAN_FORMULA:
            by_formula = values[name.removesuffix(own_name) + "state_pension"] is None
            if not by_formula or rules.full_state_pension is not None:
                return False
        if name.startswith(PARTNER) and _has_retired(values, PARTNER):
            if name == "partner_salary":
                return values["target"] in TARGETS_BY_SALARY
            return name.removeprefix(PARTNER) not in _OF_WORKING_LIFE
        if name.startswith(PARTNER) and name.removeprefix(PARTNER) in _OF_WORKING_LIFE:
            return bool(values["partner_salary"])
        if name == "lump_sum_use":
            return bool(values["accounts"] and values["lump_sum_share"])
        if name in ("legacy", "bequest_years", "bequest_threshold"):
            counts = values["product"] != "pooled" or values["death_sum"] == "optimal"
            in_money = values["legacy"] is not None
            is_asked = (in_money or values["recommend"]) if name == "legacy" else not in_money
            return (
                (counts or bool(values["accounts"]))
                and is_asked
                and (name != "bequest_threshold" or values["bequest_years"] != 0)
            )
        if name == "benefit_age":
            return bool(values["accounts"])
        if name == "override_reason":
            return bool(values["recommend"])
        if name == "purchase_owner":
            return bool(values["accounts"]) and values["partner_age"] is not None
        if name in _OF_THE_POOLED_CONTRACT and values["product"] != "pooled":
            return False
        if name in _OF_WORKING_LIFE and _has_retired(values):
            return False
        if name == "salary":  # After the last pay day it only sets the target.
            return not _has_retired(values) or values["target"] in TARGETS_BY_SALARY
        if name == "state_pension_age":
            return bool(values["state_pension"] != 0)
        if name == "years_worked":
            return bool(values["target"] == "old_rule")
        return super().applies(name, values)

    @classmethod
    def is_locked(cls, name: str, values: Mapping[str, Any]) -> bool:
        return name in _BIRTH_DATES and isinstance(values[_BIRTH_DATES[name]], datetime.date)


def ages_today(values: Mapping[str, Any]) -> dict[str, int]:
    """Of those whose date of birth is among the `values`, on the plan's day if it has one."""
    day = values.get("plan_date")
    today = day if isinstance(day, datetime.date) else datetime.date.today()
    births = {age: values.get(date) for age, date in _BIRTH_DATES.items()}
    return {
        age: age_on(born, today)
        for age, born in births.items()
        if isinstance(born, datetime.date) and can_be_advised(born, today)
    }


def _on_a_partner_coming_or_going(
    changes: Mapping[str, Any], values: Mapping[str, Any]
) -> dict[str, Any]:
    """A new couple is married, and the partner pays in nothing, unless something was entered."""
    had = values["partner_age"] is not None
    has = changes.get("partner_age", values["partner_age"]) is not None
    status, implied = values["marital_status"], dict[str, Any]()
    if has and not had:
        rate = "partner_contribution_rate"
        if values[rate] == Client.model_fields[rate].default and not values["partner_salary"]:
            implied[rate] = 0.0
        if values["accounts"] and values["country"] and not status:
            implied["marital_status"] = "married"
    elif had and not has and status == "married":
        implied["marital_status"] = None
    return {name: value for name, value in implied.items() if name not in changes}


def _all_saved(values: Mapping[str, Any]) -> float | None:
    """None while a form holds something that it cannot read."""
    pots = [values[name] for name in ("savings", "partner_savings", "free_savings")]
    accounts = values["accounts"]
    if not isinstance(accounts, tuple) or not all(isinstance(pot, int | float) for pot in pots):
        return None
    return round(sum(pots) + sum(account.balance for account in accounts), 2)


def is_stale(balance_date: datetime.date, day: datetime.date) -> bool:
    return whole_years(balance_date, day - datetime.timedelta(days=1)) >= 1


def _on_moving_to(country: str | None, values: Mapping[str, Any]) -> dict[str, Any]:
    """What was entered for another country's rules has no meaning in this one."""
    names = (*Residence.model_fields, *Membership.model_fields)
    fields = Client.model_fields
    cleared = {
        n: fields[n].default for n in fields if n.removeprefix(PARTNER) in names and n != "country"
    }
    changes = cleared | dict(coming_with(country))
    if country:
        changes["assumptions"] = set_for_new_clients(country)
    owners = list(OWNERS)[: 1 + (values["partner_age"] is not None)]
    untouched, usual = (
        tuple(each for owner in owners for each in usual_accounts(place, owner))
        for place in (values["country"], country)
    )
    if values["accounts"] == untouched:
        changes["accounts"] = usual
    if values["target"] in shipped_rules(country).targets:
        changes.pop("target", None)
    elif not country:
        changes["target"] = "replacement_ratio"
    # A pension of nothing is where a client without a country starts.
    for name in ("state_pension", "partner_state_pension"):
        changes[name] = values[name] or (None if country else 0.0)
    return changes


def _statutory_term_follows(
    before: Mapping[str, Any], after: Mapping[str, Any], changes: Mapping[str, Any]
) -> dict[str, Any]:
    """A term that was the statutory one stays so when the ages or the country change."""

    def term(values: Mapping[str, Any]) -> int | None:
        ages = {name: values[name] for name in _SETTING_THE_TERM}
        if not all(isinstance(age, int | None) for age in ages.values()):
            return None
        basis = {name: values[name] for name in ("country", "assumptions")}
        return Client.model_construct(**ages, **basis).statutory_term

    moved = any(before[name] != after[name] for name in (*_SETTING_THE_TERM, "country"))
    if after["accounts"] or not moved:
        return {}
    if "payout_years" in changes or before["payout_years"] != term(before):
        return {}
    return {} if term(after) == term(before) else {"payout_years": term(after)}


def _has_retired(values: Mapping[str, Any], whose: str = "") -> bool:
    age, retirement_age = values[whose + "age"], values[whose + "retirement_age"]
    return isinstance(age, int) and isinstance(retirement_age, int) and age >= retirement_age
