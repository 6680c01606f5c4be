"""Money beyond the savings and the state pension: other incomes, windfalls and expenses."""

from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import model_validator

from core.errors import InputError, UserError
from core.inputs.base import Inputs
from core.inputs.declarations import Age, Choice, Declaration, Flag, Money, Share, Text, json_value
from core.mortality.curve import FINAL_AGE
from core.text.formatting import Formatter
from core.text.translation import marked, tr

MOST_FLOWS = 50
KINDS = {"income": marked("Income"), "windfall": marked("Windfall"), "expense": marked("Expense")}
OWNERS = {"client": marked("Client"), "partner": marked("Partner")}


class Flow(Inputs):
    name: Annotated[
        str, Text("Name", "Such as a final-salary pension, rent or a mortgage.", 60)
    ] = ""
    kind: Annotated[
        str,
        Choice(
            "Kind",
            "An income is spent. A windfall joins the savings. An expense is set aside from them.",
            KINDS,
        ),
    ]
    owner: Annotated[str, Choice("Whose", "The ages are this person's.", OWNERS)] = "client"
    amount: Annotated[
        float,
        Money("Amount", "A year, in today's money: at the first payment, or now if it has begun."),
    ]
    from_age: Annotated[
        int, Age("From age", "At the first payment.", minimum=0, maximum=FINAL_AGE - 1)
    ]
    to_age: Annotated[
        int | None,
        Age(
            "To age",
            "At the last payment. Without it an income is for life, and the others are paid once.",
            minimum=0,
            maximum=FINAL_AGE,
            blank=marked("For life"),
        ),
    ] = None
    indexation: Annotated[
        float, Share("Indexed", "The share of inflation that it keeps up with. A fixed sum has 0%.")
    ] = 1.0
    survivor_share: Annotated[
        float,
        Share("Survivor gets", "The share of an income that goes on after its owner's death."),
    ] = 0.0
    taxable: Annotated[bool, Flag("Taxable", "Whether an income bears income tax.")] = True
    from_pay: Annotated[
        bool,
        Flag(
            "From pay until retirement",
            "Until the first retirement, an expense is met from the pay and not from the savings.",
        ),
    ] = False

    @property
    def title(self) -> str:
        return self.name.strip() or tr(KINDS[self.kind])

    @property
    def is_for_life(self) -> bool:
        return self.kind == "income" and self.to_age is None

    @property
    def last_age(self) -> float:
        """A survivor's share of an income for life outlasts any age of its owner."""
        if self.to_age is not None:
            return self.to_age
        return float("inf") if self.is_for_life else self.from_age

    @model_validator(mode="after")
    def _check_ages(self) -> Self:
        if self.last_age < self.from_age:
            reason = tr(
                "It ends at {end}, before it starts at {start}.",
                end=self.to_age,
                start=self.from_age,
            )
            raise InputError("to_age", reason)
        return self


@dataclass(frozen=True, eq=False)
class Flows(Declaration):
    def read(self, raw: Any, decimal_mark: str | None = None) -> Any:
        items = json_value(raw)
        if not isinstance(items, list | tuple) or len(items) > MOST_FLOWS:
            raise UserError(tr("Give a list of up to {most} flows.", most=MOST_FLOWS))
        return items

    def show(self, value: Any, formatter: Formatter) -> str:
        shown = (f"{flow.title} {formatter.exact_money(flow.amount)}" for flow in value)
        return "; ".join(shown) or tr("None")
