"""How the savings become an income: an annuity to buy, and an amount to live on."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import model_validator

from core.errors import InputError
from core.household.flows import OWNERS
from core.inputs.base import Inputs
from core.inputs.declarations import Age, Choice, Flag, Money, Number, Share
from core.text.translation import marked, tr
from core.text.units import Unit

ANNUITY_TERMS = (
    "purchase_rate",
    "purchase_indexation",
    "purchase_survivor_share",
    "purchase_guarantee_years",
    "purchase_owner",
)


class IncomeChoices(Inputs):
    drawing: Annotated[
        str,
        Choice(
            "Draws",
            "The best income follows the markets. A chosen one stays the same while the savings "
            "last.",
            {"optimal": marked("The best income"), "amount": marked("A chosen income")},
        ),
    ] = "optimal"
    wanted_spending: Annotated[
        float | None,
        Money(
            "Chosen income", "A year, after tax, with every pension. The options always show it."
        ),
    ] = None

    purchase_share: Annotated[
        float,
        Share(
            "Into an annuity",
            "The share of the savings that buys a life annuity, after any lump sum.",
            slider=(0, 1, 0.05),
            blank=marked("Auto"),
        ),
    ] = 0.0
    purchase_age: Annotated[
        int | None,
        Age(
            "Bought at",
            "The client's age. Left empty, it is retirement, unless the app recommends. Nothing is "
            "bought if they have died.",
            blank=marked("Auto"),
        ),
    ] = None
    purchase_rate: Annotated[
        float | None,
        Share(
            "Annuity quote",
            "The first year's income for each 100 paid, at that age. It serves for an enhanced "
            "annuity too.",
            minimum=0.001,
            blank=marked("At cost"),
        ),
    ] = None
    purchase_indexation: Annotated[
        float,
        Share(
            "Annuity indexed",
            "The share of inflation that it keeps up with. A level annuity has 0%.",
            blank=marked("Auto"),
        ),
    ] = 1.0
    purchase_survivor_share: Annotated[
        float,
        Share(
            "Annuity to partner",
            "What the partner goes on getting of the annuity.",
            blank=marked("Auto"),
        ),
    ] = 0.0
    purchase_guarantee_years: Annotated[
        int,
        Number(
            "Guaranteed years",
            "The annuity is paid for at least this long, to the survivor or the heirs.",
            Unit.YEARS,
            0,
            30,
            whole=True,
        ),
    ] = 0

    purchase_owner: Annotated[
        str | None,
        Choice(
            "Bought by",
            "Whose pensions buy it. Left empty, both do, unless the app recommends otherwise.",
            OWNERS,
            blank=marked("Auto"),
        ),
    ] = None
    purchase_enhanced: Annotated[
        bool,
        Flag("Enhanced for health", "The price allows for an estimate of an underwritten rate."),
    ] = False

    @property
    def chosen_income(self) -> float | None:
        """If the plan is to pay one."""
        return self.wanted_spending if self.drawing == "amount" else None

    @classmethod
    def implied_choices(cls, values: Mapping[str, Any]) -> dict[str, Any]:
        implied = super().implied_choices(values)
        if values.get("wanted_spending") and "drawing" not in values:
            implied["drawing"] = "amount"
        return implied

    @model_validator(mode="after")
    def _check_drawing(self) -> Self:
        if self.drawing == "amount" and not self.wanted_spending:
            raise InputError("wanted_spending", tr("Enter the yearly income that is wanted."))
        return self
