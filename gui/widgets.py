"""Small widgets that show text as text. Qt would otherwise guess that a name is HTML."""

import html
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QFrame, QLabel, QMenu, QMessageBox, QToolButton, QWidget

Button = QMessageBox.StandardButton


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


def ask(parent: QWidget, text: str, buttons: Button, icon: QMessageBox.Icon) -> Button:
    box = QMessageBox(icon, "Pension Desk", text, buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def complain(parent: QWidget, text: str) -> None:
    ask(parent, text, Button.Ok, QMessageBox.Icon.Warning)
