"""Says, on every page, when edits are not being saved."""

from PySide6.QtWidgets import QHBoxLayout, QWidget

from core.text.translation import tr
from gui.desk.shared import Desk
from gui.toolkit.widgets import label, push_button


class SavingNotice(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.text = label(style="error", wrap=True)
        self.button = push_button("", desk.save_again)
        self.wrong_input = label(style="problem")
        """For the status bar: it comes and goes during typing, and must not move the form."""
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 8, 10, 0)
        layout.addWidget(self.text, 1)
        layout.addWidget(self.button)
        desk.saving_changed.connect(self._refresh)
        desk.draft.changed.connect(self._name_wrong_input)
        self._refresh()

    def _refresh(self) -> None:
        reason = self._desk.why_not_saving
        self.setVisible(bool(reason))
        self.text.setText(tr("Your edits are not being saved. {reason}", reason=reason))
        self.button.setText(tr("Try again") if self._desk.keeper.book else tr("Open the book"))

    def _name_wrong_input(self) -> None:
        draft = self._desk.draft
        field = next(map(draft.label_of, draft.errors), "")
        text = tr("Not everything is saved until you put this right: {field}.", field=field)
        self.wrong_input.setText(text if field else "")
