"""Qt's editors, taught to behave in a long form with one undo history."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QEvent, QPoint, QPointF, QStringListModel, Qt, QTimer, Signal
from PySide6.QtGui import (
    QAction,
    QFocusEvent,
    QIcon,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QPen,
    QPixmap,
    QWheelEvent,
)
from PySide6.QtWidgets import (
    QComboBox,
    QCompleter,
    QLayout,
    QLineEdit,
    QPlainTextEdit,
    QSlider,
    QToolButton,
    QWidget,
)

from gui.toolkit import theme

_TYPING_PAUSE_MS = 450
_ROOM_FOR_SCROLLING = 24


def typing_timer(parent: QWidget) -> QTimer:
    """Waits for a pause, so that the 4 of 45 is not refused as an age."""
    return QTimer(parent, interval=_TYPING_PAUSE_MS, singleShot=True)


def mark_wrong(editor: QWidget, wrong: bool) -> None:
    if bool(editor.property("wrong")) != wrong:
        editor.setProperty("wrong", wrong)
        editor.style().unpolish(editor)
        editor.style().polish(editor)


def follow_in_tab_order(previous: QWidget, part: QWidget) -> None:
    """For a `part` that was built later than what stands below it."""
    layout = part.layout()
    stops = [
        (widget, widget.focusPolicy(), widget.focusProxy())
        for widget in (_in_reading_order(layout) if layout else ())
        if widget is not previous
    ]
    # Tab stops at a widget with a proxy too, but Qt only moves one that takes the focus itself.
    for widget, _, _ in stops:
        widget.setFocusProxy(None)  # type: ignore[arg-type]
        widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        QWidget.setTabOrder(previous, widget)
        previous = widget
    for widget, policy, proxy in stops:
        widget.setFocusPolicy(policy)
        if proxy:
            widget.setFocusProxy(proxy)


def _in_reading_order(layout: QLayout) -> Iterator[QWidget]:
    for item in filter(None, map(layout.itemAt, range(layout.count()))):
        if widget := item.widget():
            yield widget
        if inner := widget.layout() if widget else item.layout():
            yield from _in_reading_order(inner)


def _is_undo_key(event: QEvent) -> bool:
    return (
        isinstance(event, QKeyEvent)
        and event.type() == QEvent.Type.ShortcutOverride
        and any(map(event.matches, (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)))
    )


def _arrow() -> QIcon:
    picture = QPixmap(48, 48)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.qt_colour(theme.DISABLED))
        painter.drawPolygon([QPoint(11, 18), QPoint(37, 18), QPoint(24, 33)])
    return QIcon(picture)


class LineEditor(QLineEdit):
    stepped = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._unit = ""
        self.options: Sequence[str] = ()
        self._opener: QAction | None = None

    def set_options(self, options: Sequence[str]) -> None:
        """An arrow in the box lists them, as does the Down key; typing narrows the list."""
        if list(options) == list(self.options):
            return
        self.options = options
        if not self._opener:
            self._opener = self.addAction(_arrow(), QLineEdit.ActionPosition.TrailingPosition)
            self._opener.triggered.connect(self._list_options)
            self._listed = QStringListModel(self)
            self._completer = QCompleter(self._listed, self)
            self._completer.setFilterMode(Qt.MatchFlag.MatchContains)
            self._completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            self._completer.activated.connect(self.pick)
            self.setCompleter(self._completer)
        self._listed.setStringList(list(options))
        self._opener.setVisible(bool(options))

    def pick(self, option: str) -> None:
        self.setText(option)
        self.textEdited.emit(option)
        self.editingFinished.emit()

    def _list_options(self) -> None:
        self._completer.setCompletionPrefix("")
        self._completer.complete()

    def set_unit(self, unit: str) -> None:
        """Shown inside the box, to the right of the number."""
        if unit != self._unit:
            self._unit = unit
            self.setTextMargins(0, 0, self.fontMetrics().horizontalAdvance(unit) + 3, 0)

    def event(self, event: QEvent) -> bool:
        return False if _is_undo_key(event) else super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down and self.options:
            self._list_options()
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.stepped.emit(1 if event.key() == Qt.Key.Key_Up else -1)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        hint = "" if self.text() else self.placeholderText()
        if hint and not hint[-1].isdigit():
            return  # "None" and "At cost" have no unit.
        with QPainter(self) as painter:
            painter.setPen(theme.qt_colour(theme.MUTED))
            place = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            painter.drawText(self.rect().adjusted(0, 0, -6, 0), place, self._unit)


class NotesEditor(QPlainTextEdit):
    editingFinished = Signal()

    def __init__(self) -> None:
        super().__init__(tabChangesFocus=True)

    def event(self, event: QEvent) -> bool:
        return False if _is_undo_key(event) else super().event(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.editingFinished.emit()


class Chooser(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)

    def showPopup(self) -> None:
        """The list is as wide as its longest option, though the box is not."""
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + _ROOM_FOR_SCROLLING)
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # Scrolling the form must not change a client.


class FoldButton(QToolButton):
    """A chevron, which points down while what it folds away is in sight."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("link")
        self.setCheckable(True)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFixedSize(18, 22)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(theme.qt_colour(theme.ACCENT), 1.6))
            painter.translate(self.width() / 2, self.height() / 2)
            painter.rotate(90 * self.isChecked())
            painter.drawPolyline([QPointF(-2, -4), QPointF(2, 0), QPointF(-2, 4)])


class Slider(QSlider):
    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        # The box beside it takes the arrow keys, so it needs no tab stop of its own.
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()
