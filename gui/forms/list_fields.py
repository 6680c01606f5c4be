"""Fields that have a row for each item of a list."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QGridLayout, QVBoxLayout

from core.assumptions.tax import TaxBands
from core.errors import UserError
from core.inputs.declarations import Numbers, Selection
from core.text.translation import tr
from gui.forms.editors import LineEditor
from gui.forms.fields import Field, TypedField
from gui.toolkit.draft import Draft
from gui.toolkit.widgets import label


class PerAssetField(TypedField):
    """A box for each asset class of the client's assumption set."""

    declaration: Numbers
    spans_form = True

    def __init__(self, draft: Draft[Any], name: str) -> None:
        super().__init__(draft, name)
        self.editors: list[LineEditor] = []
        self._assets: list[str] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(12, 0, 0, 0)
        self._grid.setVerticalSpacing(3)
        self._rows = [
            (label(style="muted"), self._line_editor()) for _ in range(self.declaration.longest)
        ]
        for row, (caption, editor) in enumerate(self._rows):
            caption.setMinimumWidth(1)
            editor.setAlignment(Qt.AlignmentFlag.AlignRight)
            editor.setFixedWidth(100)
            editor.setPlaceholderText(self.declaration.blank)
            editor.set_unit("%")
            self._grid.addWidget(caption, row, 0)
            self._grid.addWidget(editor, row, 1)
        self.setFocusProxy(self._rows[0][1])

    def refresh(self) -> None:
        assets = self.draft.values["assumptions"].asset_titles
        if assets != self._assets:
            self._assets, self.editors = assets, [editor for _, editor in self._rows[: len(assets)]]
            for row, (caption, editor) in enumerate(self._rows):
                caption.setText(assets[row] if row < len(assets) else "")
                editor.setAccessibleName(f"{tr(self.declaration.label)}: {caption.text()}")
                caption.setVisible(row < len(assets))
                editor.setVisible(row < len(assets))
        super().refresh()

    def _as_typed(self, value: Any) -> list[str]:
        texts = [self.declaration.as_typed([each], self.draft.formatter) for each in value or ()]
        return texts * len(self.editors) if len(texts) == 1 else texts

    def _show(self, typed: list[str]) -> None:
        for index, editor in enumerate(self.editors):
            editor.setText(typed[index] if index < len(typed) else "")

    def _contents(self) -> list[str]:
        return [editor.text() for editor in self.editors]

    def _read(self, typed: list[str]) -> Any:
        if not "".join(typed).strip():
            return None
        filled = [text.strip() or self.declaration.blank for text in typed]
        return self.declaration.read_typed(filled, self.draft.formatter.decimal_mark)


class BandsField(TypedField):
    """The filled bands, and one empty row for the next."""

    declaration: TaxBands
    spans_form = True

    def __init__(self, draft: Draft[Any], name: str) -> None:
        super().__init__(draft, name)
        grid = QGridLayout(self)
        grid.setContentsMargins(12, 0, 0, 0)
        grid.setVerticalSpacing(3)
        self.rows = [
            (self._line_editor(), self._line_editor()) for _ in range(self.declaration.longest)
        ]
        for row, editors in enumerate(self.rows):
            for place, (editor, title) in enumerate(
                zip(editors, (tr("From"), tr("Tax rate")), strict=True)
            ):
                editor.setAlignment(Qt.AlignmentFlag.AlignRight)
                editor.setPlaceholderText(title)
                editor.setAccessibleName(
                    tr(
                        "{label}, band {number}: {part}",
                        label=tr(self.declaration.label),
                        number=row + 1,
                        part=title,
                    )
                )
                editor.textEdited.connect(self._offer_next_row)
                grid.addWidget(editor, row, place)
            editors[1].set_unit("%")
        self.setFocusProxy(self.rows[0][0])

    def refresh(self) -> None:
        super().refresh()
        for start, _ in self.rows:
            start.set_unit(self.draft.formatter.currency_symbol)

    def _as_typed(self, value: Any) -> list[tuple[str, str]]:
        bands, formatter = self.declaration, self.draft.formatter
        return [
            (bands.threshold.as_typed(start, formatter), bands.rate.as_typed(rate, formatter))
            for start, rate in value or ()
        ]

    def _show(self, typed: list[tuple[str, str]]) -> None:
        for index, editors in enumerate(self.rows):
            texts = typed[index] if index < len(typed) else ("", "")
            for editor, text in zip(editors, texts, strict=True):
                if editor.text() != text:
                    editor.setText(text)
        self._offer_next_row()

    def _offer_next_row(self) -> None:
        filled = [row for row, texts in enumerate(self._contents()) if any(texts)]
        for row, editors in enumerate(self.rows):
            for editor in editors:
                editor.setVisible(row <= max(filled, default=-1) + 1)

    def _contents(self) -> list[tuple[str, str]]:
        return [(start.text().strip(), rate.text().strip()) for start, rate in self.rows]

    def _read(self, typed: list[tuple[str, str]]) -> Any:
        bands, mark = self.declaration, self.draft.formatter.decimal_mark
        if any(start and not rate for start, rate in typed):
            raise UserError(tr("Each band needs a rate."))
        pairs = [
            (bands.threshold.read_typed(start or "0", mark), bands.rate.read_typed(rate, mark))
            for start, rate in typed
            if rate
        ]
        return bands.read(pairs) if pairs or not self.is_optional else None


class SelectionField(Field):
    declaration: Selection
    spans_form = True

    def __init__(self, draft: Draft[Any], name: str) -> None:
        super().__init__(draft, name)
        self.boxes = {key: QCheckBox(tr(text)) for key, text in self.declaration.options.items()}
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 0, 0, 0)
        layout.setSpacing(2)
        for box in self.boxes.values():
            box.clicked.connect(self._choose)
            layout.addWidget(box)

    def refresh(self) -> None:
        for key, box in self.boxes.items():
            box.setChecked(key in self.value)

    def _choose(self) -> None:
        chosen = tuple(key for key, box in self.boxes.items() if box.isChecked())
        self.draft.end_gesture()
        self.draft.edit(**{self.name: chosen})
