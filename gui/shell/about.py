"""The About box."""

from PySide6.QtWidgets import QDialog, QPlainTextEdit, QVBoxLayout, QWidget

from core import __version__
from core.cli.licences import notices
from core.text.translation import tr
from gui.toolkit.widgets import label, push_button, row_of


class AboutDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("About Pension Desk"))
        self.title = label(f"Pension Desk {__version__}", "headline")
        self.licences = QPlainTextEdit(notices(), readOnly=True)
        self.licences.setAccessibleName(tr("Third-party licences"))
        layout = QVBoxLayout(self)
        layout.addWidget(self.title)
        layout.addWidget(label(tr("It works offline: no client data leaves this computer.")))
        on_translations = tr(
            "The translations were made by a language model, and no native speaker has read them "
            "yet. To correct one, or to add a language, see docs/languages.md in the source."
        )
        layout.addWidget(label(on_translations, wrap=True))
        layout.addWidget(self.licences)
        layout.addWidget(row_of(None, push_button(tr("Close"), self.accept)))
        self.resize(760, 520)
