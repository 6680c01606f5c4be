"""The self-check of the window, offscreen and with a book and settings of its own."""

import importlib
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from core.cli.self_check import require
from gui.results.live import LiveResult
from gui.shell.main_window import MainWindow
from gui.toolkit.settings import Settings

_PATIENCE_SECONDS = 300
_OPENED_ON_DEMAND = ("assumptions_dialog", "import_dialog", "risk_dialog")


def check_window(folder: Path) -> Iterator[str]:
    application = QApplication.instance() or QApplication(
        ["pension-desk", "-platform", "offscreen"]
    )
    qInstallMessageHandler(_print_unless_routine)
    window = MainWindow(Settings(folder), folder / "window book")

    def settle() -> None:
        deadline = time.monotonic() + _PATIENCE_SECONDS
        application.processEvents()
        while window.runner.jobs:
            require(time.monotonic() < deadline, "A calculation did not finish.")
            time.sleep(0.01)
            application.processEvents()
        for result in window.findChildren(LiveResult):
            require(result.is_current or not result.isVisible(), result.error.text())
        require(not window.grab().isNull(), "The window cannot be painted.")

    try:
        window.show()
        application.processEvents()
        yield "the window"
        window.desk.keeper.open()
        require(window.desk.keeper.book is not None, window.desk.keeper.problem)
        settle()
        yield "the first plan"
        for name in window.page_names:
            window.go_to(name)
            settle()
        for name in _OPENED_ON_DEMAND:
            importlib.import_module(f"gui.practice.{name}")
        yield "every page"
    finally:
        window.close()


def _print_unless_routine(_kind: object, _context: object, message: str) -> None:
    if not message.startswith("This plugin does not support") and sys.stderr:
        print(message, file=sys.stderr)
