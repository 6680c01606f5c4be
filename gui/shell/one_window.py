"""One window for each user: a second start leaves a note for the first, which comes forward."""

import ctypes
import os
import sys
import time
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, Qt, QTimer
from PySide6.QtWidgets import QApplication

from core.errors import FileError
from core.files.atomic import write_atomically
from gui.shell.main_window import MainWindow

_LOOK_EVERY_MS = 250
_PATIENCE_SECONDS = 5.0
_ANY_PROCESS = -1


class OneWindow:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        with suppress(OSError):
            folder.mkdir(0o700, parents=True, exist_ok=True)
        self._lock = QLockFile(str(folder / "window.lock"))
        self._lock.setStaleLockTime(0)  # It is stale only when its process has gone.
        self._waiting_file: Path | None = None

    def hand_over(self, client_path: Path | None, patience: float = _PATIENCE_SECONDS) -> bool:
        """Whether a running copy has taken the request. If not, this one must open a window."""
        if self._lock.tryLock(0) or self._lock.error() != QLockFile.LockError.LockFailedError:
            return False
        if sys.platform == "win32":  # Only the program that was just started may give the focus.
            ctypes.windll.user32.AllowSetForegroundWindow(_ANY_PROCESS)
        note, deadline = self._folder / f"start-{os.getpid()}.note", time.monotonic() + patience
        with suppress(FileError, OSError):
            write_atomically(note, os.fsencode(client_path.absolute()) if client_path else b"")
            while note.exists() and time.monotonic() < deadline and not self._lock.tryLock(0):
                time.sleep(0.05)
            if not note.exists():
                return True
            note.unlink()
        return False

    def answer_for(self, window: MainWindow) -> None:
        timer = QTimer(window, interval=_LOOK_EVERY_MS)
        timer.timeout.connect(lambda: self._answer(window))
        timer.start()

    def release(self) -> None:
        self._lock.unlock()

    def _answer(self, window: MainWindow) -> None:
        if not (window.isVisible() and (self._lock.isLocked() or self._lock.tryLock(0))):
            return
        for note in self._folder.glob("start-*.note"):
            with suppress(OSError):
                path = os.fsdecode(note.read_bytes())
                note.unlink()
                self._waiting_file = Path(path) if path else self._waiting_file
                _bring_forward(window)
        if (file := self._waiting_file) and not QApplication.activeModalWidget():
            self._waiting_file = None
            QTimer.singleShot(0, lambda: window.files.open(file))


def _bring_forward(window: MainWindow) -> None:
    window.setWindowState(window.windowState() & ~Qt.WindowState.WindowMinimized)
    for each in filter(None, (window, QApplication.activeModalWidget())):
        each.raise_()
        each.activateWindow()
    QApplication.alert(window)  # Wayland may refuse the focus, and allows only this.
