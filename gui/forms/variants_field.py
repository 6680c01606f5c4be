"""The pinned plans: pin, rename, go back to, and remove."""

from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Any

from PySide6.QtWidgets import QGridLayout, QPushButton, QToolButton

from core.errors import InputError
from core.household.variants import MOST_VARIANTS, PINNED, Variant
from core.text.translation import tr
from gui.forms.editors import LineEditor
from gui.forms.fields import TypedField
from gui.toolkit import widgets
from gui.toolkit.draft import Draft, Unreadable


@dataclass(frozen=True)
class _Row:
    name: LineEditor
    restore: QToolButton
    remove: QToolButton


class VariantsField(TypedField):
    spans_form = True

    def __init__(self, draft: Draft[Any], name: str) -> None:
        super().__init__(draft, name)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        self.rows = []
        for index in range(MOST_VARIANTS):
            row = _Row(
                self._line_editor(), *map(widgets.link_button, (tr("Restore"), tr("Remove")))
            )
            row.name.setMaxLength(40)
            row.name.setAccessibleName(tr("Name of pinned plan {number}", number=index + 1))
            row.restore.clicked.connect(partial(self._restore, index))
            row.remove.clicked.connect(partial(self._remove, index))
            for place, widget in enumerate(vars(row).values()):
                grid.addWidget(widget, index, place)
            self.rows.append(row)
        self.pin_button = QPushButton(tr("Pin this plan"))
        self.pin_button.clicked.connect(self._pin)
        grid.addWidget(self.pin_button, MOST_VARIANTS, 0, 1, 3)

    @property
    def _variants(self) -> tuple[Variant, ...]:
        return self.draft.inputs.variants if isinstance(self.value, Unreadable) else self.value

    def refresh(self) -> None:
        super().refresh()
        for index, row in enumerate(self.rows):
            for widget in vars(row).values():
                widget.setVisible(index < len(self._variants))
        self.pin_button.setEnabled(len(self._variants) < MOST_VARIANTS and not self.draft.errors)

    def _as_typed(self, value: Any) -> list[str]:
        return [variant.name for variant in value]

    def _show(self, typed: list[str]) -> None:
        for row, name in zip(self.rows, typed, strict=False):
            if row.name.text() != name:
                row.name.setText(name)

    def _contents(self) -> list[str]:
        return [row.name.text() for row in self.rows]

    def _read(self, typed: list[str]) -> Any:
        pairs = zip(self._variants, typed, strict=False)
        return tuple(each.changed(name=name.strip() or each.name) for each, name in pairs)

    def _pin(self) -> None:
        self.draft.settle.emit()
        if not self.draft.errors:
            taken = self._as_typed(self._variants)
            names = (tr("Pinned {number}", number=number) for number in count(1))
            name = next(name for name in names if name not in taken)
            self.draft.edit(variants=(*self._variants, Variant.pinning(name, self.draft.inputs)))

    def _restore(self, index: int, *_: object) -> None:
        self.draft.settle.emit()
        try:
            restored = self._variants[index].applied_to(self.draft.inputs)
        except InputError as error:
            widgets.complain(self, self.draft.explain(error))
        else:
            self.draft.edit(**{name: getattr(restored, name) for name in PINNED})

    def _remove(self, index: int, *_: object) -> None:
        self.draft.settle.emit()
        self.draft.edit(variants=self._variants[:index] + self._variants[index + 1 :])
