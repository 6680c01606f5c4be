"""Other incomes, windfalls and expenses: a small card for each."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QGridLayout, QVBoxLayout, QWidget

from core.errors import InputError, UserError
from core.household.flows import KINDS, MOST_FLOWS, OWNERS, Flow
from core.inputs.declarations import Number
from core.text.translation import tr
from gui.forms.editors import Chooser, LineEditor, follow_in_tab_order, mark_wrong
from gui.forms.fields import TypedField
from gui.toolkit.draft import Draft
from gui.toolkit.widgets import Card, label, link_button, row_of, tool_tip

Typed = dict[str, Any]
"""What one card holds, by the flow's inputs."""
_DECLARATIONS = Flow.declarations()
_NUMBERS = {name: each for name, each in _DECLARATIONS.items() if isinstance(each, Number)}
_FLAGS = ("taxable", "from_pay")
_OPTIONS = {"kind": KINDS, "owner": OWNERS}
# The row and column of each input below the first line.
_PLACES = {
    **{"amount": (0, 0), "from_age": (0, 1), "to_age": (0, 2)},
    **{"indexation": (1, 1), "owner": (1, 0), "survivor_share": (1, 2)},
}


class FlowCard(Card):
    def __init__(
        self, line_editor: Callable[[], LineEditor], on_choice: Callable[[], None]
    ) -> None:
        super().__init__()
        self.editors = {name: line_editor() for name in ("name", *_NUMBERS)}
        self.choosers = {name: Chooser() for name in _OPTIONS}
        self.boxes = {name: QCheckBox(tr(_DECLARATIONS[name].label)) for name in _FLAGS}
        self.remove_button, self.problem = (
            link_button(tr("Remove")),
            label("", "problem", wrap=True),
        )
        self.problem.hide()
        for box in self.boxes.values():
            box.clicked.connect(on_choice)
        for name, chooser in self.choosers.items():
            for value, text in _OPTIONS[name].items():
                chooser.addItem(tr(text), value)
            chooser.activated.connect(on_choice)
        self.choosers["kind"].setSizeAdjustPolicy(Chooser.SizeAdjustPolicy.AdjustToContents)
        self.editors["name"].setPlaceholderText(tr(_DECLARATIONS["name"].label))
        self._parts: dict[str, QWidget] = {**self.editors, **self.choosers, **self.boxes}
        for name, part in self._parts.items():
            part.setAccessibleName(tr(_DECLARATIONS[name].label))
            part.setToolTip(tool_tip(tr(_DECLARATIONS[name].help)))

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
        for name in _NUMBERS:
            self.editors[name].setAlignment(Qt.AlignmentFlag.AlignRight)
        layout.addWidget(row_of(*self.boxes.values(), None, self.remove_button))
        layout.addWidget(self.problem)

    @property
    def typed(self) -> Typed:
        texts: Typed = {name: editor.text() for name, editor in self.editors.items()}
        choices = {name: chooser.currentData() for name, chooser in self.choosers.items()}
        return texts | choices | {name: box.isChecked() for name, box in self.boxes.items()}

    def show_typed(self, typed: Typed) -> None:
        for name, editor in self.editors.items():
            if editor.text() != typed[name]:
                editor.setText(typed[name])
        for name, chooser in self.choosers.items():
            chooser.setCurrentIndex(chooser.findData(typed[name]))
        for name, box in self.boxes.items():
            box.setChecked(typed[name])

    def adapt(self, currency: str, *, has_partner: bool, is_saving: bool) -> None:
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
            unit = declaration.unit
            self.editors[name].set_unit(currency if unit.is_money else "%" * unit.is_percent)

    def show_problem(self, name: str, reason: str) -> None:
        self.problem.setText(reason)
        self.problem.setVisible(bool(reason))
        for own, editor in self.editors.items():
            mark_wrong(editor, own == name)


class FlowsField(TypedField):
    spans_form = True

    def __init__(self, draft: Draft[Any], name: str) -> None:
        super().__init__(draft, name)
        self.cards: list[FlowCard] = []
        self.add_button = link_button(tr("+ Add an income or a cost"))
        self.add_button.clicked.connect(self.add)
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.addWidget(self.add_button)

    def add(self) -> None:
        client = self.draft.inputs
        start = client.age + client.payout_year
        [new] = self._as_typed([Flow(kind="income", amount=0, from_age=start, from_pay=True)])
        self._replace([*self._contents(), new])
        self.cards[-1].editors["name"].setFocus()

    def refresh(self) -> None:
        super().refresh()
        has_partner = self.draft.values["partner_age"] is not None
        currency, is_saving = (
            self.draft.formatter.currency_symbol,
            self.draft.inputs.payout_year > 0,
        )
        for card in self.cards:
            card.adapt(currency, has_partner=has_partner, is_saving=is_saving)
        self.add_button.setEnabled(len(self.cards) < MOST_FLOWS)

    def show_problem(self, part: str, reason: str) -> bool:
        place, _, name = part.partition(".")
        for index, card in enumerate(self.cards):
            card.show_problem(*((name, reason) if str(index) == place else ("", "")))
        return place.isdigit()

    def _as_typed(self, value: Any) -> list[Typed]:
        def text(declaration: Number, number: float | None) -> str:
            return "" if number is None else declaration.as_typed(number, self.draft.formatter)

        return [
            dict(flow) | {name: text(each, getattr(flow, name)) for name, each in _NUMBERS.items()}
            for flow in value
        ]

    def _show(self, typed: list[Typed]) -> None:
        while len(self.cards) > len(typed):
            card = self.cards.pop()
            card.hide()
            card.deleteLater()
        while len(self.cards) < len(typed):
            card = FlowCard(self._line_editor, self._on_choice)
            card.remove_button.clicked.connect(partial(self._remove, len(self.cards)))
            self._layout.insertWidget(len(self.cards), card)
            self.cards.append(card)
            follow_in_tab_order(self.add_button, card)
            QWidget.setTabOrder(card.remove_button, self.add_button)
        for card, each in zip(self.cards, typed, strict=True):
            card.show_typed(each)

    def _contents(self) -> list[Typed]:
        return [card.typed for card in self.cards]

    def _read(self, typed: list[Typed]) -> tuple[Flow, ...]:
        flows = []
        for index, each in enumerate(typed):
            try:
                flows.append(
                    Flow.read(each | {name: self._number(name, each[name]) for name in _NUMBERS})
                )
            except InputError as error:
                raise InputError(f"{index}.{error.field}", error.reason) from None
        return tuple(flows)

    def _number(self, name: str, text: str) -> float | None:
        try:
            mark = self.draft.formatter.decimal_mark
            return _NUMBERS[name].read_typed(text, mark) if text.strip() else None
        except UserError as error:
            raise InputError(name, str(error)) from None

    def _on_choice(self) -> None:
        self._replace(self._contents())

    def _remove(self, index: int, *_: object) -> None:
        typed = self._contents()
        self._replace(typed[:index] + typed[index + 1 :])

    def _replace(self, typed: list[Typed]) -> None:
        """As one step to undo. What is wrong in the other cards stays as it was typed."""
        self._finish()
        self._show(typed)
        self._on_typing()
        self._finish()
