from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog

from gui.toolkit import file_dialogs
from gui.toolkit.settings import Settings


def test_qts_own_history_keeps_no_clients_folder(qtbot, tmp_path, monkeypatch):
    shared = QSettings(str(tmp_path / "QtProject.conf"), QSettings.Format.IniFormat)
    shared.setValue("FileDialog/history", "Another program's")

    def visit(*_):
        for key in ("history", "lastVisited"):
            shared.setValue(f"FileDialog/{key}", "Anna Rossi")
        return str(tmp_path / "Anna Rossi")

    def shared_settings(*_):
        return shared

    shared_settings.Scope = QSettings.Scope
    monkeypatch.setattr(file_dialogs, "QSettings", shared_settings)
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", visit)
    file_dialogs.FileDialogs(None, Settings()).folder("Reports")
    assert [shared.value(key) for key in shared.allKeys()] == ["Another program's"]
