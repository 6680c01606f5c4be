"""What the window remembers between starts."""

from pathlib import Path

import platformdirs
from PySide6.QtCore import QByteArray, QSettings

_MOST_RECENT_FILES = 8


class Settings:
    def __init__(self, folder: Path | None = None) -> None:
        folder = folder or platformdirs.user_config_path("pension-desk", False)
        self._store = QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat)

    def text(self, key: str, default: str = "") -> str:
        value = self._store.value(key, default)
        return value if isinstance(value, str) else default

    def set_text(self, key: str, value: str) -> None:
        self._store.setValue(key, value)

    @property
    def geometry(self) -> QByteArray:
        return QByteArray.fromBase64(self.text("geometry").encode())

    @geometry.setter
    def geometry(self, value: QByteArray) -> None:
        self.set_text("geometry", value.toBase64().toStdString())

    @property
    def recent_files(self) -> list[Path]:
        return [Path(line) for line in self.text("recent_files").split("\n") if line]

    @recent_files.setter
    def recent_files(self, paths: list[Path]) -> None:
        distinct = list(dict.fromkeys(paths))[:_MOST_RECENT_FILES]
        self.set_text("recent_files", "\n".join(map(str, distinct)))

    @property
    def folder(self) -> Path:
        """Where the user last opened or saved something."""
        return Path(self.text("folder") or platformdirs.user_documents_dir())

    @folder.setter
    def folder(self, path: Path) -> None:
        self.set_text("folder", str(path))
