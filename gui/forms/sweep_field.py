"""Which input a study sweeps, and from where to where."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout

from core.errors import UserError
from core.inputs.declarations import Number
from core.studies.inputs import Sweep
from gui.forms.editors import Chooser
from gui.forms.fields import TypedField
from gui.toolkit.draft import Draft, Unreadable
from gui.toolkit.widgets import label


class SweepField(TypedField):
    spans_form = True

    def __init__(self, draft: Draft[Any], name: str) -> None:
        super().__init__(draft, name)
        self._inputs: dict[str, Number] = draft.inputs.sweepable()
        self.chooser = Chooser()
        self.chooser.setAccessibleName(self.declaration.label)
        self.chooser.addItem("None", "")
        for each, declaration in sorted(self._inputs.items(), key=lambda item: item[1].label):
            self.chooser.addItem(declaration.label, each)
        self.chooser.activated.connect(self._choose)
        self.start, self._to, self.end = self._line_editor(), label("to"), self._line_editor()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.chooser, 0, 0, 1, 3)
        for place, widget in enumerate((self.start, self._to, self.end)):
            grid.addWidget(widget, 1, place)
        for editor, title in ((self.start, "From"), (self.end, "To")):
            editor.setAlignment(Qt.AlignmentFlag.AlignRight)
            editor.setAccessibleName(f"{self.declaration.label}: {title}")
        self.setFocusProxy(self.chooser)

    def _as_typed(self, value: Sweep | None) -> tuple[str, str, str]:
        if value is None:
            return "", "", ""
        start, end = (
            self._inputs[value.input].as_typed(each, self.draft.formatter)
            for each in (value.start, value.end)
        )
        return value.input, start, end

    def _show(self, typed: tuple[str, str, str]) -> None:
        name, *texts = typed
        self.chooser.setCurrentIndex(self.chooser.findData(name))
        for editor, text in zip((self.start, self.end), texts, strict=True):
            editor.set_unit("%" if name and self._inputs[name].unit.is_percent else "")
            if editor.text() != text:
                editor.setText(text)
        for widget in (self.start, self._to, self.end):
            widget.setVisible(bool(name))

    def _contents(self) -> tuple[str, str, str]:
        return self.chooser.currentData(), self.start.text(), self.end.text()

    def _read(self, typed: tuple[str, str, str]) -> Sweep:
        name, *texts = typed
        if not all(text.strip() for text in texts):
            raise UserError("Needs both ends.")
        mark = self.draft.formatter.decimal_mark
        start, end = (self._inputs[name].read_typed(text, mark) for text in texts)
        return Sweep(input=name, start=start, end=end)

    def _choose(self) -> None:
        name, sweep = self.chooser.currentData(), None
        if name:
            now = self.draft.values[name]
            sweep = Sweep.around(
                name, self._inputs[name], None if isinstance(now, Unreadable) else now
            )
        self._forget_typing()
        self.draft.end_gesture()
        self.draft.edit(**{self.name: sweep})
