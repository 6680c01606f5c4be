"""The Windows installer."""

import os
import shutil
import sys
from pathlib import Path

from build_steps import DIST, PACKAGING, VERSION, megabytes, run


def make_installer(folder: Path, icon: Path, target: str = "x86-unicode") -> Path:
    """NSIS for Windows comes with the 32-bit `target` only. It installs a 64-bit app as well."""
    usual_place = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    makensis = shutil.which("makensis") or shutil.which("makensis", path=usual_place)
    if not makensis:
        sys.exit("The installer needs NSIS 3, whose makensis was not found.")
    installer = DIST / f"pension-desk-{VERSION}-windows-setup.exe"
    values = {
        "TARGET": target,
        "VERSION": VERSION,
        "FILES": folder / "*",
        "KILOBYTES": 1000 * megabytes(folder),
        "ICON": icon,
        "OUTPUT": installer,
    }
    defines = (f"-D{name}={value}" for name, value in values.items())
    run(makensis, "-V2", *defines, PACKAGING / "installer.nsi")
    return installer
