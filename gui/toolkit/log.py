"""The log of failures. It holds where they happened, never what: messages can quote a client."""

import contextlib
import datetime
import traceback
from pathlib import Path

import platformdirs

from core import __version__
from core.errors import UserError
from core.text.translation import tr

_MOST_BYTES = 500_000


def log_path() -> Path:
    return platformdirs.user_log_path("pension-desk", False) / "failures.log"


def explain(error: BaseException) -> str:
    """The message for the user. A failure that is not theirs to put right is logged."""
    if isinstance(error, UserError):
        return str(error)
    record(error)
    return tr(
        "Something went wrong inside Pension Desk ({kind}). Your entries are unchanged. The "
        "details are in {file}.",
        kind=type(error).__name__,
        file=log_path(),
    )


def record(error: BaseException, cause: str = "") -> None:
    now = datetime.datetime.now().isoformat(timespec="seconds")
    lines = [f"{now} Pension Desk {__version__}: {type(error).__qualname__} {cause}".strip()]
    for frame in traceback.extract_tb(error.__traceback__):
        lines.append(
            f"  {'/'.join(Path(frame.filename).parts[-2:])}:{frame.lineno} in {frame.name}"
        )
    path = log_path()
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _MOST_BYTES:
            path.replace(path.with_suffix(".old"))
        with path.open("a", encoding="utf-8") as file:
            file.write("\n".join(lines) + "\n")
