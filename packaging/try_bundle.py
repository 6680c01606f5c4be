"""Put a frozen Linux or macOS app through what users do to it, and time its start.

python packaging/try_bundle.py [dist/pension-desk]
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from build_steps import DIST

_NOBODY = 65534
_TIMED = {"ok      the window": "window", "ok      the first plan": "first plan"}


def expect(condition: bool, what: str) -> None:
    if not condition:
        sys.exit(f"FAILED  {what}")
    print(f"ok      {what}", flush=True)


def timed_check(start: Callable[[], subprocess.Popen[str]], title: str) -> str:
    """Follow a self-check, and return its last line."""
    began, process, lines, times = time.monotonic(), start(), [], []
    for line in process.stdout or ():
        lines.append(line.strip())
        if lines[-1] in _TIMED:
            times.append(f"{_TIMED[lines[-1]]} {time.monotonic() - began:.1f} s")
    if process.wait():
        print(*lines, sep="\n")
    expect(process.returncode == 0, f"{title}: {', '.join(times)}. {lines[-1]}")
    return lines[-1]


def main(bundle: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        installed, home = folder / "Prógram Fîles", folder / "Søren Æ"
        shutil.copytree(bundle, installed, symlinks=True)
        home.mkdir()
        subprocess.run(["chmod", "-R", "a+rX,a-w", installed], check=True)
        folder.chmod(0o755)
        home.chmod(0o777)

        def check(working_folder: Path, *launcher: str) -> subprocess.Popen[str]:
            return subprocess.Popen(
                [*launcher, installed / "pension-desk", "check"],
                cwd=working_folder,
                env={"HOME": str(home), "LANG": "C.UTF-8"},
                user=_NOBODY if os.geteuid() == 0 else None,  # Nothing is read-only for root.
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
            )

        try:
            ending = timed_check(lambda: check(home), "first start, read-only, with accents")
            expect(ending.endswith("compiled: 0."), "the first start compiles nothing")
            timed_check(lambda: check(installed), "second start, from another folder")
            if xvfb := shutil.which("xvfb-run"):
                output = check(home, xvfb, "--auto-servernum").communicate()[0]
                passed = "ok      the display (xcb)" in output and "Failures: 0." in output
                expect(passed, "third start, on an X server" if passed else output)
            else:
                print("SKIPPED the display plugin: it needs xvfb-run")
        finally:
            subprocess.run(["chmod", "-R", "u+w", installed], check=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else DIST / "pension-desk")
