"""What goes into a frozen app, and what is left out."""

import pickle
import re
from pathlib import Path

from build_steps import ROOT

UNUSED_MODULES = [
    *("tkinter", "pytest", "mypy", "PIL", "matplotlib", "pymort", "setuptools"),
    *("pygments", "pypdf", "cffi", "pyqtgraph.opengl", "pyqtgraph.examples", "pydantic.mypy"),
    *("ssl", "_ssl", "_hashlib", "readline", "numba.np.ufunc.omppool", "numba.np.ufunc.tbbpool"),
    *(f"scipy.{name}" for name in ("stats", "signal", "interpolate", "ndimage", "io", "cluster")),
    *(f"PySide6.Qt{name}" for name in ("Network", "Qml", "Quick", "DBus", "Test", "UiTools")),
]
_UNUSED_FILES = re.compile(
    r"""
    /plugins/(tls|networkinformation|generic|egldeviceintegrations|xcbglintegrations)/
    | /platforms/(lib)?q(vnc|linuxfb|minimal|eglfs|vkkhrdisplay|direct2d)
    | /imageformats/(lib)?q(gif|tiff|webp|wbmp|tga|pdf|icns)
    | [Vv]irtual[Kk]eyboard
    | Qt6?(Network|Qml|Quick|Pdf|EglFS|EglFs)
    | libqgtk3
    | opengl32sw\.dll
    | ^pyqtgraph/(colors|icons/peegee)/
    """,
    re.VERBOSE,
)
# Of a locale whose language it does not speak, the app reads only numbers, plurals and months.
_LOCALE_FACTS = re.compile(
    "locale_id|months|plural_form|.*number.*|(decimal|currency|percent)_formats|currency_symbols"
)
_LANGUAGES = ["en", *(path.stem for path in (ROOT / "resources" / "translations").glob("*.po"))]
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
    def is_needed(place: Path) -> bool:
        if place.suffix == ".qm":
            return place.stem in [f"qtbase_{code}" for code in _LANGUAGES]
        return not _UNUSED_FILES.search(place.as_posix())

    return [entry for entry in entries if is_needed(Path(entry[0]))]


def with_slim_locales(entries: list[Entry], folder: Path) -> list[Entry]:
    """Every locale stays, most at a tenth of their size."""

    def slimmed(place: str, source: str, kind: str) -> Entry:
        is_whole = Path(place).stem.partition("_")[0] in ("root", *_LANGUAGES)
        if Path(place).match("babel/locale-data/*.dat") and not is_whole:
            facts = pickle.loads(Path(source).read_bytes())
            kept = {name: value for name, value in facts.items() if _LOCALE_FACTS.fullmatch(name)}
            source = str(folder / Path(place).name)
            Path(source).write_bytes(pickle.dumps(kept))
        return place, source, kind

    return [slimmed(*entry) for entry in entries]
