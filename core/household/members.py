"""A household: the client, perhaps a partner, and the money that they have between them."""

import datetime
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import model_validator

from core.errors import InputError, UserError
from core.household.accounts import Account, Accounts, terms_of
from core.household.circumstances import Circumstances
from core.household.estate import Possessions
from core.household.flows import Flow, Flows
from core.household.money import Finances
from core.household.person import YOUNGEST, age_on, can_be_advised
from core.inputs.declarations import Declaration, Money, Share
from core.inputs.remembering import remembered
from core.mortality.curve import FINAL_AGE
from core.text.translation import marked, tr, tr_list

PARTNER = "partner_"
_OLDEST_QUOTED, YEARS_OF_ADVICE = 80, 5
_SHARED = ("conversion", "gdp_growth")


def _as(name: str, label: str, **changes: Any) -> Declaration:
    """The person's declaration, for the partner."""
    own = Finances.declarations()[name]
    overrides = tuple(PARTNER + other for other in own.overrides)
    return replace(own, label=label, short_label=own.label, overrides=overrides, **changes)


class Household(Circumstances):
    partner_name: Annotated[str, _as("name", marked("Partner's name"))] = ""
    partner_age: Annotated[
        int | None, _as("age", marked("Partner's age"), blank=marked("No partner"))
    ] = None
    partner_date_of_birth: Annotated[
        datetime.date | None, _as("date_of_birth", marked("Partner's date of birth"))
    ] = None
    partner_sex: Annotated[str | None, _as("sex", marked("Partner's sex"))] = None
    partner_retirement_age: Annotated[int, _as("retirement_age", marked("Partner retires at"))] = 65
    partner_health: Annotated[str, _as("health", marked("Partner's health"))] = "average"
    partner_expected_age: Annotated[
        float | None, _as("expected_age", marked("Partner expects to live to"))
    ] = None
    partner_mortality_multiple: Annotated[
        float | None, _as("mortality_multiple", marked("Partner's mortality multiple"))
    ] = None
    partner_savings: Annotated[float, _as("savings", marked("Partner's savings"))] = 0.0
    partner_salary: Annotated[float, _as("salary", marked("Partner's gross salary"))] = 0.0
    partner_self_employed: Annotated[
        bool, _as("self_employed", marked("Partner self-employed"))
    ] = False
    partner_salary_growth: Annotated[
        float, _as("salary_growth", marked("Partner's salary growth"))
    ] = 0.01
    partner_contribution_rate: Annotated[
        float, _as("contribution_rate", marked("Partner pays in"))
    ] = 0.1
    partner_contribution_end_age: Annotated[
        int | None, _as("contribution_end_age", marked("Partner stops paying in at"))
    ] = None
    partner_state_pension: Annotated[
        float | None,
        _as(
            "state_pension",
            marked("Partner's state pension"),
            help=marked("A year, from the statement. Left empty, it follows the country's rules."),
        ),
    ] = 0.0
    partner_state_pension_age: Annotated[
        int | None, _as("state_pension_age", marked("Partner's state pension from"))
    ] = None
    partner_notional_capital: Annotated[
        float, _as("notional_capital", marked("Partner's notional capital"))
    ] = 0.0
    partner_state_contribution_rate: Annotated[
        float | None, _as("state_contribution_rate", marked("Partner's state contribution"))
    ] = None
    partner_membership_years: Annotated[
        float, _as("membership_years", marked("Partner's years in a fund"))
    ] = 0.0
    partner_taxable_base: Annotated[
        float | None, _as("taxable_base", marked("Partner's taxable base"))
    ] = None
    partner_severance_paid_in: Annotated[
        bool, _as("severance_paid_in", marked("Partner's TFR paid in"))
    ] = False
    partner_tax_free_taken: Annotated[
        bool, _as("tax_free_taken", marked("Partner's tax-free cash taken"))
    ] = False

    survivor_need: Annotated[
        float,
        Share(
            "One alone needs",
            "What a survivor needs, as a share of the couple's spending.",
            minimum=0.3,
            slider=(0.5, 1, 0.01),
        ),
    ] = 0.7
    state_pension_survivor_share: Annotated[
        float | None,
        Share(
            "Survivor's state pension",
            "The share of the dead person's state pension that goes on, from when it was due.",
            blank=marked("Usual"),
        ),
    ] = None
    free_savings: Annotated[
        float,
        Money("Other savings", "Outside the pension: drawing them bears no income tax."),
    ] = 0.0
    accounts: Annotated[
        tuple[Account, ...],
        Accounts(
            "Accounts",
            "Each product, with its `kind` and `balance`. Without any, the savings are one pot.",
        ),
    ] = ()
    flows: Annotated[
        tuple[Flow, ...],
        Flows("Incomes and costs", "Other pensions, rent, an inheritance, a mortgage."),
    ] = ()

    @property
    def has_partner(self) -> bool:
        return self.partner_age is not None

    @property
    def people(self) -> tuple[Circumstances, ...]:
        """The client, then any partner: each as one person, under the inputs' plain names."""
        return (self, self._partner()) if self.has_partner else (self,)

    @remembered
    def _partner(self) -> Circumstances:
        own = {
            name: field.default
            for name, field in Finances.model_fields.items()
            if name not in _SHARED
        }
        own |= {name.removeprefix(PARTNER): getattr(self, name) for name in PARTNER_INPUTS}
        return self.model_copy(update=own)

    @property
    def names(self) -> tuple[str, str]:
        """What a sentence calls the client and the partner."""
        # Translators: these stand in for a missing name, wherever a sentence has one.
        return self.name.strip() or tr("the client"), self.partner_name.strip() or tr("the partner")

    @property
    def title(self) -> str:
        """Both names, for a list or a heading."""
        names = [self.name, self.partner_name * self.has_partner]
        return tr_list([name for name in names if name.strip()])

    @property
    def ages(self) -> list[int]:
        """The client's, at each birthday from today's until the elder's last."""
        return list(range(self.age, self.age + FINAL_AGE - max(self.age, self.partner_age or 0)))

    @property
    def payout_year(self) -> int:
        """The plan starts paying at the first retirement, this many years from today."""
        return min(self._years_of_work)

    @property
    def decides_later(self) -> bool:
        """Whether the first payout is too far off to advise on how it is taken."""
        return self.payout_year > YEARS_OF_ADVICE

    @property
    def pension_year(self) -> int:
        """The year whose income is quoted: the first without pay, unless few live to see it."""
        earning = zip(self._years_of_work, (self.salary, self.partner_salary), strict=False)
        last = max((years for years, salary in earning if salary), default=self.payout_year)
        elder = max(self.age, self.partner_age or 0)
        return last if elder + last <= _OLDEST_QUOTED else self.payout_year

    @property
    def quoted_death_year(self) -> int:
        """Of the first death, for a survivor's figures.

        The unmarried are quoted next year's: this tax year may be nearly over, and its tax with it.
        """
        is_taxed = self.has_full_rules and self.are_married is False and len(self.ages) > 2
        return max(self.pension_year, int(is_taxed))

    @property
    def first_year(self) -> float:
        """Its length. It ends on a birthday of whoever retires first."""
        if not self.payout_year or not (self.date_of_birth or self.partner_date_of_birth):
            return 1.0
        return min(self.people, key=lambda person: person.working_years).year_left

    def first_year_of(self, person: Circumstances) -> float:
        """The part of a year for which that person pays in, in the plan's first."""
        return person.year_left if self.payout_year else 1.0

    @property
    def total_savings(self) -> float:
        in_pots = self.savings + self.has_partner * self.partner_savings + self.free_savings
        return in_pots + sum(account.balance for account in self.accounts)

    @property
    def pension_savings(self) -> float:
        """The client's own."""
        return self.savings + sum(
            each.balance for each in self.accounts if self.is_own_pension(each)
        )

    def is_own_pension(self, account: Account) -> bool:
        return account.owner == "client" and account.product(self.country).is_pension

    @property
    def survivors_state_pension(self) -> float:
        """As a share of the dead person's."""
        share = self.state_pension_survivor_share
        return (
            self.rules.survivors_share * (self.are_married is not False) if share is None else share
        )

    @property
    def are_married(self) -> bool | None:
        """None if nobody has said."""
        return self.marital_status == "married" if self.marital_status else None

    @property
    def has_full_rules(self) -> bool:
        """Whether estates, social contributions and exact dates count. Older clients have none."""
        given = (getattr(self, name) is not None for name in Possessions.model_fields)
        return bool(self.accounts) or any(given)

    def owner_of(self, flow: Flow) -> Circumstances:
        return self.people[flow.owner == "partner"]

    @property
    def _years_of_work(self) -> list[int]:
        if self.partner_age is None:
            return [self.working_years]
        return [self.working_years, max(self.partner_retirement_age - self.partner_age, 0)]

    @classmethod
    def implied_choices(cls, values: Mapping[str, Any]) -> dict[str, Any]:
        """A partner's date of birth is enough for there to be a partner."""
        implied = super().implied_choices(values)
        if (born := values.get("partner_date_of_birth")) and values.get("partner_age") is None:
            with suppress(UserError):  # The date's own field reports it.
                born = cls.declarations()["partner_date_of_birth"].read(born)
                implied["partner_age"] = age_on(born, datetime.date.today())
        return implied

    @model_validator(mode="after")
    def _pay_in_only_what_was_entered(self) -> Self:
        """Not an implied choice, which a change of the accounts alone would make again."""
        if self.has_full_rules and "partner_contribution_rate" not in self.model_fields_set:
            vars(self)["partner_contribution_rate"] = 0.0
        return self

    @model_validator(mode="after")
    def _check_partner(self) -> Self:
        born = self.partner_date_of_birth
        if born and not can_be_advised(born, datetime.date.today()):
            reason = tr("The partner must be at least {age}.", age=YOUNGEST)
            raise InputError("partner_date_of_birth", reason)
        for name in ("accounts", "flows"):
            for index, each in enumerate(getattr(self, name)):
                if each.owner == "partner" and not self.has_partner:
                    reason = tr("It is the partner's, but there is no partner.")
                    raise InputError(f"{name}.{index}.owner", reason)
        return self

    @model_validator(mode="after")
    def _check_contribution_shares(self) -> Self:
        claimed = [0.0, 0.0]
        for index, account in enumerate(self.accounts):
            if "contribution_share" in terms_of(account.product(self.country)):
                claimed[account.person] += account.contribution_share or 0.0
            if claimed[account.person] > 1 + 1e-9:
                reason = tr("One person's shares add up to more than 100%.")
                raise InputError(f"accounts.{index}.contribution_share", reason)
        return self


PARTNER_INPUTS = tuple(name for name in Household.model_fields if name.startswith(PARTNER))
COUPLE_INPUTS = (*PARTNER_INPUTS, "survivor_need", "state_pension_survivor_share")


@contextmanager
def concerning(person: int) -> Iterator[None]:
    """An error about one of `Household.people` then names that person's own input."""
    try:
        yield
    except InputError as error:
        if person and PARTNER + error.field in PARTNER_INPUTS:
            raise InputError(PARTNER + error.field, error.reason) from None
        raise
