"""The window's language, and the pages that keep to another."""

from collections.abc import Callable
from functools import wraps
from typing import Concatenate, ParamSpec, Protocol, TypeVar

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from core.text.formatting import locale_for
from core.text.translation import ENGLISH, in_language, languages, set_language


class _Speaker(Protocol):
    language: str


_Self = TypeVar("_Self", bound=_Speaker)
_Arguments = ParamSpec("_Arguments")


def system_language() -> str:
    """The first of the user's preferred languages that the app has."""
    preferred = (name.partition("-")[0] for name in QLocale.system().uiLanguages())
    return next((code for code in preferred if code in languages()), ENGLISH)


def speak(code: str) -> None:
    """For what is built from now on, Qt's own buttons and dialogs included."""
    set_language(code)
    system = QLocale.system()
    # English also serves every country whose language is missing, so it keeps their numbers.
    QLocale.setDefault(system if code == ENGLISH else QLocale(locale_for(code, system.name())))
    application = QCoreApplication.instance()
    assert application
    translator = application.findChild(QTranslator) or QTranslator(application)
    application.removeTranslator(translator)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if code != ENGLISH and translator.load(f"qtbase_{code}", folder):
        application.installTranslator(translator)


def in_own_language(
    method: Callable[Concatenate[_Self, _Arguments], None],
) -> Callable[Concatenate[_Self, _Arguments], None]:
    """For a method that words something when Qt calls it, long after its page was built."""

    @wraps(method)
    def wrapped(self: _Self, /, *arguments: _Arguments.args, **named: _Arguments.kwargs) -> None:
        with in_language(self.language):
            method(self, *arguments, **named)

    return wrapped
