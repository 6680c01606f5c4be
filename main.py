"""Pension Desk: opens the window, or runs a command."""

import argparse
import io
import os
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NoReturn

from core import __version__
from core.text.translation import languages

_COMMANDS = ("models", "run", "report", "paper-tables", "check")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="pension-desk",
        usage="%(prog)s [CLIENT.json]\n       %(prog)s COMMAND ...",
        description="Without a command, opens the window.",
    )
    parser.add_argument("--version", action="version", version=f"Pension Desk {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", prog="pension-desk")
    commands.add_parser("models", help="list the models")
    commands.add_parser("check", help="test this installation")
    commands.add_parser("paper-tables", help="print the tree program beside its paper's tables")

    reading = _Parser(add_help=False)
    reading.add_argument("--encoding", help="of a file that is not Unicode; default cp1252")
    reading.add_argument(
        "--decimal-mark", choices=".,", help="of a table whose numbers leave it open"
    )
    reading.add_argument(
        "--date-order", choices=("day-first", "month-first"), help="of dates such as 03/04/1970"
    )

    run = commands.add_parser("run", parents=[reading], help="print a model's result as JSON")
    run.add_argument("model", metavar="MODEL")
    run.add_argument("file", metavar="FILE", nargs="?", type=Path, help="JSON, CSV or a workbook")

    report = commands.add_parser("report", parents=[reading], help="write PDF reports")
    report.add_argument("file", metavar="FILE", type=Path, help="JSON, CSV or a workbook")
    report.add_argument(
        "-o", "--output", metavar="PATH", type=Path, required=True, help="a PDF, or a folder"
    )
    report.add_argument("--locale", help="for numbers, such as en_US; default the system's")
    report.add_argument(
        "--language", choices=languages(), type=str.lower, help="default each client's own"
    )
    report.add_argument("--paper", choices=("a4", "letter"), type=str.lower)
    report.add_argument("--firm", metavar="FILE", type=Path, help="the firm's branding, as JSON")
    return parser


def _run_command(options: argparse.Namespace) -> int:
    from core.cli import commands
    from core.errors import UserError
    from core.files.client_table import Reading
    from core.text.formatting import known_locale, locale_for, system_locale

    try:
        if options.command == "models":
            return commands.list_models()
        if options.command == "paper-tables":
            return commands.paper_tables()
        reading = Reading(options.encoding, options.decimal_mark, options.date_order)
        if options.command == "run":
            return commands.run(options.model, options.file, reading)
        locale = known_locale(options.locale) if options.locale else system_locale()
        if options.language and not options.locale:
            locale = locale_for(options.language, locale)
        return commands.report(
            options.file,
            options.output,
            reading,
            locale,
            options.paper,
            options.firm,
            options.language,
        )
    except UserError as error:
        commands.tell(str(error))
        return commands.BAD_INPUT
    except BrokenPipeError:
        # The reader has seen enough. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130


def _open_window(client_path: Path | None) -> int:
    try:
        from gui.shell.application import run_window

        return run_window(client_path)
    except Exception as error:
        from gui.shell import start_up_failure

        start_up_failure.report(error)
        return 1


def _check() -> int:
    from core.cli import self_check

    def check_window(folder: Path) -> Iterator[str]:
        from gui.shell import self_check

        return self_check.check_window(folder)

    def checks() -> Iterator[tuple[str, self_check.Check]]:
        yield "the window", check_window  # First, so that it starts as it does for a user.
        from core.cli.check_values import CHECK_VALUES

        for model, value in CHECK_VALUES.items():
            yield model, partial(value.check, model)
        yield "files", self_check.check_files

    return self_check.run(checks())


def _asks_for_window(arguments: Sequence[str]) -> bool:
    if len(arguments) != 1:
        return not arguments
    path = Path(arguments[0])
    looks_like_file = bool(path.suffix) or path.is_file()
    return looks_like_file and arguments[0] not in _COMMANDS and not arguments[0].startswith("-")


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    # Imports wait until here: commands need no Qt, and the window must not wait for numba.
    if _asks_for_window(arguments):
        return _open_window(Path(arguments[0]) if arguments else None)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A name may not fit the code page.
    options = _parser().parse_args(arguments)
    return _check() if options.command == "check" else _run_command(options)


if __name__ == "__main__":
    sys.exit(main())
