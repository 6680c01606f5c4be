"""Starting the window."""

import sys
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

import resources
from gui import widgets
from gui.log import explain
from gui.main_window import MainWindow
from gui.settings import Settings


def run_window(client_path: Path | None) -> int:
    application = QApplication(sys.argv[:1])
    application.setApplicationName("Pension Desk")
    application.setWindowIcon(QIcon(str(resources.FOLDER / "icon.svg")))
    window = MainWindow(Settings())
    _show_failures_in(window)
    window.show()
    # The window comes first: the book may ask for its passphrase.
    QTimer.singleShot(0, window.desk.keeper.open)
    if client_path:
        QTimer.singleShot(0, lambda: window.files.open(client_path))
    return application.exec()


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
