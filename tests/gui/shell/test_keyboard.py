from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLineEdit


def test_tab_reaches_every_control_of_every_page(adviser):
    window = adviser.window
    for name in [*window.page_names, "a flow"]:
        adviser.go_to(name if name in window.page_names else "Plan")
        if name == "a flow":
            adviser.page.form.tab_buttons[-1].click()
            adviser.page.form.more_button.click()
            adviser.qtbot.wait(10)
            adviser.wait()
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
