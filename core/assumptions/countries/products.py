"""The products that hold money: seven kinds, and what each country calls them."""

from dataclasses import dataclass

from core.text.translation import marked, tr, tr_shipped

KINDS = {
    "pension": marked("Pension"),
    "crystallised": marked("Pension in drawdown"),
    "instalments": marked("Instalment pension"),
    "lifelong": marked("Lifelong pension"),
    "tax_free": marked("Other savings"),
    "taxable": marked("Investment account"),
    "cash": marked("Bank account"),
}
PENSION_KINDS = ("pension", "crystallised", "instalments", "lifelong")


@dataclass(frozen=True, eq=False)
class Product:
    """There is one of each, in the catalogue."""

    key: str
    """As files store it. A plain kind is a product too, under its own name."""
    kind: str
    title: str = ""
    other_names: tuple[str, ...] = ()
    """That files may use."""
    waits_for_retirement: bool = False
    """Though it is not one of the `PENSION_KINDS`."""
    is_the_employers: bool = False
    """It then comes first for contributions."""
    holds_only_stocks: bool = False
    bridges_to_pension_age: bool = False
    """It pays from the end of work until then, and gives no lump sum."""

    @property
    def shown_title(self) -> str:
        return tr_shipped(self.title) if self.title else tr(KINDS[self.kind])

    @property
    def is_pension(self) -> bool:
        return self.kind in PENSION_KINDS

    @property
    def has_earliest_age(self) -> bool:
        return self.is_pension or self.waits_for_retirement
