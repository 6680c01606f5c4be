import os
from pathlib import Path

import pytest

import core  # noqa: F401  It must come before NumPy, as it does in the app.

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(autouse=True)
def private_folders(tmp_path, monkeypatch):
    """No test touches the user's own settings, data or log."""
    for kind in ("config", "data", "log"):
        folder = tmp_path / f"user-{kind}"
        monkeypatch.setattr(f"platformdirs.user_{kind}_path", lambda *_, folder=folder: folder)


@pytest.fixture
def shared_data():
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("The mortality data is not beside the project.")
    return folder
