"""Asking for a file, starting where the user last was."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from core.files.names import file_stem
from gui.toolkit import widgets
from gui.toolkit.settings import Settings


class FileDialogs:
    def __init__(self, parent: QWidget, settings: Settings) -> None:
        self._parent, self._settings = parent, settings

    def to_open(self, title: str, kinds: str) -> Path | None:
        name, _ = QFileDialog.getOpenFileName(
            self._parent, title, str(self._settings.folder), kinds
        )
        return self._remember(name)

    def to_save(self, title: str, name: str, suffix: str, kind: str) -> Path | None:
        return self._to_save(title, name, {suffix: kind})

    def _to_save(self, title: str, name: str, kinds: dict[str, str]) -> Path | None:
        suffixes = {f"{kind} (*{suffix})": suffix for suffix, kind in kinds.items()}
        usual = next(iter(kinds))
        suggestion = self._settings.folder / (file_stem(name) + usual)
        chosen, kind = QFileDialog.getSaveFileName(
            self._parent, title, str(suggestion), ";;".join(suffixes)
        )
        path = self._remember(chosen)
        if path and path.suffix.casefold() not in kinds:
            # The dialog asked about overwriting the name as typed, not this one.
            path = path.with_name(path.name + suffixes.get(kind, usual))
            question = f"{path.name} already exists. Replace it?"
            if path.exists() and not widgets.confirm(self._parent, question):
                return None
        return path

    def to_save_table(self, title: str, name: str) -> Path | None:
        return self._to_save(title, name, {".xlsx": "Workbook", ".csv": "CSV"})

    def folder(self, title: str) -> Path | None:
        name = QFileDialog.getExistingDirectory(self._parent, title, str(self._settings.folder))
        return Path(name) if name else None

    def _remember(self, name: str) -> Path | None:
        if not name:
            return None
        self._settings.folder = Path(name).parent
        return Path(name)
