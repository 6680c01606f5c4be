"""Redraw the pictures of the user guide and the README.

On Linux without a screen, run it under `xvfb-run -s "-screen 0 1600x900x24"`.
"""

import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QLocale
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from core.household.new_clients import new_client
from core.text.formatting import locale_for
from core.text.translation import languages, tr_shipped
from gui.pages.tabbed import TabbedPage
from gui.shell.guide import pictures_in
from gui.shell.main_window import MainWindow
from gui.toolkit import theme
from gui.toolkit.language import speak
from gui.toolkit.settings import Settings

RETIRING = new_client(
    "uk",
    name="Example client",
    age=65,
    sex="male",
    salary=44_000,
    accounts=[
        {"kind": "sipp", "balance": 280_000},
        {"kind": "isa", "balance": 45_000},
        {"kind": "cash", "balance": 15_000},
    ],
)
EMPLOYEE = new_client(
    "italy",
    sex="female",
    name="Example client",
    age=52,
    accounts=[{"kind": "fondo_pensione", "balance": 30_000}],
    salary=42_000,
    notional_capital=190_000,
)
WIDOW = new_client(
    "uk",
    sex="female",
    target="amount",
    name="Example client",
    age=74,
    health="poor",
    accounts=[{"kind": "drawdown_pension", "balance": 180_000}, {"kind": "isa", "balance": 40_000}],
    marital_status="widowed",
    state_pension=14_000,
    legacy=80_000,
    target_amount=22_000,
)
# Each picture's client and page. On Compare, the picture is named after its tab.
PICTURES = {
    "plan": (RETIRING, "Plan"),
    "gap": (EMPLOYEE, "Gap"),
    "stress-tests": (WIDOW, "Compare"),
}


def main() -> None:
    application = QApplication([])
    for code in languages():
        speak(code)
        QLocale.setDefault(QLocale(locale_for(code)))
        pictures_in(code).mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory() as folder:
            _draw(application, MainWindow(Settings(Path(folder)), Path(folder)), pictures_in(code))


def _draw(application: QApplication, window: MainWindow, folder: Path) -> None:
    theme.apply("light")
    window.resize(1366, 700)
    window.show()
    for name, (client, page_name) in PICTURES.items():
        window.files.load(client.changed(name=tr_shipped(client.name)))
        if isinstance(page := window.go_to(page_name), TabbedPage) and page_name == "Compare":
            page.go_to(name)
        _wait_until_drawn(application, window)
        picture = window.grab().toImage().convertToFormat(QImage.Format.Format_RGB888)
        picture.save(str(folder / f"{name}.png"))
    window.close()


def _wait_until_drawn(application: QApplication, window: MainWindow) -> None:
    quiet_turns = 0
    while quiet_turns < 10:
        application.processEvents()
        time.sleep(0.02)
        quiet_turns = 0 if window.runner.jobs else quiet_turns + 1


if __name__ == "__main__":
    main()
