"""The client book's dialogs: its passphrase, the second folder and the choice of a backup."""

from pathlib import Path
from typing import Self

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

from core.book.backups import KEPT_FOR_GOOD, Backup, Reason
from core.text.translation import marked, tr
from gui.desk.times import date_and_time
from gui.toolkit import widgets

_SHORTEST_PASSPHRASE = 8
_REASONS = {
    Reason.AUTOMATIC: marked("Automatic"),
    Reason.REQUESTED: marked("At your request"),
    Reason.UPGRADE: marked("Before an update of the app"),
    Reason.RESTORE: marked("Before a restore"),
    Reason.MOVE: marked("Before another book took its place"),
    Reason.DAMAGED: marked("A book that could not be read"),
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
        super().__init__(parent, tr("Unlock the client book"), explanation, tr("Unlock"))
        self.passphrase = self._add_secret(tr("&Passphrase"))
        self.passphrase.setFocus()


class PassphraseDialog(_BookDialog):
    """A passphrase, typed twice. `chosen` is None to remove it."""

    @classmethod
    def for_book(cls, parent: QWidget, is_encrypted: bool) -> Self:
        explanation = tr(
            "A passphrase encrypts the client book and its backups, and is asked for at every "
            "start."
        )
        action = tr("Change passphrase") if is_encrypted else tr("Set passphrase")
        dialog = cls(parent, tr("Passphrase"), explanation, action)
        warning = tr("A lost passphrase cannot be recovered, and the clients are lost with it.")
        dialog.content.insertRow(0, widgets.label(warning, "warning", wrap=True))
        dialog.remove.setVisible(is_encrypted)
        return dialog

    @classmethod
    def for_a_move(cls, parent: QWidget) -> Self:
        explanation = tr(
            "The clients, their reports, the house assumptions and the firm's details go into one "
            "encrypted file. Choose its passphrase: the other computer will ask for it."
        )
        return cls(parent, tr("Write the book to a file"), explanation, tr("Choose where…"))

    def __init__(self, parent: QWidget, title: str, explanation: str, action: str) -> None:
        super().__init__(parent, title, explanation, action)
        self.chosen: str | None = None
        self.first = self._add_secret(tr("&New passphrase"))
        self.second = self._add_secret(tr("Once &more"))
        self.problem = widgets.label("", "problem", wrap=True)
        self.content.addRow("", self.problem)
        self.remove = self.buttons.addButton(
            tr("Remove passphrase"), QDialogButtonBox.ButtonRole.DestructiveRole
        )
        self.remove.hide()
        self.remove.clicked.connect(lambda: self.done(QDialog.DialogCode.Accepted))
        self.first.setFocus()

    def accept(self) -> None:
        if len(self.first.text().strip()) < _SHORTEST_PASSPHRASE:
            self.problem.setText(
                tr("Use at least {fewest} characters.", fewest=_SHORTEST_PASSPHRASE)
            )
        elif self.first.text() != self.second.text():
            self.problem.setText(tr("The two passphrases differ."))
        else:
            self.chosen = self.first.text()
            super().accept()


class SecondFolderDialog(_BookDialog):
    def __init__(self, parent: QWidget, folder: Path | None, is_encrypted: bool) -> None:
        explanation = tr(
            "Backups on this computer's disk are lost with it. Each can also be copied to a folder "
            "on another disk, such as a USB drive. It need not always be plugged in."
        )
        action = tr("Choose another…") if folder else tr("Choose a folder…")
        super().__init__(parent, tr("Second backup folder"), explanation, action)
        self.stops = False
        if folder:
            present = tr("Backups are copied to {folder}.", folder=folder)
            self.content.addRow(widgets.label(present, wrap=True))
        if not is_encrypted:
            warning = tr("The book has no passphrase, so whoever finds that disk can read it.")
            self.content.addRow(widgets.label(warning, "warning", wrap=True))
        self.stop = self.buttons.addButton(
            tr("Stop copying"), QDialogButtonBox.ButtonRole.DestructiveRole
        )
        self.stop.setVisible(folder is not None)
        self.stop.clicked.connect(self._stop)

    def _stop(self) -> None:
        self.stops = True
        self.accept()


class RestoreDialog(_BookDialog):
    def __init__(self, parent: QWidget, backups: list[Backup], second: Path | None) -> None:
        super().__init__(
            parent,
            tr("Restore a backup"),
            tr(
                "The whole client book goes back to that moment, and clients erased since then "
                "return. The present book is kept as a backup."
            ),
            tr("Restore"),
        )
        self._backups = backups
        self.list = QTreeWidget()
        self.list.setAccessibleName(tr("Backups"))
        self.list.setRootIsDecorated(False)
        # Translators: when a backup was made, why, and where it is.
        self.list.setHeaderLabels([tr("Made"), tr("Why"), tr("Where")])
        for backup in backups:
            where = tr("Second folder") if backup.path.parent == second else tr("This computer")
            QTreeWidgetItem(
                self.list, [date_and_time(backup.made), tr(_REASONS[backup.reason]), where]
            )
        for column in (0, 1):
            self.list.setColumnWidth(column, self.list.sizeHintForColumn(column) + 24)
        self.list.setColumnHidden(2, second is None)
        columns = sum(map(self.list.columnWidth, (0, 1))) + self.list.sizeHintForColumn(2)
        self.setMinimumWidth(max(560, columns + 60))
        of_this_book = (row for row, each in enumerate(backups) if each.reason not in KEPT_FOR_GOOD)
        self.list.setCurrentIndex(self.list.model().index(next(of_this_book, 0), 0))
        self.content.addRow(self.list)

    @property
    def chosen(self) -> Backup:
        return self._backups[self.list.currentIndex().row()]


def accepted(dialog: QDialog) -> bool:
    answer = dialog.exec()
    dialog.deleteLater()
    return answer == QDialog.DialogCode.Accepted
