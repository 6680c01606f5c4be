"""The pieces of the assumption editor. A set is nested, so each part has a draft of its own."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from core.inputs.base import Inputs
from core.inputs.declarations import Text
from core.inputs.sources import Source
from core.text.translation import tr, tr_shipped
from gui.forms.field_kinds import field_for
from gui.forms.fields import Field, TextField
from gui.toolkit.draft import Draft
from gui.toolkit.widgets import Card, label, tool_tip


class Part(QWidget):
    """Something to edit, with a line below it for what is wrong."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.problem = label("", "problem", wrap=True)

    def settle(self) -> None:
        """Take in what is being typed."""

    def show_problem(self, text: str) -> None:
        self.problem.setText(text)
        self.problem.setVisible(bool(text))


class _ShippedTextField(TextField):
    """Shows the app's own texts translated. They stay English in the set unless they are edited."""

    def __init__(self, draft: Draft[Any], name: str) -> None:
        super().__init__(draft, name)
        self._originals: dict[str, str] = {}

    def _as_typed(self, value: Any) -> str:
        shown = tr_shipped(value or "")
        if value:
            self._originals.setdefault(shown, value)
        return shown

    def _read(self, typed: str) -> Any:
        return self._originals.get(typed) or super()._read(typed)


def _field(draft: Draft[Any], name: str) -> Field:
    if isinstance(draft.inputs.declarations()[name], Text):
        return _ShippedTextField(draft, name)
    return field_for(draft, name)


class FieldRow(Part):
    """Fields side by side, below their labels. Each name comes with its share of the width."""

    def __init__(self, inputs: Inputs | Draft[Any], **widths: int) -> None:
        super().__init__()
        self.draft = inputs if isinstance(inputs, Draft) else Draft(inputs, self)
        self._shares_draft = self.draft is inputs
        self.fields = {name: _field(self.draft, name) for name in widths}
        grid = self._grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        for column, (name, field) in enumerate(self.fields.items()):
            caption = label(tr(field.declaration.label), "muted", wrap=True)
            caption.setBuddy(field)
            for widget in (caption, field):
                widget.setToolTip(tool_tip(tr(field.declaration.help)))
            if layout := field.layout():
                layout.setContentsMargins(0, 0, 0, 0)
            caption.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom)
            grid.addWidget(caption, 0, column)
            grid.addWidget(field, 1, column, Qt.AlignmentFlag.AlignTop)
            grid.setColumnStretch(column, widths[name])
        grid.addWidget(self.problem, 2, 0, 1, -1)
        self.draft.changed.connect(self.refresh)
        self.draft.changed.connect(self.changed)
        self.refresh()

    @property
    def values(self) -> dict[str, Any]:
        """The last that were right."""
        return {name: getattr(self.draft.inputs, name) for name in self.fields}

    def append(self, widget: QWidget, width: int = 0) -> None:
        """Put something more to the right of the fields."""
        column = self._grid.columnCount()
        self._grid.addWidget(widget, 1, column)
        self._grid.setColumnStretch(column, width)

    def settle(self) -> None:
        self.draft.settle.emit()
        self.refresh()

    def refresh(self) -> None:
        for field in self.fields.values():
            field.refresh()
        errors = self.draft.errors.items()
        self.show_errors(
            {name: why for name, why in errors if name in self.fields or not self._shares_draft}
        )

    def show_errors(self, errors: dict[str, str]) -> None:
        for name, field in self.fields.items():
            field.show_problem("", errors.get(name, ""))
        self.show_problem(self.draft.describe(errors))


class SourceRow(FieldRow):
    def __init__(self, source: Source) -> None:
        super().__init__(source, citation=6, date=2, review_date=1)
        self.fields["review_date"].setMinimumWidth(104)

    def refresh(self) -> None:
        super().refresh()
        if citation := self.values["citation"]:  # It can be longer than its box.
            self.fields["citation"].setToolTip(tool_tip(tr_shipped(citation)))


def card(*rows: QWidget, note: str = "") -> Card:
    frame = Card()
    layout = QVBoxLayout(frame)
    layout.setContentsMargins(12, 8, 12, 10)
    for row in rows:
        layout.addWidget(row)
    if note:
        layout.addWidget(label(note, "muted", wrap=True))
    return frame


def column(*rows: QWidget) -> QWidget:
    widget = QWidget()
    layout = QVBoxLayout(widget)
    layout.setContentsMargins(0, 0, 0, 0)
    for row in rows:
        layout.addWidget(row)
    layout.addStretch()
    return widget
