"""Reports for many clients, into one folder."""

import contextlib
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

from core.advice.firm import Firm
from core.advice.record import Report
from core.errors import FileError, UserError
from core.files.names import UniqueNames
from core.files.system_errors import unusable_folder
from core.household.client import Client
from core.numerics.progress import Cancelled, Progress
from core.report.client import write_report
from core.text.formatting import plain_number
from core.text.translation import keeping_language, tr

Item = TypeVar("Item")
# Some are typeset while others are worked out. Each more would cost memory.
_AT_ONCE = 3
_AHEAD = 2 * _AT_ONCE
"""So that a thread need not wait for an older report to end."""


def write_reports(
    items: Sequence[Item],
    client_of: Callable[[Item], Client],
    folder: Path,
    locale: str,
    progress: Progress,
    firm: Firm | None = None,
    on_written: Callable[[Item, Path, Report], None] | None = None,
) -> list[tuple[Item, str]]:
    """The items that failed, in order, each with its reason. No file is ever replaced.

    A folder that cannot be written to stops the batch with a `FileError`. However it ends,
    `on_written` hears of every report that was written. Both callbacks run on this thread.
    """
    names = UniqueNames(_names_in(folder))
    reasons: dict[int, str] = {}
    under_way: deque[tuple[int, Path, Future[Report]]] = deque()

    def start(place: int) -> None:
        try:
            client = client_of(items[place])
        except Cancelled:
            raise
        except Exception as error:
            reasons[place] = _reason(error)
            return
        path = folder / names.claim(client.name or client.reference, ".pdf")
        writing = pool.submit(
            keeping_language(write_report), path, client, locale, progress.quiet(), firm
        )
        under_way.append((place, path, writing))

    def finish_oldest() -> None:
        place, path, writing = under_way.popleft()
        try:
            report = writing.result()
        except (Cancelled, FileError):
            raise
        except Exception as error:
            reasons[place] = _reason(error)
            return
        if on_written:
            on_written(items[place], path, report)

    with ThreadPoolExecutor(_AT_ONCE, thread_name_prefix="report") as pool:
        try:
            for place in range(len(items)):
                progress.report(
                    place / len(items),
                    tr(
                        "Report {number} of {total}",
                        number=plain_number(place + 1),
                        total=plain_number(len(items)),
                    ),
                )
                start(place)
                if len(under_way) == _AHEAD:
                    finish_oldest()
            while under_way:
                finish_oldest()
        finally:
            while under_way:
                with contextlib.suppress(Cancelled, FileError):
                    finish_oldest()
    return [(items[place], reason) for place, reason in sorted(reasons.items())]


def _names_in(folder: Path) -> list[str]:
    try:
        return [entry.name for entry in folder.iterdir()]
    except OSError as error:
        raise unusable_folder(folder, error) from None


def _reason(error: Exception) -> str:
    if isinstance(error, UserError):
        return str(error)
    return tr("Something went wrong inside Pension Desk ({kind}).", kind=type(error).__name__)
