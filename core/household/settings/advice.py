"""Today's arrangement, the sizes of the stresses, the goal, and the pinned variants."""

from collections.abc import Mapping
from typing import Annotated, Any

from core.household.variants import Variant, Variants
from core.inputs.base import Inputs
from core.inputs.declarations import Age, Choice, Flag, Money, Number, Numbers, Share
from core.mortality.curve import FINAL_AGE
from core.text.translation import marked
from core.text.units import Unit

CURRENT_INPUTS = (
    *("current_mix", "current_stock_share", "current_final_stock_share", "current_weights"),
    *("current_fee", "current_drawing", "current_amount", "current_percentage"),
    *("current_annuity_rate", "current_survivor_share"),
)
STRESS_INPUTS = (
    *("stress_crash", "stress_returns", "stress_mortality", "stress_pause_years", "stress_fee"),
    *("stress_inflation", "stress_age"),
)


class AdviceSettings(Inputs):
    current_entered: Annotated[
        bool,
        Flag(
            "Known",
            "Whether these inputs say what the client really does. Giving one of them implies it.",
        ),
    ] = False
    current_mix: Annotated[
        str,
        Choice(
            "Current mix",
            "A glide path moves evenly from today's stock share to the one at retirement.",
            {"fixed": "Fixed", "glide": "Glide path"},
        ),
    ] = "fixed"
    current_stock_share: Annotated[
        float,
        Share(
            "In stocks today",
            "The rest is in bonds. Each part is spread evenly over its asset classes.",
            slider=(0, 1, 0.05),
        ),
    ] = 0.4
    current_final_stock_share: Annotated[
        float,
        Share(
            "At retirement",
            "The glide path's stock share at retirement and after.",
            when=("current_mix", "glide"),
            slider=(0, 1, 0.05),
        ),
    ] = 0.2
    current_weights: Annotated[
        tuple[float, ...] | None,
        Numbers(
            "Current mix in full",
            "Today's share of each asset class. It replaces the stock share.",
            Unit.PERCENT,
            0,
            1,
            per_asset=True,
            overrides=("current_stock_share",),
            blank="0",
        ),
    ] = None
    current_fee: Annotated[
        float | None,
        Share("Current fee", "What today's fund charges a year.", maximum=0.1, blank="As the plan"),
    ] = None
    current_drawing: Annotated[
        str,
        Choice(
            "Current drawing",
            "The 4% rule draws 4% of the savings at retirement, then keeps pace with prices.",
            {
                "annuity": "Fixed life annuity",
                "amount": "A fixed amount",
                "percentage": "A percentage",
                "four_percent": "The 4% rule",
            },
        ),
    ] = "annuity"
    current_amount: Annotated[
        float,
        Money(
            "Amount drawn",
            "A year, from the savings, while they last.",
            when=("current_drawing", "amount"),
        ),
    ] = 15_000.0
    current_percentage: Annotated[
        float,
        Share(
            "Share drawn",
            "Of what is left, each year.",
            when=("current_drawing", "percentage"),
            slider=(0.01, 0.15, 0.0025),
        ),
    ] = 0.05
    current_annuity_rate: Annotated[
        float | None,
        Share(
            "Quoted rate",
            "The yearly income for each 100 of savings, in an annuity that keeps pace with prices.",
            minimum=0.005,
            when=("current_drawing", "annuity"),
            blank="At cost",
        ),
    ] = None
    current_survivor_share: Annotated[
        float,
        Share(
            "Partner's share",
            "What the partner goes on getting of that annuity.",
            when=("current_drawing", "annuity"),
        ),
    ] = 0.5

    stress_crash: Annotated[
        float,
        Share("Stocks fall by", "In the first year of retirement.", maximum=0.95),
    ] = 0.35
    stress_returns: Annotated[
        float, Share("Returns lower by", "For every asset class, for life.", maximum=0.1)
    ] = 0.02
    stress_mortality: Annotated[
        float,
        Share("Mortality falls by", "The insurer's, and with it the client's own.", maximum=0.9),
    ] = 0.2
    stress_pause_years: Annotated[
        int,
        Number(
            "Years not paid in", "Contributions stop from today.", Unit.YEARS, 0, 50, whole=True
        ),
    ] = 5
    stress_fee: Annotated[float, Share("Fee higher by", "For life.", maximum=0.1)] = 0.01
    stress_age: Annotated[
        int, Age("Lives to", "The age of the long life.", maximum=FINAL_AGE - 1)
    ] = 100

    stress_inflation: Annotated[
        float,
        Share("Inflation of", "For five years, against incomes that are not indexed.", maximum=0.5),
    ] = 0.08
    first_death_age: Annotated[
        int | None,
        Age(
            "If one dies at",
            "The client's age at the first death, for the chart of the survivor's income.",
            maximum=FINAL_AGE - 2,
            blank=marked("Automatic"),
        ),
    ] = None

    goal_income: Annotated[
        float | None,
        Money("Goal", "A year, state pension included, before tax.", blank="The target"),
    ] = None
    goal_chance: Annotated[
        float,
        Share(
            "With a chance of",
            "The share of futures that must reach the goal.",
            minimum=0.01,
            maximum=0.99,
            slider=(0.5, 0.99, 0.01),
        ),
    ] = 0.75

    variants: Annotated[
        tuple[Variant, ...],
        Variants("Pinned plans", "Up to four, each a `name` and the `inputs` that differ."),
    ] = ()

    @classmethod
    def implied_choices(cls, values: Mapping[str, Any]) -> dict[str, Any]:
        """A saved file has every input, so there only a changed one shows that it was entered."""
        implied = super().implied_choices(values)
        given = [name for name in CURRENT_INPUTS if name in values]
        is_saved = {
            "current_mix",
            "current_final_stock_share",
            "current_amount",
            "current_percentage",
        } <= {*given}
        changed = any(values[name] != cls.model_fields[name].default for name in given)
        if "current_entered" not in values and (changed or (given and not is_saved)):
            implied["current_entered"] = True
        return implied
