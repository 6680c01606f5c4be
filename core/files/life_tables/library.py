"""The tables of the optional package pymort, found without importing it and pandas."""

import html
import importlib.util
import re
from functools import cache
from pathlib import Path

from core.errors import InputError, quoted
from core.files.life_tables.soa import is_mortality
from core.files.life_tables.vocabulary import plain

_OPENING_BYTES = 6000
_KIND_AND_NAME = re.compile(r"<ContentType[^>]*>([^<]*)<.*?<TableName>([^<]*)<", re.DOTALL)
_MOST_SUGGESTED = 5


def library_options() -> dict[str, list[str]]:
    folder = _folder()
    return {"library_table": list(_index(folder).values())} if folder else {}


def library_path(wanted: str) -> Path:
    """`wanted` is a table's number, its entry in the options, or words that fit one name only."""
    folder = _folder()
    if not folder:
        raise InputError("library_table", "Needs the package pymort, which is not installed.")
    number = re.fullmatch(r"(?:.*\(SOA )?(\d{1,9})\)?", wanted.strip(), re.IGNORECASE)
    if number and (path := folder / f"t{int(number[1])}.xml").is_file():
        return path
    words, index = set(plain(wanted).split()), _index(folder)
    fitting = [path for path, name in index.items() if words <= set(plain(name).split())]
    exact = [path for path in fitting if plain(index[path].rpartition(" (")[0]) == plain(wanted)]
    if len(exact or fitting) == 1:
        return (exact or fitting)[0]
    names = "; ".join(index[path] for path in fitting[:_MOST_SUGGESTED])
    reason = f"fits {len(fitting)} tables, such as: {names}" if fitting else "fits no table"
    raise InputError("library_table", f"{quoted(wanted)} {reason}.", library_options())


def _folder() -> Path | None:
    package = importlib.util.find_spec("pymort")
    folder = Path(package.origin).parent / "table_xml" if package and package.origin else None
    return folder if folder and folder.is_dir() else None


@cache
def _index(folder: Path) -> dict[Path, str]:
    """The mortality tables by name. Only each file's opening is read: parsing all takes long."""
    names = {}
    for path in folder.glob("t*.xml"):
        with path.open("rb") as file:
            about = _KIND_AND_NAME.search(file.read(_OPENING_BYTES).decode(errors="ignore"))
        if about and is_mortality(about[1]):
            names[path] = f"{' '.join(html.unescape(about[2]).split())} (SOA {path.stem[1:]})"
    return dict(sorted(names.items(), key=lambda entry: entry[1].casefold()))
