import pytest
from PySide6.QtCore import QLocale

from gui.shell.main_window import MainWindow
from gui.toolkit.settings import Settings
from tests.gui.adviser import Adviser


@pytest.fixture
def adviser(qtbot, monkeypatch):
    QLocale.setDefault(QLocale("en_GB"))
    window = MainWindow(Settings())
    person = Adviser(qtbot, window, monkeypatch)

    def leave(_):
        person.answer = None
        window.runner.shut_down()

    qtbot.addWidget(window, before_close_func=leave)
    window.resize(1366, 700)
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    window.desk.keeper.open()
    person.wait()
    return person
