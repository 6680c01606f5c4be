"""Redraw the pictures in docs/images. On Linux without a screen, run it under `xvfb-run`."""

import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QLocale
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from gui.main_window import MainWindow
from gui.settings import Settings

IMAGES = Path(__file__).parent.parent / "docs" / "images"
PAGES = ("Plan",)


def main() -> None:
    application = QApplication([])
    QLocale.setDefault(QLocale("en_GB"))
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        window = MainWindow(Settings(Path(folder)), Path(folder))
        window.resize(1366, 700)
        window.show()
        for page in PAGES:
            window.go_to(page)
            while window.runner.jobs:
                application.processEvents()
                time.sleep(0.02)
            QTest.qWait(100)
            window.grab().save(str(IMAGES / f"{page.lower()}.png"))
        window.close()


if __name__ == "__main__":
    main()
