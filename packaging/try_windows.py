"""Build for Windows under Wine; install, check, upgrade and uninstall. It takes some minutes."""

import shutil
import time
from collections.abc import Callable
from pathlib import Path

import wine
from build_steps import DIST, ROOT, VERSION, freezing, megabytes
from build_windows import make_installer
from try_bundle import expect, timed_check
from wine import windows_path

_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\PensionDesk"
_INSTALLED = wine.DRIVE / "Prógrammes" / "Pension Desk"
_PROGRAM, _WINDOW = _INSTALLED / "pension-desk.exe", _INSTALLED / "pension-desk-window.exe"


def build() -> Path:
    wine.install_python()
    work, dist = wine.FOLDER / "work", wine.FOLDER / "dist"
    print(wine.call(wine.PYTHON, *freezing(windows_path(work), windows_path(dist))))
    DIST.mkdir(exist_ok=True)
    # Wine without its 32-bit half runs no 32-bit installer.
    return make_installer(dist / "pension-desk", work / "app" / "icon.ico", "amd64-unicode")


def try_out(installer: Path) -> None:
    user = next(path for path in (wine.DRIVE / "users").iterdir() if path.name != "Public")
    data = user / "AppData" / "Local" / "pension-desk"
    for earlier in (data, _INSTALLED):
        shutil.rmtree(earlier, ignore_errors=True)
    for shortcut in list(user.rglob("Pension Desk.lnk")):
        shortcut.unlink()

    blocked = wine.DRIVE / "blocked"
    (blocked / "_internal" / "base_library.zip").mkdir(parents=True, exist_ok=True)
    wine.call(installer, "/S", f"/D={windows_path(blocked)}", status=2)
    expect(not any(user.rglob("Pension Desk.lnk")), "fails if it cannot write a file")

    # NSIS wants the folder unquoted, so it goes as separate words.
    wine.call(installer, "/S", *f"/D={windows_path(_INSTALLED)}".split())
    expect(_PROGRAM.exists(), f"installs {megabytes(_INSTALLED)} MB from {megabytes(installer)} MB")
    expect(any(user.rglob("Pension Desk.lnk")), "adds a Start-menu entry")
    ending = timed_check(lambda: wine.start(_PROGRAM, "check"), "first start")
    expect(ending.endswith("compiled: 0."), "the first start compiles nothing")
    wine.call(_WINDOW, "check", folder=user)
    timed_check(lambda: wine.start(_PROGRAM, "check", folder=user), "second start")
    example, report = ROOT / "resources" / "examples" / "saver.json", data / "report.pdf"
    printed = wine.call(_PROGRAM, "report", windows_path(example), "-o", windows_path(report))
    expect("report.pdf" in printed and report.read_bytes().startswith(b"%PDF"), "writes a report")

    window, book = wine.start(_WINDOW), data / "book.db"
    expect(_soon(lambda: any(data.rglob(book.name))), "the window opens, and creates the book")
    wine.call(installer, "/S", status=2)
    expect(window.poll() is None, "an upgrade waits until the app is closed")
    wine.call("taskkill", "/f", "/im", _WINDOW.name)
    window.communicate()
    _upgrade_and_uninstall(installer, user, data, next(data.rglob(book.name)))


def _upgrade_and_uninstall(installer: Path, user: Path, data: Path, book: Path) -> None:
    clients, leftover = book.read_bytes(), _INSTALLED / "_internal" / "of-an-older-version.dll"
    leftover.touch()
    wine.call("reg", "add", _KEY, "/v", "DisplayVersion", "/d", "0.0.1", "/f")
    wine.call(installer, "/S")
    expect(VERSION in wine.call("reg", "query", _KEY, "/v", "DisplayVersion"), "upgrades in place")
    expect(not leftover.exists() and not any(data.rglob("*.nbc")), "old files and kernels are gone")
    expect(VERSION in wine.call(_PROGRAM, "--version"), "the upgraded app runs")

    wine.call(_INSTALLED / "uninstall.exe", "/S")
    expect(_soon(lambda: not _INSTALLED.exists()), "uninstalls")
    wine.call("reg", "query", _KEY, status=1)
    expect(not any(user.rglob("Pension Desk.lnk")), "removes its Start-menu entry")
    expect(book.read_bytes() == clients, "leaves the client book alone")


def _soon(condition: Callable[[], bool]) -> bool:
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.5)
    time.sleep(1)  # Let whatever was being done be finished.
    return condition()


if __name__ == "__main__":
    wine.boot()
    try:
        try_out(build())
    finally:
        wine.shut_down()
