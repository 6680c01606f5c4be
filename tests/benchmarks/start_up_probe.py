"""Starts the real window, and prints the time since `sys.argv[1]` at each stage."""

import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2]))

from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QApplication

from gui.shell.main_window import MainWindow
from gui.toolkit.settings import Settings

application = QApplication([])
folder = Path(tempfile.mkdtemp())
window = MainWindow(Settings(folder), folder)
window.show()
application.processEvents()
print(f"window {time.time() - float(sys.argv[1]):.2f} s", end=", ")
window.desk.keeper.open()
pages = {
    "first plan": lambda: window.go_to("Plan"),
    "first gap": lambda: window.go_to("Gap").go_to("goal-seek"),
}
for stage, open_page in pages.items():
    loop = QEventLoop()
    open_page().result.shown.connect(loop.quit)
    loop.exec()
    window.repaint()
    print(f"{stage} {time.time() - float(sys.argv[1]):.2f} s", end=", ")
peak = Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]
print(f"peak memory {int(peak) // 1024} MB", end="")
window.close()
