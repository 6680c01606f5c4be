"""Other incomes, windfalls and expenses: a small card for each."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QGridLayout, QVBoxLayout, QWidget

from core.household.flows import KINDS, MOST_FLOWS, OWNERS, Flow
from core.text.formatting import Formatter
from core.text.translation import tr
from gui.forms.editors import Chooser, LineEditor
from gui.forms.fields import unit_sign
from gui.forms.item_list import ItemCard, ItemListField, Typed, describe, numbers_of
from gui.toolkit.draft import Draft
from gui.toolkit.widgets import label, row_of

_DECLARATIONS = Flow.declarations()
_NUMBERS = numbers_of(Flow)
_FLAGS = ("taxable", "from_pay")
# The row and column of each input below the first line.
_PLACES = {
    **{"amount": (0, 0), "from_age": (0, 1), "to_age": (0, 2)},
    **{"indexation": (1, 1), "owner": (1, 0), "survivor_share": (1, 2)},
}


class FlowCard(ItemCard):
    item = Flow

    def __init__(self, line_editor: Callable[[], LineEditor]) -> None:
        super().__init__(line_editor)
        self.setObjectName("card")
        for name in ("name", *_NUMBERS):
            self._add_editor(name)
        self.first_stop = self._add_chooser("kind", KINDS)
        self._add_chooser("owner", OWNERS)
        self.boxes = {name: QCheckBox(tr(_DECLARATIONS[name].label)) for name in _FLAGS}
        for name, box in self.boxes.items():
            box.clicked.connect(partial(self._tick, name))
        self.choosers["kind"].setSizeAdjustPolicy(Chooser.SizeAdjustPolicy.AdjustToContents)
        self.editors["name"].setPlaceholderText(tr(_DECLARATIONS["name"].label))
        self._parts: dict[str, QWidget] = {**self.editors, **self.choosers, **self.boxes}
        for name, part in self._parts.items():
            describe(part, _DECLARATIONS[name])

        layout, grid = QVBoxLayout(self), QGridLayout()
        layout.setContentsMargins(8, 8, 8, 4)
        layout.setSpacing(3)
        grid.setHorizontalSpacing(6)
        layout.addWidget(row_of(self.choosers["kind"], self.editors["name"]))
        layout.addLayout(grid)
        self._captions = {name: label(tr(_DECLARATIONS[name].label), "caption") for name in _PLACES}
        for name, (row, column) in sorted(_PLACES.items(), key=lambda item: item[1]):
            grid.addWidget(self._captions[name], 2 * row, column)
            grid.addWidget(self._parts[name], 2 * row + 1, column)
            grid.setColumnStretch(column, 1)
        layout.addWidget(row_of(*self.boxes.values(), None, self._add_remove_button()))
        layout.addWidget(self.problem)

    def show_typed(self, typed: Typed) -> None:
        super().show_typed(typed)
        for name, box in self.boxes.items():
            box.setChecked(typed[name])

    def adapt(self, formatter: Formatter, *, has_partner: bool, is_saving: bool) -> None:
        """Only what has an effect is asked for."""
        typed = self.typed
        is_income, is_shared = typed["kind"] == "income", has_partner or typed["owner"] == "partner"
        for name, shown in {
            "owner": is_shared,
            "survivor_share": is_income and has_partner,
        }.items():
            self._parts[name].setVisible(shown)
            self._captions[name].setVisible(shown)
        self.boxes["taxable"].setVisible(is_income)
        self.boxes["from_pay"].setVisible(typed["kind"] == "expense" and is_saving)
        self.editors["to_age"].setPlaceholderText(tr("For life") if is_income else tr("Once"))
        for name, declaration in _NUMBERS.items():
            self.editors[name].set_unit(unit_sign(declaration, formatter))

    def _tick(self, name: str, *_: object) -> None:
        self.chosen.emit(name, self.boxes[name].isChecked())


class FlowsField(ItemListField[FlowCard]):
    card_kind = FlowCard
    most = MOST_FLOWS

    def __init__(self, draft: Draft[Any], name: str) -> None:
        super().__init__(draft, name, tr("+ Add an income or a cost"))

    def add(self) -> None:
        client = self.draft.inputs
        start = client.age + client.payout_year
        card = self._append(Flow(kind="income", amount=0, from_age=start, from_pay=True))
        card.editors["name"].setFocus()

    def _circumstances(self) -> tuple[bool, bool]:
        return self.draft.values["partner_age"] is not None, self.draft.inputs.payout_year > 0

    def _adapt(self) -> None:
        has_partner, is_saving = self._circumstances()
        for card in self.cards:
            card.adapt(self.draft.formatter, has_partner=has_partner, is_saving=is_saving)
