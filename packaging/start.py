"""Set Pension Desk up in `.venv`, then start it. It needs nothing but Python.

Usage:
    python packaging/start.py [ARGUMENTS]    the app
    python packaging/start.py test           the tests
    python packaging/start.py install        only the set-up, with the developers' tools
"""

import ctypes
import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PINS = ROOT / "packaging" / "constraints.txt"
OLDEST_PYTHON, NEWEST_PINNED_PYTHON = (3, 11), (3, 12)

# What Qt loads on Linux, and the Debian or Ubuntu package that holds it.
LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libxkbcommon.so.0": "libxkbcommon0",
}
SCREEN_LIBRARIES = {
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-shape.so.0": "libxcb-shape0",
}


def run(*command: str | Path) -> None:
    """A set-up step. It prints to standard error, so that the app's own output stays clean."""
    if subprocess.call(command, cwd=ROOT, stdout=sys.stderr):
        sys.exit(f"Set-up stopped, because this failed: {' '.join(map(str, command))}")


def is_installed(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_system_libraries(libraries: dict[str, str]) -> None:
    missing = [package for library, package in libraries.items() if not is_installed(library)]
    if not missing:
        return
    if os.geteuid() != 0 or not shutil.which("apt-get"):
        sys.exit(
            "Qt needs some system libraries. On Debian or Ubuntu, run this line and start again:\n"
            f"sudo apt-get update && sudo apt-get install -y {' '.join(missing)}"
        )
    os.environ["DEBIAN_FRONTEND"] = "noninteractive"
    run("apt-get", "update", "-qq")
    run("apt-get", "install", "-y", "-qq", "--no-install-recommends", *missing)


def install_packages(*, with_tools: bool) -> None:
    """Only when the requirements have changed, so that later starts need no network."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + PINS.read_bytes()).hexdigest()
    stamp = ENVIRONMENT / "installed"
    installed = stamp.read_text() if stamp.exists() and PYTHON.exists() else ""
    if installed in (f"{wanted} True", f"{wanted} {with_tools}"):
        return
    print("Installing Pension Desk's packages. This takes a minute or two.", file=sys.stderr)
    if not installed:
        run(sys.executable, "-m", "venv", ENVIRONMENT)
    pins = ["--constraint", str(PINS)] if sys.version_info[:2] <= NEWEST_PINNED_PYTHON else []
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    run(*pip, *pins, "--editable", ".[dev]" if with_tools else ".")
    stamp.write_text(f"{wanted} {with_tools}")


def main(arguments: list[str]) -> int:
    if sys.version_info[:2] < OLDEST_PYTHON:
        sys.exit("Pension Desk needs Python 3.11 or later.")
    command = arguments[0] if arguments else ""
    for_developers = command in ("test", "install")
    opens_window = not command or command.lower().endswith(".json")
    if sys.platform == "linux" and (for_developers or opens_window):
        install_system_libraries(LIBRARIES | (SCREEN_LIBRARIES if opens_window else {}))
    install_packages(with_tools=for_developers)
    if command == "install":
        return 0
    if command == "test":
        options = arguments[1:] or ["--numprocesses", "auto", "--dist", "loadfile"]
        return subprocess.call([PYTHON, "-m", "pytest", *options], cwd=ROOT)
    return subprocess.call([PYTHON, ROOT / "main.py", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
