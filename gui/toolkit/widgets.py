"""Small widgets that show text as text. Qt would otherwise guess that a name is HTML."""

import html
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLabel,
    QMainWindow,
    QMenu,
    QMessageBox,
    QPushButton,
    QToolButton,
    QWidget,
)

from core.text.translation import keeping_language

Button = QMessageBox.StandardButton
_MESSAGE_MS = 8000


def label(text: str = "", style: str = "", *, wrap: bool = False) -> QLabel:
    """`style` is a name in the theme's style sheet."""
    widget = QLabel(text)
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setObjectName(style)
    widget.setWordWrap(wrap)
    return widget


def link_button(text: str) -> QToolButton:
    button = QToolButton()
    button.setObjectName("link")
    button.setText(text)
    button.setCursor(Qt.CursorShape.PointingHandCursor)
    return button


def toggle_button(text: str, text_when_on: str) -> QToolButton:
    button = link_button(text)
    button.setCheckable(True)
    button.toggled.connect(lambda is_on: button.setText(text_when_on if is_on else text))
    return button


def push_button(text: str, respond: Callable[[], object]) -> QPushButton:
    button = QPushButton(text, autoDefault=False)
    button.clicked.connect(keeping_language(lambda: respond()))
    return button


def row_of(*parts: QWidget | None) -> QWidget:
    """Widgets side by side. None takes up the spare room."""
    row = QWidget()
    layout = QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    for part in parts:
        if part:
            layout.addWidget(part)
        else:
            layout.addStretch()
    return row


class Card(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("card")


def tool_tip(text: str) -> str:
    return f"<p>{html.escape(text)}</p>"


def menu_text(text: str) -> str:
    return text.replace("&", "&&")


def add_action(
    menu: QMenu,
    text: str,
    respond: Callable[[], object],
    shortcut: QKeySequence.StandardKey | str = "",
) -> QAction:
    action = menu.addAction(text)
    action.setShortcut(QKeySequence(shortcut))
    action.triggered.connect(lambda: respond())
    return action


def ask(parent: QWidget | None, text: str, buttons: Button, icon: QMessageBox.Icon) -> Button:
    box = QMessageBox(icon, "Pension Desk", text, buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def confirm(parent: QWidget, question: str) -> bool:
    return ask(parent, question, Button.Yes | Button.No, QMessageBox.Icon.Question) == Button.Yes


def complain(parent: QWidget | None, text: str) -> None:
    ask(parent, text, Button.Ok, QMessageBox.Icon.Warning)


def tell(window: QMainWindow, message: str) -> None:
    window.statusBar().showMessage(message, _MESSAGE_MS)
