"""Asking for a file, starting where the user last was."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QWidget

from core.files.names import file_stem
from core.text.translation import tr
from gui.toolkit import widgets
from gui.toolkit.settings import Settings


class FileDialogs:
    def __init__(self, parent: QWidget, settings: Settings) -> None:
        self._parent, self._recent = parent, settings.recent

    def to_open(self, title: str, kinds: str) -> Path | None:
        with _leaving_no_trace():
            name, _ = QFileDialog.getOpenFileName(
                self._parent, title, str(self._recent.folder), kinds
            )
        return self._remember(name)

    def to_save(self, title: str, name: str, suffix: str, kind: str) -> Path | None:
        return self._to_save(title, name, {suffix: kind})

    def _to_save(self, title: str, name: str, kinds: dict[str, str]) -> Path | None:
        suffixes = {f"{kind} (*{suffix})": suffix for suffix, kind in kinds.items()}
        usual = next(iter(kinds))
        suggestion = self._recent.folder / (file_stem(name) + usual)
        with _leaving_no_trace():
            chosen, kind = QFileDialog.getSaveFileName(
                self._parent, title, str(suggestion), ";;".join(suffixes)
            )
        path = self._remember(chosen)
        if path and path.suffix.casefold() not in kinds:
            # The dialog asked about overwriting the name as typed, not this one.
            path = path.with_name(path.name + suffixes.get(kind, usual))
            question = tr("{file} already exists. Replace it?", file=path.name)
            if path.exists() and not widgets.confirm(self._parent, question):
                return None
        return path

    def to_save_table(self, title: str, name: str) -> Path | None:
        return self._to_save(title, name, {".xlsx": tr("Workbook"), ".csv": "CSV"})

    def folder(self, title: str) -> Path | None:
        with _leaving_no_trace():
            name = QFileDialog.getExistingDirectory(self._parent, title, str(self._recent.folder))
        return Path(name) if name else None

    def _remember(self, name: str) -> Path | None:
        if not name:
            return None
        self._recent.note_folder(Path(name).parent)
        return Path(name)


@contextmanager
def _leaving_no_trace() -> Iterator[None]:
    """Qt notes the folders visited in settings of its own, which all Qt programs share."""
    shared = QSettings(QSettings.Scope.UserScope, "QtProject")
    before = {key: shared.value(key) for key in ("FileDialog/history", "FileDialog/lastVisited")}
    yield
    for key, value in before.items():
        if value is None:
            shared.remove(key)
        else:
            shared.setValue(key, value)
