"""Starting the window."""

import os
import sys
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

import resources
from core.book.location import default_folder
from gui.practice import tasks
from gui.shell import start_up_failure
from gui.shell.main_window import MainWindow
from gui.shell.one_window import OneWindow
from gui.toolkit import widgets
from gui.toolkit.language import speak
from gui.toolkit.log import explain
from gui.toolkit.settings import Settings


def run_window(client_path: Path | None) -> int:
    qInstallMessageHandler(_report_if_fatal)
    application = QApplication(sys.argv[:1])
    qInstallMessageHandler(None)
    application.setApplicationName("Pension Desk")
    application.setWindowIcon(QIcon(str(resources.FOLDER / "icon.svg")))
    one_window = OneWindow(default_folder())
    if one_window.hand_over(client_path):
        return 0
    application.aboutToQuit.connect(one_window.release)
    Windows(Settings(), one_window, application).open(client_path)
    return application.exec()


class Windows(QObject):
    """A window keeps the language that it was built in, so another language takes a new one."""

    def __init__(self, settings: Settings, one_window: OneWindow, parent: QObject) -> None:
        super().__init__(parent)
        self._settings, self._one_window = settings, one_window
        settings.language_changed.connect(self._reopen, Qt.ConnectionType.QueuedConnection)

    def open(self, client_path: Path | None) -> None:
        speak(self._settings.language)
        self.window = window = MainWindow(self._settings)
        self._one_window.answer_for(window)
        _show_failures_in(window)
        window.show()
        tasks.welcome(window.desk)
        # The window comes first: the book may ask for its passphrase.
        QTimer.singleShot(0, window.desk.keeper.open)
        if client_path:
            QTimer.singleShot(0, lambda: window.files.open(client_path))

    def _reopen(self) -> None:
        """If the window may not close now, the language waits for the next start."""
        old = self.window
        old.desk.current.flush()
        client, client_id = old.draft.inputs, old.desk.current.id
        QApplication.setQuitOnLastWindowClosed(False)
        if old.close():
            self.open(old.files.path if client_id is None else None)
            if client_id is not None:
                self.window.desk.current.load(client, client_id)
            old.deleteLater()
        QApplication.setQuitOnLastWindowClosed(True)


def _report_if_fatal(kind: QtMsgType, _: object, message: str) -> None:
    """Qt would abort without a word on the screen, as when it finds no display."""
    if kind == QtMsgType.QtFatalMsg:
        start_up_failure.report(OSError(message.partition(". ")[0]))
        os._exit(1)
    if sys.stderr:
        print(message, file=sys.stderr)


def _show_failures_in(window: MainWindow) -> None:
    showing = False

    def show(_: type[BaseException], error: BaseException, __: TracebackType | None) -> None:
        nonlocal showing
        message = explain(error)
        # A failure in a repaint would otherwise recur under its own dialog.
        if not showing:
            showing = True
            widgets.complain(window, message)
            showing = False

    sys.excepthook = show
