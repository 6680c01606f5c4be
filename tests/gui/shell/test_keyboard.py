from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLineEdit


def test_tab_reaches_every_control_of_every_page(adviser):
    window = adviser.window
    for name in window.page_names:
        adviser.go_to(name)
        controls = {
            widget
            for kind in (QAbstractButton, QComboBox, QLineEdit)
            for widget in window.findChildren(kind)
            if widget.isVisible() and widget.isEnabled()
            if widget.focusPolicy() & Qt.FocusPolicy.TabFocus
        }
        reached = set()
        for _ in range(2 * len(controls) + 10):
            adviser.qtbot.keyClick(QApplication.focusWidget() or window, Qt.Key.Key_Tab)
            reached.add(QApplication.focusWidget())
        assert controls, name
        assert controls <= reached, name
