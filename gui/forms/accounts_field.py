"""One person's accounts. Two such fields edit the household's one list."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout

from core.assumptions.countries.catalogue import product_in
from core.household.accounts import MOST_ACCOUNTS, Account, usual_accounts
from core.household.holdings import into_accounts
from core.text.translation import tr
from gui.forms.account_line import AccountLine, Setting
from gui.forms.fields import parts_of
from gui.forms.item_list import ItemListField, items_in
from gui.toolkit.draft import Draft
from gui.toolkit.widgets import link_button, tool_tip

ROWS = {"client": "accounts", "partner": "partner_accounts"}
"""What a form's sections call each person's part of the input `accounts`."""


class AccountsField(ItemListField[AccountLine]):
    """It has a line for every account, and hides the other person's."""

    moved = Signal(int)
    """The account at this place in the list has been given to the other person."""
    card_kind = AccountLine
    most = MOST_ACCOUNTS
    has_caption = False

    def __init__(self, draft: Draft[Any], row: str) -> None:
        super().__init__(draft, "accounts", tr("+ Add a product"))
        self._row = row
        self._owner = next(owner for owner in ROWS if ROWS[owner] == row)
        self.split_button = link_button(tr("Split into products"))
        self.split_button.setToolTip(
            tool_tip(tr("Enter each product by itself, with its own tax and terms."))
        )
        self.split_button.clicked.connect(self._split)
        self._layout.addWidget(self.split_button)
        self._layout.setSpacing(4)
        self.setAccessibleName(tr(self.declaration.label))
        draft.replaced.connect(self._fold)

    @property
    def lines(self) -> list[AccountLine]:
        """This person's."""
        return [line for line in self.cards if self._is_shown(line)]

    @property
    def applies(self) -> bool:
        if self._owner == "partner":
            return bool(self.value) and _has_partner(self.draft.values)
        return bool(self.value) or self.split_button.parent() is self

    def place_split_button(self, grid: QGridLayout, row: int) -> None:
        """At the end of a heading's line, and no taller."""
        self.split_button.setFixedHeight(self.fontMetrics().height() + 4)
        corner = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom
        grid.addWidget(self.split_button, row, 1, corner)

    def add(self) -> None:
        country = self.draft.values["country"]
        kinds = [*(each.kind for each in usual_accounts(country)), "taxable", "cash"]
        likely = [product_in(country, kind) for kind in kinds]
        held = [line.product for line in self.lines]
        product = next((each for each in likely if each not in held), likely[0])
        line = self._append(Account(kind=product.key, owner=self._owner, balance=0))
        line.choosers["kind"].setFocus()

    def with_a_partner(self) -> Any:
        """The list once there is one. They start with the usual products, as the client did."""
        typed = self._contents()
        if not typed or any(each["owner"] == "partner" for each in typed):
            return self.value
        usual = self._as_typed(usual_accounts(self.draft.values["country"], "partner"))
        return self._value_of([*typed, *usual][:MOST_ACCOUNTS])

    def without_the_partner(self) -> Any:
        """The list once they are gone. It is not left empty, which would mean one pot."""
        if not self.cards:
            return self.value
        own = [each for each in self._contents() if each["owner"] == "client"]
        return self._value_of(own) if own else usual_accounts(self.draft.values["country"])

    def refresh(self) -> None:
        super().refresh()
        # Splitting works on the last right inputs, and would drop what was typed since.
        self.split_button.setEnabled(not self.draft.errors)

    def show_problem(self, part: str, reason: str) -> bool:
        if row_showing(part, self.draft.values) != self._row:
            super().show_problem("", "")
            return bool(reason)  # The other person's field shows it.
        return super().show_problem(part, reason)

    def show_queried_parts(self, queries: Mapping[str, str]) -> None:
        for index, line in enumerate(self.cards):
            line.show_queries(parts_of(str(index), queries) if self._is_shown(line) else {})

    def show_derived_parts(self, derived: Mapping[str, float]) -> None:
        for index, line in enumerate(self.cards):
            line.show_derived(parts_of(str(index), derived))

    def _circumstances(self) -> tuple[str | None, bool]:
        return self.draft.values["country"], _has_partner(self.draft.values)

    def _adapt(self) -> None:
        setting = Setting(self.draft.formatter, *self._circumstances(), len(self.cards) == 1)
        for line in self.cards:
            line.adapt(setting)
            line.setVisible(self._is_shown(line))
        self.add_button.setVisible(bool(self.cards))
        self.split_button.setVisible(not self.cards and self._owner == "client")

    def _is_shown(self, line: AccountLine) -> bool:
        return _row_of(line.typed, self.draft.values) == self._row

    def _on_choice(self, card: AccountLine, name: str, value: object) -> None:
        super()._on_choice(card, name, value)
        if not self._is_shown(card):
            card.fold_button.setChecked(False)
            self.moved.emit(self.cards.index(card))

    def _split(self) -> None:
        self.draft.settle.emit()
        if not self.draft.errors:
            self.draft.edit(**into_accounts(self.draft.inputs))
            self.draft.end_gesture()
            self.cards[0].choosers["kind"].setFocus()

    def _fold(self) -> None:
        for line in self.cards:
            line.fold_button.setChecked(False)


def row_showing(part: str, values: Mapping[str, Any]) -> str:
    """Which of the `ROWS` shows a part of the list, such as "2.years"."""
    place, accounts = part.partition(".")[0], items_in(values["accounts"])
    is_listed = place.isdigit() and int(place) < len(accounts)
    return _row_of(accounts[int(place)], values) if is_listed else ROWS["client"]


def _row_of(account: Mapping[str, Any], values: Mapping[str, Any]) -> str:
    """An account of a partner who is not there stands with the client's, where it can be mended."""
    return ROWS[account["owner"] if _has_partner(values) else "client"]


def _has_partner(values: Mapping[str, Any]) -> bool:
    return values["partner_age"] is not None
