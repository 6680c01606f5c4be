"""The grid of correlations, which offers the nearest valid ones for those that are impossible."""

from functools import partial
from itertools import combinations

from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QVBoxLayout, QWidget

from core.assumptions.correlations import Correlations, Matrix, are_possible, nearest_valid
from core.errors import UserError
from core.text.formatting import Formatter
from core.text.translation import tr, tr_list, tr_shipped
from gui.forms.editors import LineEditor, mark_wrong, typing_timer
from gui.practice.assumption_parts import Part
from gui.toolkit.draft import Unreadable
from gui.toolkit.widgets import label, push_button, row_of, tool_tip

_CELL_WIDTH, _NAME_WIDTH = 80, 180
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class CorrelationGrid(Part):
    """Only the cells below the diagonal are shown; the others mirror them."""

    def __init__(self, names: list[str], correlations: Matrix) -> None:
        super().__init__()
        self.editors: dict[tuple[int, int], LineEditor] = {}
        self._names = names
        self._matrix = [list(row) for row in correlations]
        self._unreadable: dict[tuple[int, int], Unreadable] = {}
        self._captions: list[tuple[QLabel, int]] = []
        self._formatter = Formatter(locale=QLocale().name())
        self._pause = typing_timer(self)
        self._pause.timeout.connect(self.settle)
        self._cells = QWidget()
        self.offer = label(wrap=True)
        self.take_button = push_button(
            tr("Take the nearest valid correlations"), self._take_nearest
        )
        self._take_row = row_of(self.take_button, None)
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self._cells, self.problem, self._take_row, self.offer):
            self._layout.addWidget(widget)
        self._rebuild()

    @property
    def matrix(self) -> Matrix:
        return tuple(map(tuple, self._matrix))

    def rename(self, names: list[str]) -> None:
        self._names = names
        for caption, asset in self._captions:
            metrics, room = caption.fontMetrics(), caption.maximumWidth()
            name = tr_shipped(names[asset])
            caption.setText(metrics.elidedText(name, Qt.TextElideMode.ElideRight, room))
            caption.setToolTip(tool_tip(name))
        for cell, editor in self.editors.items():
            editor.setAccessibleName(self._pair(cell))
        self.settle()

    def add_asset(self, name: str) -> None:
        """It starts uncorrelated with the others."""
        self._matrix = [*([*row, 0.0] for row in self._matrix), [0.0] * len(self._matrix) + [1.0]]
        self._names = [*self._names, name]
        self._rebuild()

    def remove_asset(self, index: int) -> None:
        kept = [asset for asset in range(len(self._names)) if asset != index]
        self._matrix = [[self._matrix[row][column] for column in kept] for row in kept]
        self._names = [self._names[asset] for asset in kept]
        self._unreadable = {
            (kept.index(row), kept.index(column)): wrong
            for (row, column), wrong in self._unreadable.items()
            if index not in (row, column)
        }
        self._rebuild()

    def settle(self) -> None:
        self._pause.stop()
        for cell, editor in self.editors.items():
            mark_wrong(editor, cell in self._unreadable)
        problems = [f"{self._pair(cell)}: {each.reason}" for cell, each in self._unreadable.items()]
        impossible = not problems and not are_possible(self._matrix)
        if impossible:
            problems = [tr("No set of distinct assets can have all of these correlations.")]
            self.offer.setText(self._changes_to(nearest_valid(self._matrix)))
        self.show_problem("\n".join(problems))
        self.offer.setVisible(impossible)
        self._take_row.setVisible(impossible)

    def _rebuild(self) -> None:
        cells, count = QWidget(), len(self._names)
        grid = QGridLayout(cells)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setColumnStretch(count + 1, 1)
        self._captions, self.editors = [], {}
        for asset in range(count):
            beside, above, one = label(style="muted"), label(style="muted"), label("1", "muted")
            beside.setMaximumWidth(_NAME_WIDTH)
            above.setFixedWidth(_CELL_WIDTH)
            for widget in (above, one):
                widget.setAlignment(_RIGHT)
            one.setIndent(7)
            self._captions += [(beside, asset), (above, asset)]
            grid.addWidget(beside, asset + 1, 0)
            grid.addWidget(above, 0, asset + 1)
            grid.addWidget(one, asset + 1, asset + 1)
            for other in range(asset):
                self.editors[asset, other] = self._editor((asset, other))
                grid.addWidget(self.editors[asset, other], asset + 1, other + 1)
        self._layout.replaceWidget(self._cells, cells)
        self._cells.hide()
        self._cells.deleteLater()
        self._cells = cells
        self.rename(self._names)

    def _editor(self, cell: tuple[int, int]) -> LineEditor:
        editor, wrong = LineEditor(), self._unreadable.get(cell)
        editor.setFixedWidth(_CELL_WIDTH)
        editor.setAlignment(_RIGHT)
        editor.setText(wrong.typed if wrong else self._as_typed(self._matrix[cell[0]][cell[1]]))
        editor.textEdited.connect(partial(self._read, cell))
        editor.editingFinished.connect(self.settle)
        return editor

    def _read(self, cell: tuple[int, int], text: str) -> None:
        row, column = cell
        try:
            value = Correlations.entry.read_typed(text, self._formatter.decimal_mark)
        except UserError as error:
            self._unreadable[cell] = Unreadable(text, str(error) if text else tr("Needs a value."))
        else:
            self._matrix[row][column] = self._matrix[column][row] = value
            self._unreadable.pop(cell, None)
        self._pause.start()

    def _take_nearest(self) -> None:
        self._matrix = [list(row) for row in nearest_valid(self._matrix)]
        self._rebuild()

    def _changes_to(self, nearest: Matrix) -> str:
        return "\n".join(
            tr(
                "{assets}: {old} becomes {new}",
                assets=self._pair((row, column)),
                old=self._as_typed(self._matrix[row][column]),
                new=self._as_typed(nearest[row][column]),
            )
            for column, row in combinations(range(len(nearest)), 2)
            if nearest[row][column] != self._matrix[row][column]
        )

    def _pair(self, cell: tuple[int, int]) -> str:
        return tr_list([tr_shipped(self._names[asset]) for asset in sorted(cell)])

    def _as_typed(self, value: float) -> str:
        return Correlations.entry.as_typed(value, self._formatter)
