"""What the builds of all systems share. It needs nothing but Python."""

import runpy
import subprocess
import sys
import time
import tomllib
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGING, BUILD, DIST = ROOT / "packaging", ROOT / "build", ROOT / "dist"
PINS = PACKAGING / "constraints.txt"
VERSION: str = runpy.run_path(str(ROOT / "core" / "__init__.py"))["__version__"]
_PAUSE_SECONDS = 10
Command = Sequence[str | Path]


def run(*command: str | Path, attempts: int = 1) -> None:
    for attempt in range(attempts):
        time.sleep(_PAUSE_SECONDS * attempt)
        if not subprocess.call(command, cwd=ROOT):
            return
    # Only its start: the rest may hold a password.
    sys.exit(f"The build stopped, because this failed: {' '.join(map(str, command[:3]))}")


def requirements() -> list[str]:
    """What a build needs. `PINS` fixes the versions."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return [*project["dependencies"], *project["optional-dependencies"]["build"]]


def wheels_for(platform: str, python: str = "3.11") -> list[str]:
    """pip's options for another system's pinned wheels."""
    options = ["--quiet", "--disable-pip-version-check", "--constraint", str(PINS)]
    return [*options, "--platform", platform, "--python-version", python, "--only-binary", ":all:"]


def freezing(work: str | Path, dist: str | Path) -> list[str | Path]:
    """Python's arguments to freeze the app."""
    options: list[str | Path] = ["--noconfirm", "--log-level", "WARN", "--workpath", work]
    return ["-m", "PyInstaller", *options, "--distpath", dist, "packaging/app.spec"]


def megabytes(path: Path) -> int:
    files = [path] if path.is_file() else path.rglob("*")
    return round(sum(each.lstat().st_size for each in files) / 1e6)
