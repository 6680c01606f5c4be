"""A form: sections of fields, with the rarely needed ones folded away under More."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QScrollArea, QVBoxLayout, QWidget

from core.text.translation import tr
from gui.forms.editors import follow_in_tab_order, mark_wrong
from gui.forms.field_kinds import field_for, input_in, row_showing
from gui.forms.fields import Field, parts_of
from gui.forms.item_list import items_in
from gui.toolkit.draft import Draft
from gui.toolkit.language import in_own_language
from gui.toolkit.widgets import label, toggle_button, tool_tip

Sections = Mapping[str, Sequence[str]]
"""The names of the inputs under each heading."""

WIDTH = 342
_LABEL_WIDTH = 132


@dataclass(frozen=True)
class _Row:
    caption: QLabel
    field: Field
    problem: QLabel


class Form(QScrollArea):
    def __init__(self, draft: Draft[Any], sections: Sections, more: Sections | None = None) -> None:
        super().__init__(widgetResizable=True)
        self.draft, self.language = draft, draft.language
        self._rows: dict[str, _Row] = {}
        self._with_parts: list[Field] = []
        self._model_errors: Mapping[str, str] = {}
        self._queries: Mapping[str, str] = {}
        self._revealed: set[str] = set()
        self._shown = draft.values
        self._headings: list[tuple[QLabel, Sequence[str]]] = []
        self._derived: Mapping[str, float] = {}
        self._options: Mapping[str, Sequence[str]] = {}
        self._more_sections = more or {}
        self._more: QWidget | None = None
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setFixedWidth(WIDTH)

        self._content = QWidget()
        self._layout = QVBoxLayout(self._content)
        self._layout.setContentsMargins(12, 2, 8, 4)
        self._layout.addWidget(self._add_sections(sections))
        self.more_button = toggle_button(tr("More"), tr("Less"))
        self.more_button.toggled.connect(self._unfold)
        self._layout.addWidget(self.more_button)
        self._layout.addStretch()
        self.more_button.setVisible(bool(more))
        self.setWidget(self._content)
        draft.changed.connect(self._follow_draft)
        self._refresh()

    @property
    def names(self) -> list[str]:
        """Of all its inputs, folded or not."""
        folded = (name for names in self._more_sections.values() for name in names)
        return list(dict.fromkeys(map(input_in, [*self._rows, *folded])))

    def field(self, name: str) -> Field | None:
        """The field for an input, unfolded if need be."""
        if any(name in names for names in self._more_sections.values()):
            self.more_button.setChecked(True)
        return self._rows[name].field if name in self._rows else None

    def append(self, widget: QWidget) -> None:
        """Put something more below the fields."""
        self._layout.insertWidget(self._layout.count() - 1, widget)

    def insert(self, widget: QWidget) -> None:
        """Put something between the first fields and the folded ones."""
        self._layout.insertWidget(self._layout.indexOf(self.more_button), widget)

    def problem(self, name: str) -> str:
        return self._rows[name].problem.text()

    def show_errors(self, errors: Mapping[str, str]) -> None:
        """What the model refused, besides what the draft knows to be wrong."""
        if errors != self._model_errors:
            self._model_errors = errors
            self._refresh()

    def show_queries(self, queries: Mapping[str, str]) -> None:
        """Inputs that were accepted, but look wrong."""
        if queries != self._queries:
            self._queries = queries
            self._refresh()
        elif self.draft.dragging:
            return
        for field in self._with_parts:
            field.show_queried_parts(parts_of(field.name, queries))

    def show_derived(self, derived: Mapping[str, float]) -> None:
        before, self._derived = self._derived, derived
        for name, row in self._rows.items():
            if not self.draft.dragging or derived.get(name) != before.get(name):
                row.field.show_derived(derived.get(name))
        if not self.draft.dragging or derived != before:
            for field in self._with_parts:
                field.show_derived_parts(parts_of(field.name, derived))

    def show_options(self, options: Mapping[str, Sequence[str]]) -> None:
        if options != self._options:
            self._options = options
            for name, row in self._rows.items():
                row.field.show_options(options.get(name, ()))

    def _add_sections(self, sections: Sections) -> QWidget:
        widget = QWidget(self._content)
        grid = QGridLayout(widget)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(4)
        grid.setColumnStretch(1, 1)
        for title, names in sections.items():
            if title:
                heading = label(tr(title).upper(), "section")
                heading.setContentsMargins(0, 9, 0, 1)
                grid.addWidget(heading, grid.rowCount(), 0, 1, 2)
                self._headings.append((heading, names))
            for name in names:
                self._add_row(grid, name)
        return widget

    def _add_row(self, grid: QGridLayout, name: str) -> None:
        field = field_for(self.draft, name)
        caption = label(tr(field.declaration.short_label or field.declaration.label), wrap=True)
        row = _Row(caption, field, label("", "remark", wrap=True))
        field.show_derived(self._derived.get(name))
        field.show_options(self._options.get(name, ()))
        if field.has_parts:
            self._with_parts.append(field)
            field.refresh()
            field.show_derived_parts(parts_of(field.name, self._derived))
            field.show_queried_parts(parts_of(field.name, self._queries))
        row.caption.setBuddy(field)
        for widget in (row.caption, field) if field.has_caption else ():
            widget.setToolTip(tool_tip(tr(field.declaration.help)))
        line = grid.rowCount()
        if field.spans_form:
            grid.addWidget(row.caption, line, 0, 1, 2)
            grid.addWidget(field, line + 1, 0, 1, 2)
        else:
            row.caption.setFixedWidth(_LABEL_WIDTH)
            grid.addWidget(row.caption, line, 0)
            grid.addWidget(field, line, 1)
        grid.addWidget(row.problem, grid.rowCount(), 0, 1, 2)
        self._rows[name] = row

    @in_own_language
    def _unfold(self, unfolded: bool) -> None:
        # Built on first use, to keep the window's start quick.
        if not self._more:
            self._more = self._add_sections(self._more_sections)
            self._layout.insertWidget(self._layout.count() - 1, self._more)
            follow_in_tab_order(self.more_button, self._more)
            self._refresh()
        self._more.setVisible(unfolded)

    def _follow_draft(self) -> None:
        """A drag's end refreshes every form, so until then the changed fields in sight will do."""
        draft = self.draft
        self._forget_shifted_places()
        if not draft.dragging or (self.isVisible() and (draft.errors or self._revealed)):
            self._refresh()
        elif self.isVisible():
            for row in self._rows.values():
                if row.field.value is not self._shown[row.field.name]:
                    row.field.refresh()
            self._shown = draft.values

    def _forget_shifted_places(self) -> None:
        """Once a list is longer or shorter, the model's last word may point at the wrong item."""
        for field in self._with_parts:
            now, before = field.value, self._shown[field.name]
            if now is not before and len(items_in(now)) != len(items_in(before)):
                self._model_errors = {
                    place: reason
                    for place, reason in self._model_errors.items()
                    if not place.startswith(f"{field.name}.")
                }

    def _refresh(self) -> None:
        draft, errors, wrong_rows = self.draft, {}, set()
        self._shown = draft.values
        for place, reason in (draft.errors or self._model_errors).items():
            name, _, part = place.partition(".")
            errors[name] = (part, reason)
            wrong_rows.add(row_showing(place, draft.values))
        # Once only, so that the user can look elsewhere while something is wrong.
        unseen, self._revealed = wrong_rows - self._revealed, wrong_rows
        for name in unseen:
            self.field(name)
        for name, row in self._rows.items():
            part, reason = errors.get(row.field.name, ("", ""))
            applies = name in wrong_rows or row.field.applies
            row.field.refresh()
            row.field.setEnabled(not type(draft.inputs).is_locked(name, draft.values))
            remark = (
                ""
                if row.field.show_problem(part, reason)
                else reason or self._queries.get(name, "")
            )
            row.problem.setText(remark)
            mark_wrong(row.problem, bool(reason))
            for widget, shown in (
                (row.caption, applies and row.field.has_caption),
                (row.field, applies),
                (row.problem, remark),
            ):
                widget.setVisible(bool(shown))
        for heading, names in self._headings:
            heading.setVisible(not all(self._rows[name].field.isHidden() for name in names))
