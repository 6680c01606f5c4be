"""The client book's dialogs: its passphrase, and the choice of a backup."""

from PySide6.QtCore import QDateTime, QLocale
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from core.book.backups import Backup, Reason
from gui.toolkit import widgets

_SHORTEST_PASSPHRASE = 8
_REASONS = {
    Reason.AUTOMATIC: "Automatic",
    Reason.REQUESTED: "At your request",
    Reason.UPGRADE: "Before an update of the app",
    Reason.RESTORE: "Before a restore",
    Reason.DAMAGED: "A book that could not be read",
}


class _BookDialog(QDialog):
    """An explanation above, then the content, then a button that names its action."""

    def __init__(self, parent: QWidget, title: str, explanation: str, action: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(460)
        self.content = QFormLayout()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.confirm = self.buttons.addButton(action, QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.setSpacing(12)
        layout.addWidget(widgets.label(explanation, wrap=True))
        layout.addLayout(self.content)
        layout.addWidget(self.buttons)
        self.confirm.setDefault(True)

    def _add_secret(self, label: str) -> QLineEdit:
        field = QLineEdit()
        field.setEchoMode(QLineEdit.EchoMode.Password)
        self.content.addRow(label, field)
        return field


class UnlockDialog(_BookDialog):
    def __init__(self, parent: QWidget, explanation: str) -> None:
        super().__init__(parent, "Unlock the client book", explanation, "Unlock")
        self.passphrase = self._add_secret("&Passphrase")
        self.passphrase.setFocus()


class PassphraseDialog(_BookDialog):
    """Sets, changes or removes the passphrase. `chosen` is None to remove it."""

    def __init__(self, parent: QWidget, is_encrypted: bool) -> None:
        super().__init__(
            parent,
            "Passphrase",
            "A passphrase encrypts the client book and its backups, and is asked for at every "
            "start. Any backup that cannot be read is deleted, since it cannot be given the new "
            "passphrase.",
            "Change passphrase" if is_encrypted else "Set passphrase",
        )
        self.chosen: str | None = None
        warning = "A lost passphrase cannot be recovered, and the clients are lost with it."
        self.content.addRow(widgets.label(warning, "warning", wrap=True))
        self.first = self._add_secret("&New passphrase")
        self.second = self._add_secret("Once &more")
        self.problem = widgets.label("", "problem")
        self.content.addRow("", self.problem)
        self.remove = self.buttons.addButton(
            "Remove passphrase", QDialogButtonBox.ButtonRole.DestructiveRole
        )
        self.remove.setVisible(is_encrypted)
        self.remove.clicked.connect(lambda: self.done(QDialog.DialogCode.Accepted))
        self.first.setFocus()

    def accept(self) -> None:
        if len(self.first.text().strip()) < _SHORTEST_PASSPHRASE:
            self.problem.setText(f"Use at least {_SHORTEST_PASSPHRASE} characters.")
        elif self.first.text() != self.second.text():
            self.problem.setText("The two passphrases differ.")
        else:
            self.chosen = self.first.text()
            super().accept()


class RestoreDialog(_BookDialog):
    def __init__(self, parent: QWidget, backups: list[Backup]) -> None:
        super().__init__(
            parent,
            "Restore a backup",
            "The whole client book goes back to that moment, and clients erased since then "
            "return. The present book is kept as a backup.",
            "Restore",
        )
        self._backups = backups
        self.list = QTreeWidget()
        self.list.setAccessibleName("Backups")
        self.list.setRootIsDecorated(False)
        self.list.setHeaderLabels(["Made", "Why"])
        self.list.addTopLevelItems(
            [QTreeWidgetItem([made_at(backup), _REASONS[backup.reason]]) for backup in backups]
        )
        self.list.setColumnWidth(0, self.list.sizeHintForColumn(0) + 24)
        self.list.setCurrentIndex(self.list.model().index(0, 0))
        self.content.addRow(self.list)

    @property
    def chosen(self) -> Backup:
        return self._backups[self.list.currentIndex().row()]


def made_at(backup: Backup) -> str:
    moment = QDateTime.fromSecsSinceEpoch(int(backup.made.timestamp()))
    return QLocale().toString(moment, QLocale.FormatType.ShortFormat)
