"""What the window remembers between starts."""

from pathlib import Path
from typing import Any

import platformdirs
from PySide6.QtCore import QByteArray, QObject, QSettings, Signal

from core.assumptions.countries.catalogue import country_in
from core.text.translation import languages
from gui.toolkit.language import system_language

_MOST_RECENT_FILES = 8


class RecentPlaces(QObject):
    """Files and folders are named after clients, so these are kept in the book, not in settings."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.files: list[Path] = []
        self._folder = ""

    @property
    def folder(self) -> Path:
        """Where the user last opened or saved something."""
        return Path(self._folder or platformdirs.user_documents_dir())

    @property
    def stored(self) -> dict[str, Any]:
        return {"files": list(map(str, self.files)), "folder": self._folder}

    def add_older(self, stored: dict[str, Any]) -> None:
        self._keep([*self.files, *map(Path, stored["files"])], self._folder or stored["folder"])

    def note_file(self, path: Path) -> None:
        self._keep([path.absolute(), *self.files], self._folder)

    def note_folder(self, path: Path) -> None:
        self._keep(self.files, str(path))

    def forget(self) -> None:
        self._keep([], "")

    def _keep(self, files: list[Path], folder: str) -> None:
        self.files, self._folder = list(dict.fromkeys(files))[:_MOST_RECENT_FILES], folder
        self.changed.emit()


class Settings(QObject):
    language_changed = Signal()

    def __init__(self, folder: Path | None = None) -> None:
        super().__init__()
        folder = folder or platformdirs.user_config_path("pension-desk", False)
        self._store = QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat)
        self.recent = RecentPlaces()
        # The first release kept them here.
        files = self.text("recent_files").splitlines()
        self.recent.add_older({"files": files, "folder": self.text("folder")})

    def text(self, key: str, default: str = "") -> str:
        value = self._store.value(key, default)
        return value if isinstance(value, str) else default

    def set_text(self, key: str, value: str) -> None:
        self._store.setValue(key, value)

    @property
    def knows_country(self) -> bool:
        return bool(self.text("country"))

    @property
    def country(self) -> str | None:
        """Of new clients."""
        return country_in(self.text("country"))

    @country.setter
    def country(self, name: str | None) -> None:
        self.set_text("country", name or "other")

    @property
    def language(self) -> str:
        """Of the window."""
        chosen = self.text("language")
        return chosen if chosen in languages() else system_language()

    @language.setter
    def language(self, code: str) -> None:
        if code != self.language:
            self.set_text("language", code)
            self.language_changed.emit()

    @property
    def geometry(self) -> QByteArray:
        return QByteArray.fromBase64(self.text("geometry").encode())

    @geometry.setter
    def geometry(self, value: QByteArray) -> None:
        self.set_text("geometry", value.toBase64().toStdString())

    def drop_places_of_first_release(self) -> None:
        for key in ("recent_files", "folder"):
            self._store.remove(key)
        self._store.sync()
