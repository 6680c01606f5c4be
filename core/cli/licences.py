"""The notices of the other people's work that the app includes."""

import re
import sys
import sysconfig
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

import resources

BUNDLED = resources.FOLDER / "licences" / "third-party.txt"
"""Written when the app is frozen, since a bundle has no package metadata to read."""

_INTRODUCTION = """Pension Desk includes the work of others, under the licences below.

Qt and PySide6 (The Qt Company and others) are used under the GNU Lesser General Public License,
version 3. They are unmodified, and are loaded from separate files in the app's PySide6 folder,
which you may replace with compatible versions. Their source is at https://download.qt.io.

The mortality bases of Denmark, Italy, Spain, Germany, the UK and the USA are fitted to the Human
Mortality Database (https://www.mortality.org), licensed under CC BY 4.0.

The histories of returns are our own calculations: for the US from Robert J. Shiller's data, and for
Sweden from Sveriges Riksbank's, compiled by Daniel Waldenström (2014)."""
_LICENCE_FILE = re.compile(r"(licen[sc]e|copying|notice)", re.IGNORECASE)


def notices() -> str:
    if BUNDLED.exists():
        return BUNDLED.read_text(encoding="utf-8")
    parts = [(f"Python {sys.version.split()[0]}", _python_licence())]
    parts += [(f"{each.name} {each.version}", _licence_of(each)) for each in _dependencies()]
    texts = [resources.FOLDER / "fonts" / "OFL.txt", *sorted(BUNDLED.parent.glob("*.txt"))]
    parts += [(path.stem.replace("OFL", "The font Inter"), _text(path)) for path in texts]
    return "\n\n\n".join(
        [_INTRODUCTION, *(f"{title}\n{'=' * len(title)}\n\n{text}" for title, text in parts)]
    )


def _dependencies() -> list[metadata.Distribution]:
    found: dict[str, metadata.Distribution] = {}
    waiting = list(_required_by("pension-desk"))
    while waiting:
        if (distribution := waiting.pop()).name not in found:
            found[distribution.name] = distribution
            waiting += _required_by(distribution.name)
    return [found[name] for name in sorted(found, key=str.casefold)]


def _required_by(name: str) -> Iterator[metadata.Distribution]:
    """What is not installed is for another system, and so is not included."""
    for distribution in metadata.distributions(name=name):
        for requirement in distribution.requires or ():
            if "extra" not in requirement.partition(";")[2]:
                yield from metadata.distributions(name=re.split(r"[^\w.-]", requirement)[0])


def _licence_of(distribution: metadata.Distribution) -> str:
    files = [
        Path(str(distribution.locate_file(file)))
        for file in distribution.files or ()
        if file.parts[0].endswith(".dist-info") and _LICENCE_FILE.match(file.name)
    ]
    stated = (distribution.metadata.get_all(key, []) for key in ("License-Expression", "License"))
    return "\n\n".join(map(_text, files)) or "\n".join(text for texts in stated for text in texts)


def _python_licence() -> str:
    folders = (sysconfig.get_path("stdlib"), sys.base_prefix)
    paths = (Path(folder, "LICENSE.txt") for folder in folders)
    return next(
        (_text(path) for path in paths if path.exists()), "Python Software Foundation License"
    )


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace").strip()
