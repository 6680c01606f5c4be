"""What the lists of accounts and of flows share: a card for each item, read and marked as one."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, ClassVar, Generic, TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QToolButton, QVBoxLayout, QWidget

from core.errors import InputError, UserError
from core.inputs.base import Inputs
from core.inputs.declarations import Declaration, Number
from core.text.translation import tr
from gui.forms.editors import Chooser, LineEditor, follow_in_tab_order, mark_wrong
from gui.forms.fields import TypedField
from gui.toolkit.draft import Draft, Unreadable
from gui.toolkit.widgets import label, link_button, tool_tip

Typed = dict[str, Any]
"""What one card holds, by the item's inputs. Numbers are text."""


def numbers_of(item: type[Inputs]) -> dict[str, Number]:
    return {name: each for name, each in item.declarations().items() if isinstance(each, Number)}


def describe(part: QWidget, declaration: Declaration, of_what: str = "") -> None:
    part.setAccessibleName(": ".join(filter(None, (tr(declaration.label), of_what))))
    part.setAccessibleDescription(tr(declaration.help))
    part.setToolTip(tool_tip(tr(declaration.help)))


class ItemCard(QFrame):
    """It keeps the inputs for which it has no editor, and hands them back with what is typed."""

    chosen = Signal(str, object)
    """An input's name, and the value that was picked for it."""
    removed = Signal()
    item: ClassVar[type[Inputs]]
    first_stop: QWidget
    """Where the Tab key enters it."""

    def __init__(self, line_editor: Callable[[], LineEditor]) -> None:
        super().__init__()
        self._line_editor = line_editor
        self._kept: Typed = {}
        self.editors: dict[str, LineEditor] = {}
        self.choosers: dict[str, Chooser] = {}
        self.problem = label("", "remark", wrap=True)
        self.problem.hide()

    @property
    def typed(self) -> Typed:
        texts = {name: editor.text() for name, editor in self.editors.items()}
        return self._kept | texts

    def show_typed(self, typed: Typed) -> None:
        self._kept = typed
        for name, editor in self.editors.items():
            if editor.text() != typed[name]:
                editor.setText(typed[name])
        for name, chooser in self.choosers.items():
            chooser.setCurrentIndex(chooser.findData(self._option_for(name)))

    def show_problem(self, name: str, reason: str) -> None:
        self._remark(reason, is_wrong=True)
        for own, editor in self.editors.items():
            mark_wrong(editor, own == name)

    def _remark(self, text: str, *, is_wrong: bool) -> None:
        self.problem.setText(text)
        self.problem.setVisible(bool(text))
        mark_wrong(self.problem, is_wrong and bool(text))

    def _add_editor(self, name: str) -> LineEditor:
        editor = self.editors[name] = self._line_editor()
        if name in numbers_of(self.item):
            editor.setAlignment(Qt.AlignmentFlag.AlignRight)
        return editor

    def _add_chooser(self, name: str, options: Mapping[str, str]) -> Chooser:
        chooser = self.choosers[name] = Chooser()
        for value, text in options.items():
            chooser.addItem(tr(text), value)
        chooser.activated.connect(partial(self._choose, name))
        return chooser

    def _add_remove_button(self) -> QToolButton:
        self.remove_button = link_button(tr("Remove"))
        self.remove_button.clicked.connect(self.removed)
        return self.remove_button

    def _option_for(self, name: str) -> str:
        """The option that stands for the kept value."""
        return self._kept[name]

    def _choose(self, name: str, index: int) -> None:
        if (option := self.choosers[name].itemData(index)) != self._option_for(name):
            self.chosen.emit(name, option)


_Card = TypeVar("_Card", bound=ItemCard)


