"""What goes into a frozen app, and what is left out."""

import re
from pathlib import Path

from build_steps import ROOT

UNUSED_MODULES = [
    *("tkinter", "pytest", "mypy", "PIL", "pandas", "matplotlib", "pymort", "setuptools"),
    *("pygments", "pypdf", "cffi", "pyqtgraph.opengl", "pyqtgraph.examples", "pydantic.mypy"),
    *(f"PySide6.Qt{name}" for name in ("Network", "Qml", "Quick", "DBus", "Test", "UiTools")),
]
_UNUSED_FILES = re.compile(
    r"""
    PySide6/(Qt/)?translations/
    | /plugins/(tls|networkinformation|generic|egldeviceintegrations|xcbglintegrations)/
    | /platforms/(lib)?q(vnc|linuxfb|minimal|eglfs|vkkhrdisplay|direct2d)
    | /imageformats/(lib)?q(gif|tiff|webp|wbmp|tga|pdf|icns)
    | [Vv]irtual[Kk]eyboard
    | Qt6?(Network|Qml|Quick|Pdf|EglFS|EglFs)
    | opengl32sw\.dll
    | ^pyqtgraph/(colors|icons/peegee)/
    """,
    re.VERBOSE,
)
Entry = tuple[str, str, str]
"""PyInstaller's: the place in the bundle, the source, and the kind."""


def own_modules() -> list[str]:
    files = (path for package in ("core", "gui") for path in (ROOT / package).rglob("*.py"))
    names = (".".join(path.relative_to(ROOT).with_suffix("").parts) for path in files)
    return sorted(name.removesuffix(".__init__") for name in names)


def resource_files() -> list[tuple[str, str]]:
    files = (path for path in (ROOT / "resources").rglob("*") if path.is_file())
    return [
        (str(path), str(path.parent.relative_to(ROOT)))
        for path in files
        if path.suffix not in (".py", ".pyc")
    ]


def needed_files(entries: list[Entry]) -> list[Entry]:
    return [entry for entry in entries if not _UNUSED_FILES.search(Path(entry[0]).as_posix())]
