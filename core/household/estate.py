"""What a household leaves beside its savings, and to whom."""

from typing import Annotated

from core.inputs.base import Inputs
from core.inputs.declarations import Choice, Money, Share
from core.text.translation import marked


class Possessions(Inputs):
    home_value: Annotated[
        float | None,
        Money(
            "Home",
            "Its value less any mortgage. It is never spent: selling it is a windfall.",
            blank=marked("Not entered"),
        ),
    ] = None
    other_estate: Annotated[
        float | None, Money("Other estate", "Whatever else they would leave.")
    ] = None
    marital_status: Annotated[
        str | None,
        Choice(
            "Marital status",
            "A civil partner counts as a spouse. The widowed have their late spouse's bands too.",
            {
                "married": marked("Married"),
                "unmarried": marked("Unmarried"),
                "widowed": marked("Widowed"),
            },
            blank=marked("Not given"),
        ),
    ] = None
    heirs: Annotated[
        str | None,
        Choice(
            "The heirs are",
            "Children and grandchildren pay less inheritance tax than others.",
            {"descendants": marked("Descendants"), "others": marked("Others")},
            blank=marked("Descendants"),
        ),
    ] = None
    heirs_tax_rate: Annotated[
        float | None,
        Share(
            "Heirs' tax rate",
            "Their own rate of income tax, on a pension that they inherit.",
            maximum=0.9,
            blank=marked("Usual"),
        ),
    ] = None
