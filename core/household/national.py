"""Where a person lives, and what that country's rules ask about them."""

from collections.abc import Mapping
from typing import Annotated, Any

from core.assumptions.countries.catalogue import (
    COUNTRIES,
    COUNTRY,
    REGION,
    country_in,
    shipped_rules,
)
from core.assumptions.sets import national_set
from core.inputs.base import Inputs
from core.inputs.declarations import Age, Flag, Money, Number, Share
from core.text.translation import marked
from core.text.units import Unit


class Residence(Inputs):
    country: Annotated[str | None, COUNTRY] = None
    region: Annotated[str | None, REGION] = None
    local_tax_rate: Annotated[
        float | None,
        Share(
            "Local tax",
            "In Italy, the two surcharges together. In Denmark, the municipal and church rate.",
            maximum=0.4,
            blank=marked("Usual"),
        ),
    ] = None
    benefit_age: Annotated[
        int | None,
        Age(
            "Ældrecheck from",
            "The client's age. From then on the plan counts it, and spends whatever liquid wealth "
            "is above its limit. Left empty, it is not counted, unless the app recommends.",
            blank=marked("Auto"),
        ),
    ] = None


class Membership(Inputs):
    membership_years: Annotated[
        float,
        Number("Years in a fund", "So far. They lower Italy's tax on benefits.", Unit.YEARS, 0, 80),
    ] = 0.0
    taxable_base: Annotated[
        float | None,
        Money(
            "Taxable base",
            "The part of the savings that came from deducted contributions and TFR.",
            blank=marked("All the savings"),
        ),
    ] = None
    severance_paid_in: Annotated[
        bool, Flag("TFR paid in", "The severance pay goes into the fund, on top of the rest.")
    ] = False
    tax_free_taken: Annotated[
        bool, Flag("Tax-free cash taken", "It has all been had, so every draw is taxed in full.")
    ] = False


def coming_with(country: Any) -> Mapping[str, Any]:
    """The inputs that a country brings."""
    if not (name := country_in(country)):
        return {}
    usual = {"assumptions": national_set(name), "partner_state_pension": None}
    return COUNTRIES[name].defaults | usual | {"currency": shipped_rules(name).currency}