class ItemListField(TypedField, Generic[_Card]):
    spans_form = True
    has_parts = True
    card_kind: type[_Card]
    most: ClassVar[int]

    def __init__(self, draft: Draft[Any], name: str, add_text: str) -> None:
        super().__init__(draft, name)
        self.cards: list[_Card] = []
        self._numbers = numbers_of(self.card_kind.item)
        self._in_cards: tuple[object, ...] | None = None
        self.add_button = link_button(add_text)
        self.add_button.clicked.connect(self.add)
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.addWidget(self.add_button)

    def add(self) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        """Every edit of any input comes here, so it leaves at once unless the list is affected."""
        state = (self.value, self.draft.formatter, *self._circumstances())
        if state != self._in_cards:
            super().refresh()
            self._adapt()
            self.add_button.setEnabled(len(self.cards) < self.most)
            self._in_cards = None if self._typed or self._handing_in else state

    def show_problem(self, part: str, reason: str) -> bool:
        place, _, name = part.partition(".")
        for index, card in enumerate(self.cards):
            card.show_problem(*((name, reason) if str(index) == place else ("", "")))
        return place.isdigit()

    def _circumstances(self) -> tuple[object, ...]:
        """All that `_adapt` depends on, besides the list itself and the formatter."""
        raise NotImplementedError

    def _adapt(self) -> None:
        raise NotImplementedError

    def _as_typed(self, value: Any) -> list[Typed]:
        formatter = self.draft.formatter

        def text(name: str, entry: Any) -> Any:
            if name not in self._numbers:
                return entry
            return "" if entry is None else self._numbers[name].as_typed(entry, formatter)

        return [{name: text(name, entry) for name, entry in item} for item in value]

    def _show(self, typed: list[Typed]) -> None:
        # Cards come and go where the lists differ, so that each stays with its item.
        while len(self.cards) > len(typed):
            self._drop(self.cards[self._first_difference(typed)])
        has_grown = len(self.cards) < len(typed)
        while len(self.cards) < len(typed):
            index, card = self._first_difference(typed), self._new_card()
            card.show_typed(typed[index])
            self.cards.insert(index, card)
            self._layout.insertWidget(index, card)
        for card, each in zip(self.cards, typed, strict=True):
            card.show_typed(each)
        if has_grown:
            # The button holds the list's place in the window's order, and then goes last.
            follow_in_tab_order(self.add_button, self)
            follow_in_tab_order(self.cards[0].first_stop, self)

    def _first_difference(self, typed: list[Typed]) -> int:
        pairs = enumerate(zip(self.cards, typed, strict=False))
        differing = (index for index, (card, each) in pairs if card.typed != each)
        return next(differing, min(len(self.cards), len(typed)))

    def _new_card(self) -> _Card:
        card = self.card_kind(self._line_editor)
        card.chosen.connect(partial(self._on_choice, card))
        card.removed.connect(partial(self._remove, card))
        return card

    def _drop(self, card: _Card) -> None:
        self.cards.remove(card)
        self._layout.removeWidget(card)
        for editor in card.editors.values():
            editor.blockSignals(True)  # Losing the focus would hand in a half-changed list.
        card.hide()
        card.deleteLater()

    def _contents(self) -> list[Typed]:
        return [card.typed for card in self.cards]

    def _read(self, typed: list[Typed]) -> tuple[Inputs, ...]:
        items = []
        for index, each in enumerate(typed):
            try:
                numbers = {name: self._number(name, each[name]) for name in self._numbers}
                items.append(self.card_kind.item.read(each | numbers))
            except InputError as error:
                raise InputError(f"{index}.{error.field}", error.reason) from None
        return tuple(items)

    def _number(self, name: str, text: str) -> float | None:
        try:
            mark = self.draft.formatter.decimal_mark
            return self._numbers[name].read_typed(text, mark) if text.strip() else None
        except UserError as error:
            raise InputError(name, str(error)) from None

    def _on_typing(self) -> None:
        super()._on_typing()
        self._in_cards = None

    def _on_choice(self, card: _Card, name: str, value: object) -> None:
        self.draft.settle.emit()
        card.show_typed(card.typed | {name: value})
        self._replace(self._contents())

    def _append(self, item: Inputs) -> _Card:
        self.draft.settle.emit()
        self._replace([*self._contents(), *self._as_typed([item])])
        return self.cards[-1]

    def _remove(self, card: _Card) -> None:
        self.draft.settle.emit()
        self._drop(card)
        self._replace(self._contents())

    def _replace(self, typed: list[Typed]) -> None:
        """As one step to undo. What is wrong in the other cards stays as it was typed."""
        self._show(typed)
        self._on_typing()
        self._finish()


def items_in(value: Any) -> list[Mapping[str, Any]]:
    """Of a list in a draft, whether or not it could be read."""
    return value.typed if isinstance(value, Unreadable) else [vars(item) for item in value]
