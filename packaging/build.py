"""Build Pension Desk for the system that this runs on, into `dist`.

It needs Python 3.11 or 3.12, and installs the pinned packages into `build/environment`.
"""

import os
import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path

import build_macos
import build_windows
import start
from build_steps import BUILD, DIST, PINS, VERSION, freezing, megabytes, run

ENVIRONMENT = BUILD / "environment"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
FOLDER = DIST / "pension-desk"


def freeze() -> None:
    if not PYTHON.exists():
        run(sys.executable, "-m", "venv", ENVIRONMENT)
    pip = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check")
    if platform.system() == "Darwin":
        wheels = build_macos.download_wheels(BUILD / "wheels")
        run(PYTHON, *pip, "--no-deps", "--force-reinstall", *wheels)
    run(PYTHON, *pip, "--constraint", PINS, "--editable", ".[build]")
    run(PYTHON, *freezing(BUILD / "work", DIST))


def libraries() -> list[Path]:
    return [path for path in FOLDER.rglob("*") if ".so" in path.suffixes and not path.is_symlink()]


def drop_orphaned_libraries() -> None:
    """The system's libraries that only the parts of Qt that were left out had needed."""

    def needs(binary: Path) -> set[str]:
        headers = subprocess.run(["readelf", "--dynamic", binary], capture_output=True, text=True)
        return set(re.findall(r"Shared library: \[(.+)\]", headers.stdout))

    binaries = {path: needs(path) for path in libraries()}
    copied = {path for path in binaries if path.parent.name == "_internal" and path.match("lib*")}
    copied -= {path for path in copied if path.match("libpython*")}  # It is loaded by name.
    while orphans := {
        path for path in copied if not any(path.name in n for n in binaries.values())
    }:
        for orphan in orphans:
            orphan.unlink()
            del binaries[orphan]
        copied -= orphans


def pack_for_linux() -> Path:
    drop_orphaned_libraries()
    # `strip` corrupts the libraries that wheels carry under a hashed name, so those stay whole.
    for library in libraries():
        if not library.parent.name.endswith(".libs"):
            run("strip", "--strip-unneeded", library)
    name = DIST / f"pension-desk-{VERSION}-linux-{platform.machine()}"
    return Path(shutil.make_archive(str(name), "gztar", DIST, FOLDER.name))


def main() -> None:
    if not start.OLDEST_PYTHON <= sys.version_info[:2] <= start.NEWEST_PINNED_PYTHON:
        sys.exit("The pinned packages need Python 3.11 or 3.12.")
    system = platform.system()
    if system == "Linux":  # The bundle takes its copies of these from this computer.
        start.install_system_libraries(start.LIBRARIES | start.SCREEN_LIBRARIES)
        if not shutil.which("strip"):
            sys.exit("The build needs `strip`, from the package binutils.")
    if system == "Darwin" and platform.machine() != "arm64":
        sys.exit("The build needs Apple silicon, and a Python that does not run under Rosetta.")
    freeze()
    if system == "Windows":
        product = build_windows.make_installer(FOLDER, BUILD / "work" / "app" / "icon.ico")
    elif system == "Darwin":
        product = build_macos.make_disk_image(DIST / "Pension Desk.app", os.environ)
    else:
        product = pack_for_linux()
    print(f"{product}: {megabytes(product)} MB, and {megabytes(FOLDER)} MB installed")


if __name__ == "__main__":
    main()
