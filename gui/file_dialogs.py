"""Asking for a file, starting where the user last was."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from core.files.names import file_stem
from gui import widgets
from gui.settings import Settings
from gui.widgets import Button


class FileDialogs:
    def __init__(self, parent: QWidget, settings: Settings) -> None:
        self._parent, self._settings = parent, settings

    def to_open(self, title: str, kinds: str) -> Path | None:
        name, _ = QFileDialog.getOpenFileName(
            self._parent, title, str(self._settings.folder), kinds
        )
        return self._remember(name)

    def to_save(self, title: str, name: str, suffix: str, kind: str) -> Path | None:
        suggestion = self._settings.folder / (file_stem(name) + suffix)
        chosen, _ = QFileDialog.getSaveFileName(
            self._parent, title, str(suggestion), f"{kind} (*{suffix})"
        )
        path = self._remember(chosen)
        if path and path.suffix.casefold() != suffix:
            # The dialog asked about overwriting the name as typed, not this one.
            path = path.with_name(path.name + suffix)
            if path.exists() and not self._may_replace(path):
                return None
        return path

    def _may_replace(self, path: Path) -> bool:
        question = f"{path.name} already exists. Replace it?"
        buttons = Button.Yes | Button.No
        return widgets.ask(self._parent, question, buttons, QMessageBox.Icon.Question) == Button.Yes

    def _remember(self, name: str) -> Path | None:
        if not name:
            return None
        self._settings.folder = Path(name).parent
        return Path(name)
