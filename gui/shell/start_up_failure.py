"""Telling the user that the app cannot start. It may be Qt that failed, so Qt is not relied on."""

import contextlib
import ctypes
import shutil
import subprocess
import sys

from core.text.translation import tr
from gui.toolkit import log

_TITLE = "Pension Desk"
_ERROR_ICON = 0x10
_APPLE_SCRIPT = (
    f'on run words\ndisplay alert "{_TITLE}" message (item 1 of words) as critical\nend run'
)


def report(error: BaseException) -> None:
    # Only these are sure not to quote a client.
    cause = f"{error}" if isinstance(error, ImportError | OSError) else ""
    log.record(error, cause)
    message = tr(
        "Pension Desk could not start ({cause}).\n\nYour clients are unchanged. Installing it "
        "again may help. The details are in {file}.",
        cause=cause or type(error).__name__,
        file=log.log_path(),
    )
    if sys.stderr:
        print(message, file=sys.stderr)
    with contextlib.suppress(OSError):
        _show(message)


def _show(message: str) -> None:
    if (
        (qt := sys.modules.get("PySide6.QtWidgets"))
        and qt.QApplication.instance()
        and qt.QApplication.screens()
    ):
        from gui.toolkit import widgets

        widgets.complain(None, message)
    elif sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, message, _TITLE, _ERROR_ICON)
    else:
        commands = (
            ["osascript", "-e", _APPLE_SCRIPT, message],
            ["zenity", "--error", "--no-markup", f"--title={_TITLE}", f"--text={message}"],
            ["kdialog", "--title", _TITLE, "--error", message],
            ["xmessage", "-center", message],
        )
        if command := next((each for each in commands if shutil.which(each[0])), None):
            subprocess.run(command, check=False, stderr=subprocess.DEVNULL)
