"""Inputs while they are being edited: possibly wrong, and always undoable."""

import contextlib
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QLocale, QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from core.errors import InputError
from core.inputs.base import Inputs
from core.text.formatting import Formatter
from core.text.translation import language, tr
from gui.toolkit import log
from gui.toolkit.language import in_own_language

_Inputs = TypeVar("_Inputs", bound=Inputs)
_UNDO_LIMIT = 500


@dataclass(frozen=True)
class Unreadable:
    """What was typed in a field, kept as it is until the user mends it."""

    typed: Any
    reason: str
    part: str = ""
    """Of a nested input."""


class Draft(QObject, Generic[_Inputs]):
    changed = Signal()
    rested = Signal()
    """Like `changed`, but it waits for the end of a drag."""
    replaced = Signal()
    """Other inputs were loaded, so results for the earlier ones must leave the screen."""
    settle = Signal()
    """Fields must hand in what is typed in them now."""

    def __init__(self, inputs: _Inputs, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self, undoLimit=_UNDO_LIMIT)
        self.inputs = inputs
        """The last inputs that were right."""
        self.values: dict[str, Any] = dict(inputs)
        self.errors: dict[str, str] = {}
        self.offers: dict[str, list[Any]] = {}
        """For some inputs, values to choose from besides the built-in ones."""
        self.language = language()
        """Of its forms and results. The studies' drafts are English in a window of any language."""
        self.dragging = False
        self._gesture = 0

    @property
    def formatter(self) -> Formatter:
        return Formatter(getattr(self.inputs, "currency", "EUR"), QLocale().name(), self.language)

    def load(self, inputs: _Inputs) -> None:
        self.history.clear()
        self.inputs, self.values, self.errors = inputs, dict(inputs), {}
        self.replaced.emit()
        self._announce()

    def fill(self, values: dict[str, Any]) -> None:
        """Like `load`, with values that may be wrong."""
        self.history.clear()
        self.replaced.emit()
        with contextlib.suppress(InputError):
            values = dict(self.inputs.read(values))
        self._take({name: values.get(name, value) for name, value in self.values.items()})

    def edit(self, **changes: Any) -> None:
        """One undoable step, named after the first change. Steps of one gesture merge."""
        kind = type(self.inputs)
        cleared = {other: None for name in changes for other in kind.overriders(name, self.values)}
        values = self.values | cleared | changes | kind.consequences(changes, self.values)
        for name, value in values.items():
            # A field that goes out of sight cannot be mended.
            if isinstance(value, Unreadable) and not kind.applies(name, values):
                values[name] = getattr(self.inputs, name)
        if values != self.values:
            self.history.push(_Edit(self, next(iter(changes)), values, self._gesture))

    def end_gesture(self) -> None:
        self._gesture += 1

    @in_own_language
    def set_dragging(self, dragging: bool) -> None:
        self.dragging = dragging
        self.end_gesture()
        if not dragging:
            self._announce()

    def undo(self) -> None:
        self.settle.emit()
        self.history.undo()

    def redo(self) -> None:
        self.settle.emit()
        self.history.redo()

    def label_of(self, name: str) -> str:
        declaration = type(self.inputs).declarations().get(name.partition(".")[0])
        return tr(declaration.label) if declaration else name

    def describe(self, errors: dict[str, str]) -> str:
        return "\n".join(f"{self.label_of(name)}: {reason}" for name, reason in errors.items())

    def explain(self, error: Exception) -> str:
        """A job's failure in the form's words."""
        return (
            self.describe({error.field: error.reason})
            if isinstance(error, InputError)
            else log.explain(error)
        )

    @in_own_language
    def _take(self, values: dict[str, Any]) -> None:
        self.values = values
        unreadable = {name: each for name, each in values.items() if isinstance(each, Unreadable)}
        self.errors = {
            f"{name}.{each.part}".rstrip("."): each.reason for name, each in unreadable.items()
        }
        try:
            # One unreadable field must not keep the others' edits from being saved.
            last_right = {name: getattr(self.inputs, name) for name in unreadable}
            self.inputs = self.inputs.read(values | last_right)
        except InputError as error:
            self.errors = self.errors or {error.field: error.reason}
        self._announce()

    def _announce(self) -> None:
        self.changed.emit()
        if not self.dragging:
            self.rested.emit()


class _Edit(QUndoCommand):
    def __init__(self, draft: Draft[Any], name: str, after: dict[str, Any], gesture: int) -> None:
        super().__init__(draft.label_of(name).lower())
        self._draft, self._before, self._after = draft, draft.values, after
        self._gesture = (name, gesture)

    def id(self) -> int:
        return 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other._gesture != self._gesture:
            return False
        self._after = other._after
        self.setObsolete(self._after == self._before)
        return True

    def redo(self) -> None:
        self._draft._take(self._after)

    def undo(self) -> None:
        self._draft._take(self._before)
