import ctypes
import plistlib
from pathlib import Path
from types import SimpleNamespace

import pytest

from core.text import formatting
from core.text.formatting import system_locale


@pytest.fixture(autouse=True)
def no_variables(monkeypatch):
    for name in ("LC_ALL", "LC_NUMERIC", "LANG", "LANGUAGE", "LC_CTYPE"):
        monkeypatch.delenv(name, raising=False)


def be_on(platform, monkeypatch):
    monkeypatch.setattr(formatting, "sys", SimpleNamespace(platform=platform))


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ({}, "en_GB"),
        ({"LANG": "da_DK.UTF-8", "LC_NUMERIC": "it_IT@euro"}, "it_IT"),
        ({"LC_ALL": "da_DK", "LC_NUMERIC": "it_IT"}, "da_DK"),
        ({"LC_ALL": "C", "LANG": "it_IT"}, "en_GB"),
        ({"LANG": "no such thing"}, "en_GB"),
    ],
)
def test_variables_count_in_their_usual_order(monkeypatch, variables, expected):
    be_on("linux", monkeypatch)
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    assert system_locale() == expected


def test_windows_is_asked(monkeypatch):
    be_on("win32", monkeypatch)
    kernel32 = SimpleNamespace(
        GetUserDefaultLocaleName=lambda name, _: setattr(name, "value", "da-DK")
    )
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel32), raising=False)
    assert system_locale() == "da_DK"


@pytest.mark.parametrize("python_sets", ["UTF-8", "C.UTF-8"])
@pytest.mark.parametrize(
    ("setting", "expected"), [("it_IT@currency=EUR", "it_IT"), ("da_JP", "da")]
)
def test_a_macs_preferences_are_read(monkeypatch, tmp_path, python_sets, setting, expected):
    be_on("darwin", monkeypatch)
    monkeypatch.setenv("LC_CTYPE", python_sets)
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    file = tmp_path / "Library" / "Preferences" / ".GlobalPreferences.plist"
    file.parent.mkdir(parents=True)
    file.write_bytes(plistlib.dumps({"AppleLocale": setting}, fmt=plistlib.FMT_BINARY))
    assert system_locale() == expected
