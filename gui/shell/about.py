"""The About box."""

from PySide6.QtWidgets import QDialog, QPlainTextEdit, QVBoxLayout, QWidget

from core import __version__
from core.cli.licences import notices
from gui.toolkit.widgets import label, push_button, row_of


class AboutDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("About Pension Desk")
        self.title = label(f"Pension Desk {__version__}", "headline")
        self.licences = QPlainTextEdit(notices(), readOnly=True)
        self.licences.setAccessibleName("Third-party licences")
        layout = QVBoxLayout(self)
        layout.addWidget(self.title)
        layout.addWidget(label("It works offline: no client data leaves this computer."))
        layout.addWidget(self.licences)
        layout.addWidget(row_of(None, push_button("Close", self.accept)))
        self.resize(760, 520)
