"""One editor for each kind of declared input. A field shows the draft and edits it; no more."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHBoxLayout, QWidget

from core.errors import InputError, UserError
from core.inputs.declarations import DataFile, Declaration, Number
from core.text.formatting import Formatter
from core.text.translation import tr
from gui.forms.editors import LineEditor, NotesEditor, Slider, mark_wrong, typing_timer
from gui.toolkit.draft import Draft, Unreadable
from gui.toolkit.file_dialogs import FileDialogs
from gui.toolkit.language import in_own_language
from gui.toolkit.settings import Settings
from gui.toolkit.widgets import push_button

_BOX_BESIDE_SLIDER, _WIDE_BOX = 70, 104
_LONGEST_PLACEHOLDER = 19
_Said = TypeVar("_Said")


def unit_sign(declaration: Number, formatter: Formatter) -> str:
    unit = declaration.unit
    return formatter.currency_symbol if unit.is_money else "%" * unit.is_percent


def placeholder(declaration: Number, derived: float | None, formatter: Formatter) -> str:
    """What an empty box says, with the value that the model used in its place."""
    blank = tr(declaration.blank)
    if derived is None:
        return blank
    if isinstance(derived, float) and not declaration.unit.is_money:
        derived = float(f"{derived:.4g}")
    figure = declaration.as_typed(derived, formatter)
    fits = len(blank + figure) <= _LONGEST_PLACEHOLDER
    return f"{blank if fits else tr('Automatic')}: {figure}"


def parts_of(name: str, by_place: Mapping[str, _Said]) -> dict[str, _Said]:
    """What is said of places within `name`: of "accounts.0.fee", "0.fee" within "accounts"."""
    start = f"{name}."
    return {
        place.removeprefix(start): said
        for place, said in by_place.items()
        if place.startswith(start)
    }


class Field(QWidget):
    spans_form = False
    """Whether it stands below its label, not beside it."""
    has_caption = True
    has_parts = False
    """Whether errors, queries and derived values can name a place within it."""

    def __init__(self, draft: Draft[Any], name: str) -> None:
        super().__init__()
        self.draft, self.name, self.language = draft, name, draft.language
        self.declaration: Declaration = type(draft.inputs).declarations()[name]
        self.is_optional = type(draft.inputs).is_optional(name)
        self._is_marked = False

    @property
    def value(self) -> Any:
        return self.draft.values[self.name]

    @property
    def applies(self) -> bool:
        return type(self.draft.inputs).applies(self.name, self.draft.values)

    def refresh(self) -> None:
        raise NotImplementedError

    def show_derived(self, value: float | None) -> None:
        """Show, in an empty optional field, the value that the model used."""

    def show_derived_parts(self, derived: Mapping[str, float]) -> None:
        """The same, for places within it."""

    def show_queried_parts(self, queries: Mapping[str, str]) -> None:
        """Remark on the places within it that were accepted, but look wrong."""

    def show_options(self, options: Sequence[str]) -> None:
        """Offer the values that the model would accept."""

    def show_problem(self, part: str, reason: str) -> bool:
        """Mark the field, or clear its mark. True if it shows the reason itself, at that `part`."""
        if reason or self._is_marked:
            self._is_marked = bool(reason)
            for editor in (*self.findChildren(LineEditor), *self.findChildren(NotesEditor)):
                mark_wrong(editor, self._is_marked)
        return False

    def _lay_out(self, *widgets: QWidget) -> None:
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in widgets:
            widget.setAccessibleName(tr(self.declaration.label))
            widget.setAccessibleDescription(tr(self.declaration.help))
            layout.addWidget(widget)
        self.setFocusProxy(widgets[-1])


class TypedField(Field):
    """Hands in its text after a pause in the typing, on leaving, and when the draft asks."""

    def __init__(self, draft: Draft[Any], name: str) -> None:
        super().__init__(draft, name)
        self._pause = typing_timer(self)
        self._pause.timeout.connect(self._hand_in)
        self._typed = False
        self._handing_in = False
        draft.settle.connect(self._finish)
        draft.replaced.connect(self._forget_typing)

    def refresh(self) -> None:
        if not self._typed and not self._handing_in:
            value = self.value
            self._show(value.typed if isinstance(value, Unreadable) else self._as_typed(value))

    def show_options(self, options: Sequence[str]) -> None:
        if isinstance(editor := self.focusProxy(), LineEditor):
            editor.set_options(options)

    def _as_typed(self, value: Any) -> Any:
        return "" if value is None else value

    def _show(self, typed: Any) -> None:
        raise NotImplementedError

    def _contents(self) -> Any:
        raise NotImplementedError

    def _read(self, typed: Any) -> Any:
        return None if self.is_optional and not typed.strip() else self.declaration.read(typed)

    def _value_of(self, typed: Any) -> Any:
        try:
            return self._read(typed)
        except InputError as error:
            return Unreadable(typed, error.reason, error.field)
        except UserError as error:
            return Unreadable(typed, str(error))

    def _on_typing(self) -> None:
        self._typed = True
        self._pause.start()

    def _forget_typing(self) -> None:
        self._typed = False
        self._pause.stop()

    @in_own_language
    def _hand_in(self) -> None:
        if not self._typed:
            return
        self._forget_typing()
        value = self._value_of(self._contents())
        # The text must not be tidied under the user's fingers.
        self._handing_in = True
        try:
            self.draft.edit(**{self.name: value})
        finally:
            self._handing_in = False

    def _finish(self) -> None:
        self._hand_in()
        self.draft.end_gesture()
        self.refresh()

    def _line_editor(self) -> LineEditor:
        editor = LineEditor()
        editor.textEdited.connect(self._on_typing)
        editor.editingFinished.connect(self._finish)
        return editor


class TextField(TypedField):
    def __init__(self, draft: Draft[Any], name: str) -> None:
        super().__init__(draft, name)
        self.editor = self._line_editor()
        self.editor.setPlaceholderText(tr(self.declaration.blank) if self.is_optional else "")
        self._lay_out(self.editor)

    def _show(self, typed: str) -> None:
        if typed != self.editor.text():
            self.editor.setText(typed)
            self.editor.setCursorPosition(0)

    def _contents(self) -> str:
        return self.editor.text()


class DateField(TextField):
    def __init__(self, draft: Draft[Any], name: str) -> None:
        super().__init__(draft, name)
        self.editor.setPlaceholderText(tr("yyyy-mm-dd"))

    def _as_typed(self, value: Any) -> str:
        return "" if value is None else value.isoformat()


class FileField(TextField):
    declaration: DataFile
    spans_form = True

    def __init__(self, draft: Draft[Any], name: str) -> None:
        super().__init__(draft, name)
        self.browse_button = push_button("Browse…", self._browse)
        self.browse_button.setAccessibleName(f"Browse for {self.declaration.label}")
        if layout := self.layout():
            layout.addWidget(self.browse_button)

    def _show(self, typed: str) -> None:
        if typed != self.editor.text():
            self.editor.setText(typed)  # The end of a path says the most.

    def _browse(self) -> None:
        kinds = f"Data ({self.declaration.patterns});;All files (*)"
        if path := FileDialogs(self, Settings()).to_open(self.declaration.label, kinds):
            self.draft.settle.emit()
            self.draft.edit(**{self.name: str(path)})


class NotesField(TypedField):
    spans_form = True

    def __init__(self, draft: Draft[Any], name: str) -> None:
        super().__init__(draft, name)
        self.editor = NotesEditor()
        self.editor.setFixedHeight(84)
        self.editor.textChanged.connect(self._on_typing)
        self.editor.editingFinished.connect(self._finish)
        self._lay_out(self.editor)

    def _show(self, typed: str) -> None:
        if typed != self._contents():
            with QSignalBlocker(self.editor):
                self.editor.setPlainText(typed)

    def _contents(self) -> str:
        return self.editor.toPlainText()


class NumberField(TypedField):
    declaration: Number

    def __init__(self, draft: Draft[Any], name: str) -> None:
        super().__init__(draft, name)
        self.editor = self._line_editor()
        self.editor.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.editor.stepped.connect(self._step)
        self.slider: Slider | None = None
        if self.declaration.slider:
            self.slider = self._make_slider(*self.declaration.slider)
            is_wide = self.declaration.unit.is_money or self.is_optional
            self.editor.setFixedWidth(_WIDE_BOX if is_wide else _BOX_BESIDE_SLIDER)
        self._lay_out(*filter(None, [self.slider]), self.editor)
        self.show_derived(None)

    def refresh(self) -> None:
        super().refresh()
        self.editor.set_unit(unit_sign(self.declaration, self.draft.formatter))
        self._place_slider(self.value)

    def show_derived(self, value: float | None) -> None:
        if self.is_optional:
            text = placeholder(self.declaration, value, self.draft.formatter)
            self.editor.setPlaceholderText(text)
            if self.value is None:
                self._place_slider(value)

    def _place_slider(self, value: object) -> None:
        if self.slider and self.declaration.slider and isinstance(value, int | float):
            with QSignalBlocker(self.slider):
                self.slider.setValue(round(value / self.declaration.slider[2]))

    def _as_typed(self, value: Any) -> str:
        return "" if value is None else self.declaration.as_typed(value, self.draft.formatter)

    def _show(self, typed: str) -> None:
        if typed != self.editor.text():
            self.editor.setText(typed)

    def _contents(self) -> str:
        return self.editor.text()

    def _read(self, typed: str) -> Any:
        if typed.strip():
            return self.declaration.read_typed(typed, self.draft.formatter.decimal_mark)
        if not self.is_optional:
            raise UserError(tr("Needs a value."))
        return None

    def _make_slider(self, start: float, end: float, step: float) -> Slider:
        slider = Slider()
        slider.setRange(round(start / step), round(end / step))
        slider.setPageStep(max((slider.maximum() - slider.minimum()) // 10, 1))
        slider.valueChanged.connect(lambda steps: self._set(steps * step))
        slider.sliderPressed.connect(lambda: self.draft.set_dragging(True))
        slider.sliderReleased.connect(lambda: self.draft.set_dragging(False))
        return slider

    def _step(self, direction: int) -> None:
        self._hand_in()
        if isinstance(self.value, int | float):
            self._set(self.value + direction * self.declaration.step)

    def _set(self, value: float) -> None:
        self._forget_typing()
        within = min(max(round(value, 10), self.declaration.minimum), self.declaration.maximum)
        self.draft.edit(**{self.name: self.declaration.read(within)})
