"""An account: one product, whose it is, and what it holds."""

from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any

from core.assumptions.countries.catalogue import COUNTRIES, PRODUCTS, product_in, shipped_rules
from core.assumptions.countries.products import Product
from core.errors import UserError, quoted
from core.household.flows import OWNERS
from core.inputs.base import Inputs
from core.inputs.declarations import (
    Age,
    Choice,
    Declaration,
    Money,
    Number,
    Share,
    Text,
    json_value,
    simplified,
)
from core.text.formatting import Formatter
from core.text.translation import in_language, languages, marked, tr
from core.text.units import Unit

MOST_ACCOUNTS = 20


@dataclass(frozen=True, eq=False)
class ProductName(Declaration):
    """A plain kind, or any country's name for a product."""

    def read(self, raw: Any, decimal_mark: str | None = None) -> str:
        if isinstance(raw, str) and raw in PRODUCTS:
            return raw
        typed = simplified(str(raw))
        for code in languages():
            with in_language(code):
                for key, product in PRODUCTS.items():
                    if typed in map(simplified, (key, product.shown_title, *product.other_names)):
                        return key
        choices = ", ".join(PRODUCTS)
        raise UserError(tr("{value} is not one of: {choices}.", value=quoted(raw), choices=choices))

    def show(self, value: Any, formatter: Formatter) -> str:
        return PRODUCTS[value].shown_title


class Account(Inputs):
    """It keeps the terms that its kind does not ask for, so that changing the kind loses none."""

    name: Annotated[str, Text("Name", "Such as the provider's.", 60)] = ""
    kind: Annotated[str, ProductName("Product", "It sets the tax, and how and when it pays.")]
    owner: Annotated[str, Choice("Whose", "The ages are this person's.", OWNERS)] = "client"
    balance: Annotated[float, Money("Balance", "Today, before any tax.")]
    fee: Annotated[
        float | None,
        Share(
            "Fee",
            "The share of it charged a year. In Denmark, for the administration alone.",
            maximum=0.1,
            blank=marked("Usual"),
        ),
    ] = None
    contribution_share: Annotated[
        float | None,
        Share(
            "Share paid in",
            "Of its owner's contributions. What no account claims goes to their workplace scheme, "
            "or else their first pension.",
            blank=marked("Usual"),
        ),
    ] = None
    from_age: Annotated[
        int | None,
        Age(
            "Pays from",
            "Left empty, retirement or the law's earliest age, whichever is later. An age in the "
            "past means that it is in payment.",
            blank=marked("Usual"),
        ),
    ] = None
    years: Annotated[
        int | None,
        Number(
            "For years",
            "The term of the instalments. If they have begun, the years that are left.",
            Unit.YEARS,
            1,
            60,
            whole=True,
            blank=marked("Usual"),
        ),
    ] = None
    assumed_return: Annotated[
        float | None,
        Share(
            "Assumed return",
            "Above inflation. The higher it is, the higher the first payment and the lower the "
            "later ones. Left empty, it keeps the typical payment level.",
            minimum=-0.05,
            maximum=0.1,
            blank=marked("Usual"),
        ),
    ] = None
    death_share: Annotated[
        float | None,
        Share(
            "Paid on death",
            "The share of the balance that goes to the survivor, or else to the heirs. The rest "
            "earns credits for survival.",
            blank=marked("Usual"),
        ),
    ] = None
    moved_share: Annotated[
        float | None,
        Share(
            "Share moved",
            "What becomes a pension for life when it begins to pay. In Italy, what is paid as "
            "RITA until the pension age.",
            blank=marked("Usual"),
        ),
    ] = None

    @property
    def cover(self) -> float:
        return self.death_share or 0.0

    @property
    def person(self) -> int:
        """Its owner's place among `Household.people`."""
        return int(self.owner == "partner")

    def product(self, country: str | None) -> Product:
        return product_in(country, self.kind)

    def title(self, country: str | None) -> str:
        return self.name.strip() or self.product(country).shown_title


@cache
def usual_accounts(country: str | None, owner: str = "client") -> tuple[Account, ...]:
    """Empty ones, of the products that most people there have."""
    usual = COUNTRIES[country].new_client["accounts"] if country else [{"kind": "pension"}]
    return tuple(Account.read(each | {"owner": owner, "balance": 0}) for each in usual)


def terms_of_a_move(product: Product, country: str | None) -> tuple[str, ...]:
    """Those of its inputs that set a move to another product, where the law has one."""
    target = shipped_rules(country).choices.moves_to(product)
    is_for_life = target and product_in(country, target).kind == "lifelong"
    return (*["moved_share"] * bool(target), *["death_share"] * bool(is_for_life))


def terms_of(product: Product) -> tuple[str, ...]:
    """Those of an account's inputs, beyond its name, owner and balance, that have an effect."""
    own = {"instalments": ("years",), "lifelong": ("assumed_return", "death_share")}
    return (
        "fee",
        *["contribution_share"] * (product.kind != "crystallised"),
        *["from_age"] * product.has_earliest_age,
        *own.get(product.kind, ()),
    )


@dataclass(frozen=True, eq=False)
class Accounts(Declaration):
    def read(self, raw: Any, decimal_mark: str | None = None) -> Any:
        items = json_value(raw)
        if not isinstance(items, list | tuple) or len(items) > MOST_ACCOUNTS:
            raise UserError(tr("Give a list of up to {most} accounts.", most=MOST_ACCOUNTS))
        return items

    def show(self, value: Any, formatter: Formatter) -> str:
        shown = (
            f"{each.name.strip() or PRODUCTS[each.kind].shown_title} "
            f"{formatter.exact_money(each.balance)}"
            for each in value
        )
        return "; ".join(shown) or tr("None")
