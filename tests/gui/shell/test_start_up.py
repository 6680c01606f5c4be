import os
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtWidgets import QMenu

from core import __version__
from gui.shell import application
from gui.toolkit import log
from main import main


def test_a_failure_at_start_up_ends_in_a_dialog_and_the_log(adviser, monkeypatch):
    def fail(_):
        raise ImportError("libQt6Gui is missing")

    monkeypatch.setattr(application, "run_window", fail)
    assert main([]) == 1
    assert "could not start (libQt6Gui is missing)" in adviser.messages[0]
    assert "libQt6Gui is missing" in log.log_path().read_text()


@pytest.mark.skipif(sys.platform != "linux", reason="It stands in for a Linux dialog program.")
def test_when_qt_itself_cannot_start_the_system_shows_the_dialog(tmp_path):
    dialog = tmp_path / "zenity"
    dialog.write_text(f'#!/bin/sh\necho "$@" > {tmp_path}/shown')
    dialog.chmod(0o755)
    settings = {"PATH": str(tmp_path), "XDG_STATE_HOME": str(tmp_path), "QT_QPA_PLATFORM": "none"}
    program = [sys.executable, Path(__file__).parents[3] / "main.py"]
    assert subprocess.run(program, env=os.environ | settings, capture_output=True).returncode == 1
    assert "could not start" in (tmp_path / "shown").read_text()
    assert "platform plugin" in next(tmp_path.rglob("failures.log")).read_text()


def test_the_about_box_gives_the_version_and_the_licences(adviser):
    shown = []
    adviser.in_dialog = lambda box: shown.append(box.title.text() + box.licences.toPlainText())
    actions = (action for menu in adviser.window.findChildren(QMenu) for action in menu.actions())
    next(action for action in actions if "About" in action.text()).trigger()
    for words in (__version__, "GNU LESSER GENERAL PUBLIC LICENSE", "llvmlite", "sqlcipher3"):
        assert words in shown[0]
