"""The headline, and below it the explanation beside panels of figures."""

from collections.abc import Sequence
from itertools import zip_longest
from operator import le

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from core.presentation.result import Panel, Presentation
from core.presentation.tables import Action
from core.text.formatting import Formatter
from core.text.translation import tr
from gui.toolkit.widgets import Card, label, push_button, toggle_button

SENTENCES_SHOWN, _MOST_LETTERS = 2, 420
_FIGURES_IN_A_COLUMN = 4
_WIDEST_CAPTION = 185


class PanelView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._title = label(style="section")
        self._words: list[str] = []
        self._rows: list[tuple[QLabel, QLabel]] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(2)
        self._grid.setHorizontalSpacing(10)
        self._grid.addWidget(self._title, 0, 0, 1, 2)
        self._grid.setRowStretch(_FIGURES_IN_A_COLUMN + 1, 1)

    @property
    def figures(self) -> dict[str, str]:
        return {name.text(): value.text() for name, value in self._rows if not name.isHidden()}

    def show_panel(self, panel: Panel, formatter: Formatter) -> None:
        words = [panel.title, *(figure.label for figure in panel.figures)]
        if words != self._words:
            self._words = words
            self._name(*words)
        for (_, value), figure in zip(self._rows, panel.figures, strict=False):
            value.setText(formatter.show(figure.value, figure.unit))

    def _name(self, title: str, *labels: str) -> None:
        self._title.setText(title.upper())
        while len(self._rows) < len(labels):
            self._add_row()
        for (caption, value), text in zip_longest(self._rows, labels):
            caption.setVisible(text is not None)
            value.setVisible(text is not None)
            elide = Qt.TextElideMode.ElideRight
            caption.setText(caption.fontMetrics().elidedText(text or "", elide, _WIDEST_CAPTION))

    def _add_row(self) -> None:
        caption, value = label(), label(style="figure")
        value.setAlignment(Qt.AlignmentFlag.AlignRight)
        value.setMinimumWidth(66)
        column, row = divmod(len(self._rows), _FIGURES_IN_A_COLUMN)
        self._grid.addWidget(caption, row + 1, 2 * column)
        self._grid.addWidget(value, row + 1, 2 * column + 1)
        self._rows.append((caption, value))


class Summary(Card):
    acted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.headline, self.outcome = (
            label("", "headline", wrap=True),
            label("", "outcome", wrap=True),
        )
        self.explanation = label("", "muted", wrap=True)
        self.panels: list[PanelView] = []
        self._room: list[int] = []
        words = QVBoxLayout()
        words.setSpacing(4)
        self._sentences: Sequence[str] = ()
        self.more_button = toggle_button(tr("More"), tr("Less"))
        self.more_button.setAccessibleName(tr("The whole explanation"))
        self.more_button.toggled.connect(self._explain)
        self.left_out = label("", "warning", wrap=True)
        self._action: Action | None = None
        self.action_button = push_button("", lambda: self.acted.emit(self._action))
        words.addWidget(self.outcome)
        words.addWidget(self.left_out)
        below = QHBoxLayout()
        below.addWidget(self.explanation, 1)
        below.addWidget(self.more_button, 0, Qt.AlignmentFlag.AlignBottom)
        words.addLayout(below)
        words.addWidget(self.action_button, 0, Qt.AlignmentFlag.AlignLeft)
        words.addStretch()
        self._columns = QHBoxLayout()
        self._columns.setSpacing(22)
        self._columns.addLayout(words, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(14, 10, 14, 8)
        layout.setSpacing(4)
        layout.addWidget(self.headline)
        layout.addLayout(self._columns, 1)

    @property
    def text(self) -> str:
        """Any advice, and what comes of it."""
        return f"{self.headline.text()} {self.outcome.text()}".strip()

    def show_presentation(
        self, presentation: Presentation, formatter: Formatter, *, steady: bool
    ) -> None:
        # A line less of text must not make the charts below jump during a drag.
        self.setMinimumHeight(self.height() if steady else 0)
        self.headline.setText(presentation.lead or presentation.headline)
        self.outcome.setText(presentation.headline if presentation.lead else "")
        self.outcome.setVisible(bool(presentation.lead))
        self.left_out.setText(presentation.left_out)
        self.left_out.setVisible(bool(presentation.left_out))
        self._action = presentation.action
        self.action_button.setText(self._action.label if self._action else "")
        self.action_button.setVisible(bool(self._action))
        self._sentences = presentation.explanation
        self._explain()
        if not steady:
            self.more_button.setVisible(len(self._sentences) > self._in_sight)
        while len(self.panels) < len(presentation.panels):
            self.panels.append(PanelView())
            self._columns.addWidget(self.panels[-1])
        for index, view in enumerate(self.panels):
            view.setVisible(index < len(presentation.panels))
            if index < len(presentation.panels):
                view.show_panel(presentation.panels[index], formatter)
        self._lay_out_unless(steady)

    def _lay_out_unless(self, steady: bool) -> None:
        """Wrapping text is dear, so during a drag it is done only for a text that has grown."""
        lengths = [len(each.text()) * each.isVisible() for each in self.findChildren(QLabel)]
        fits = steady and len(lengths) == len(self._room) and all(map(le, lengths, self._room))
        if not fits:
            self._room = lengths
        for widget in (self, *self.panels):
            if layout := widget.layout():
                layout.setEnabled(not fits)
                layout.update()

    @property
    def _in_sight(self) -> int:
        """Long sentences must not squeeze the charts."""
        words = len(self.text) + sum(map(len, self._sentences[:SENTENCES_SHOWN]))
        return SENTENCES_SHOWN if words <= _MOST_LETTERS else 1

    def _explain(self) -> None:
        whole = self.more_button.isChecked()
        self.explanation.setText(" ".join(self._sentences[: None if whole else self._in_sight]))
