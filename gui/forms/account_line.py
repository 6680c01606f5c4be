"""One account: its product and balance on a line, and its terms folded away beneath."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QVBoxLayout, QWidget

from core.assumptions.countries.catalogue import product_in, products_of
from core.assumptions.countries.products import Product
from core.household.accounts import Account, terms_of, terms_of_a_move
from core.household.flows import OWNERS
from core.text.formatting import Formatter
from core.text.translation import tr
from gui.forms.editors import FoldButton, LineEditor, follow_in_tab_order
from gui.forms.fields import placeholder, unit_sign
from gui.forms.item_list import ItemCard, describe, numbers_of
from gui.toolkit.widgets import Card, label, tool_tip

_DECLARATIONS = Account.declarations()
_NUMBERS = numbers_of(Account)
_FOLDED = [name for name in _DECLARATIONS if name not in ("kind", "balance")]
_BALANCE_WIDTH = 116
_COLUMNS = 2


@dataclass(frozen=True)
class Setting:
    """What a line depends on, besides its own account."""

    formatter: Formatter
    country: str | None
    has_partner: bool
    is_only_account: bool


class AccountLine(ItemCard):
    item = Account

    def __init__(self, line_editor: Callable[[], LineEditor]) -> None:
        super().__init__(line_editor)
        self._setting: Setting | None = None
        self._offered: list[Product] = []
        self._error = ("", "")
        self._queries: Mapping[str, str] = {}
        self._derived: Mapping[str, float] = {}
        self._terms: Card | None = None
        self._cells: dict[str, QWidget] = {}
        self._asked: list[str] = []
        self.first_stop = self.fold_button = FoldButton()
        self.fold_button.toggled.connect(self._unfold)
        line = QHBoxLayout()
        line.setSpacing(3)
        line.addWidget(self.fold_button)
        line.addWidget(self._add_chooser("kind", {}), 1)
        line.addWidget(self._add_editor("balance"))
        self.editors["balance"].setFixedWidth(_BALANCE_WIDTH)
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(3)
        self._layout.addLayout(line)
        self._layout.addWidget(self.problem)

    @property
    def product(self) -> Product:
        return product_in(self._setting.country if self._setting else None, self._kept["kind"])

    def adapt(self, setting: Setting) -> None:
        self._setting = setting
        self._offer(list(dict.fromkeys([*products_of(setting.country), self.product])))
        title = self.typed["name"].strip() or self.product.shown_title
        self.fold_button.setAccessibleName(tr("Terms of {account}", account=title))
        self.fold_button.setToolTip(tool_tip(self.fold_button.accessibleName()))
        parts: dict[str, QWidget] = {**self.editors, **self.choosers}
        for name, part in parts.items():
            describe(part, _DECLARATIONS[name], title)
        for name in self.editors.keys() & _NUMBERS:
            self.editors[name].set_unit(unit_sign(_NUMBERS[name], setting.formatter))
        if self._terms:
            self.remove_button.setAccessibleName(tr("Remove {account}", account=title))
            self.remove_button.setEnabled(not setting.is_only_account)
            self._arrange_terms(setting)
            self._show_placeholders(setting.formatter)

    def show_problem(self, name: str, reason: str) -> None:
        if (name, reason) != self._error:
            is_new = bool(reason) and (name != self._error[0] or not self._error[1])
            self._error = (name, reason)
            self._show_remarks(unfold=is_new)

    def show_queries(self, queries: Mapping[str, str]) -> None:
        if queries != self._queries:
            is_new, self._queries = bool(queries.keys() - self._queries.keys()), queries
            self._show_remarks(unfold=is_new)

    def show_derived(self, derived: Mapping[str, float]) -> None:
        if derived != self._derived:
            self._derived = derived
            if self._setting:
                self._show_placeholders(self._setting.formatter)

    def _option_for(self, name: str) -> Any:
        """Another country's product shows as its like here, and stays what it is."""
        return self.product.key if name == "kind" else super()._option_for(name)

    def _offer(self, products: list[Product]) -> None:
        chooser = self.choosers["kind"]
        if products != self._offered:
            self._offered = products
            chooser.clear()
            for product in products:
                chooser.addItem(product.shown_title, product.key)
        chooser.setCurrentIndex(products.index(self.product))

    def _show_remarks(self, *, unfold: bool) -> None:
        if unfold:
            self.fold_button.setChecked(True)
        super().show_problem(*self._error)
        if not self._error[1]:
            self._remark("\n".join(self._queries.values()), is_wrong=False)
        if self._terms and self._setting:
            self._arrange_terms(self._setting)

    def _show_placeholders(self, formatter: Formatter) -> None:
        for name in filter(Account.is_optional, self.editors):
            text = placeholder(_NUMBERS[name], self._derived.get(name), formatter)
            self.editors[name].setPlaceholderText(text)

    def _unfold(self, unfolded: bool) -> None:
        # Built on first use, to keep the window's start quick.
        if not self._terms:
            typed = self.typed
            self._terms = self._build_terms()
            self._layout.insertWidget(1, self._terms)
            self.show_typed(typed)
            if self._setting:
                self.adapt(self._setting)
        self._terms.setVisible(unfolded)

    def _build_terms(self) -> Card:
        terms = Card()
        self._grid = QGridLayout(terms)
        self._grid.setContentsMargins(8, 5, 8, 8)
        self._grid.setVerticalSpacing(3)
        for column in range(_COLUMNS):
            self._grid.setColumnStretch(column, 1)
        for name in _FOLDED:
            part = self._add_chooser(name, OWNERS) if name == "owner" else self._add_editor(name)
            caption = label(tr(_DECLARATIONS[name].label), "caption", wrap=True)
            caption.setBuddy(part)
            cell = self._cells[name] = QWidget(terms)
            layout = QVBoxLayout(cell)
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(1)
            layout.addWidget(caption, 1, Qt.AlignmentFlag.AlignBottom)
            layout.addWidget(part)
        self._add_remove_button()
        return terms

    def _arrange_terms(self, setting: Setting) -> None:
        """Only what has an effect is asked for, and what is wrong, so that it can be mended."""
        wanted = {"name", *terms_of(self.product), self._error[0]}
        wanted |= {*terms_of_a_move(self.product, setting.country)}
        if setting.has_partner or self._kept["owner"] == "partner":
            wanted.add("owner")
        asked = [name for name in _FOLDED if name in wanted]
        if asked == self._asked:
            return
        self._asked = asked
        for widget in (*self._cells.values(), self.remove_button):
            self._grid.removeWidget(widget)
        for place, name in enumerate(asked):
            self._grid.addWidget(self._cells[name], *divmod(place, _COLUMNS))
        corner = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom
        self._grid.addWidget(self.remove_button, len(asked) // _COLUMNS, _COLUMNS - 1, corner)
        for name, cell in self._cells.items():
            cell.setVisible(name in asked)
        follow_in_tab_order(self.first_stop, self)
