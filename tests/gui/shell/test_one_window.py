import os
import subprocess
import sys
from pathlib import Path

import pytest

from core.files.client_file import write_client
from gui.shell.one_window import OneWindow
from tests.core.book.samples import person


@pytest.mark.skipif(sys.platform != "linux", reason="Only there do variables move the folders.")
def test_a_second_start_brings_the_first_window_forward_with_its_file(adviser, qtbot, tmp_path):
    first = OneWindow(tmp_path / "pension-desk")
    assert not first.hand_over(None)
    first.answer_for(adviser.window)
    adviser.window.showMinimized()
    write_client(tmp_path / "Søren.json", person("Søren"))
    folders = {f"XDG_{kind}_HOME": str(tmp_path) for kind in ("DATA", "CONFIG", "STATE")}
    program = [sys.executable, Path(__file__).parents[3] / "main.py", "Søren.json"]
    second = subprocess.Popen(program, env=os.environ | folders, cwd=tmp_path)
    try:
        qtbot.waitUntil(lambda: second.poll() == 0, timeout=60_000)
    finally:
        second.kill()
        first.release()
    qtbot.waitUntil(lambda: adviser.client.name == "Søren")
    assert not adviser.window.isMinimized()
    assert list((tmp_path / "pension-desk").iterdir()) == []


def test_a_first_copy_that_does_not_answer_keeps_nobody_out(qtbot, tmp_path):
    first = OneWindow(tmp_path)
    first.hand_over(None)
    assert not OneWindow(tmp_path).hand_over(Path("Anna.json"), patience=0.1)
    assert [path.name for path in tmp_path.iterdir()] == ["window.lock"]
