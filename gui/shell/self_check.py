"""The self-check of the window, with a book and settings of its own."""

import importlib
import os
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from core.cli.self_check import require
from core.text.translation import ENGLISH, languages
from gui.results.live import LiveResult
from gui.shell.main_window import MainWindow
from gui.toolkit.language import speak
from gui.toolkit.settings import Settings

_PATIENCE_SECONDS = 300
_OPENED_ON_DEMAND = ("assumptions_dialog", "import_dialog", "risk_dialog")


def check_window(folder: Path) -> Iterator[str]:
    application = QApplication.instance() or QApplication(["pension-desk", *_display_options()])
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
        yield f"the display ({QApplication.platformName()})"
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
        for code in languages()[1:]:
            speak(code)
            require(
                QApplication.translate("QPlatformTheme", "Cancel") != "Cancel", f"Qt lacks {code}."
            )
        yield "every language"
    finally:
        speak(ENGLISH)
        window.close()


def _display_options() -> list[str]:
    """The system's own display plugin is part of what is checked, wherever there is a screen."""
    is_chosen = any(map(os.environ.get, ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY")))
    return ["-platform", "offscreen"] if sys.platform == "linux" and not is_chosen else []


def _print_unless_routine(_kind: object, _context: object, message: str) -> None:
    if not message.startswith("This plugin does not support") and sys.stderr:
        print(message, file=sys.stderr)
