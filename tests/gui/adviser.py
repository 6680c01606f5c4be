"""Drives the window as a person would, and answers its dialogs."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QFileDialog

from gui.practice import tasks
from gui.toolkit import widgets
from gui.toolkit.widgets import Button

# Long enough for a first compilation on a slow machine. No test waits this long when all is well.
PATIENCE_MS = 120_000


class Adviser:
    def __init__(self, qtbot, window, monkeypatch):
        self.qtbot, self.window = qtbot, window
        self.page = window.go_to("Plan")
        self.messages, self.answer, self.file = [], Button.Ok, ""
        monkeypatch.setattr(widgets, "ask", self._ask)
        for dialog in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, dialog, lambda *_: (str(self.file), ""))

        monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(self.file))
        self.in_dialog = None
        monkeypatch.setattr(tasks, "run", self._run_dialog)

    @property
    def book(self):
        return self.window.desk.keeper.book

    @property
    def client(self):
        return self.window.draft.inputs

    @property
    def headline(self):
        self.wait()
        return self.page.result.summary.text

    def wait(self):
        self.qtbot.waitUntil(lambda: not self.window.runner.jobs, timeout=PATIENCE_MS)

    def go_to(self, name):
        self.page = self.window.go_to(name)
        if name == "Gap":
            self.page = self.page.go_to("goal-seek")
        self.wait()

    def compare(self, model):
        self.page = self.window.go_to("Compare").go_to(model)
        self.wait()

    def gap(self, model):
        self.page = self.window.go_to("Gap").go_to(model)
        self.wait()

    def longevity(self, model):
        self.page = self.window.go_to("Longevity").go_to(model)
        self.wait()

    def study(self, name):
        self.page = self.window.go_to("Studies").go_to(name)
        self.wait()

    def field(self, name):
        return self.page.form.field(name)

    def type(self, name, text, enter=True):
        self.type_in(self.field(name).editor, text, enter)

    def type_in(self, editor, text, enter=True):
        editor.setFocus()
        editor.selectAll()
        self.qtbot.keyClick(editor, Qt.Key.Key_Delete)
        self.qtbot.keyClicks(editor, text)
        if enter:
            self.qtbot.keyClick(editor, Qt.Key.Key_Return)

    def choose(self, name, text):
        editor = self.field(name).editor
        editor.activated.emit(editor.findText(text))

    def fill(self, card, **texts):
        """A flow or an account, which is unfolded if need be."""
        for name, text in texts.items():
            if name not in ("kind", "balance") and hasattr(card, "fold_button"):
                card.fold_button.setChecked(True)
            if chooser := card.choosers.get(name):
                assert chooser.findText(text) >= 0, text
                chooser.setCurrentIndex(chooser.findText(text))
                chooser.activated.emit(chooser.currentIndex())
            else:
                self.type_in(card.editors[name], text)

    def drag(self, name, positions):
        slider = self.field(name).slider
        slider.setSliderDown(True)
        for position in positions:
            slider.setSliderPosition(position)
            QApplication.processEvents()
        slider.setSliderDown(False)

    def press(self, keys):
        self.qtbot.keySequence(QApplication.focusWidget() or self.window, QKeySequence(keys))

    def _run_dialog(self, dialog):
        dialog.show()
        self.wait()
        self.in_dialog(dialog)
        self.wait()
        accepted = bool(dialog.result())
        dialog.close()
        dialog.deleteLater()
        return accepted

    def _ask(self, parent, text, buttons, icon):
        self.messages.append(text)
        if self.answer is None:  # Whatever lets the window close.
            return Button.Yes if buttons & Button.Yes else Button.Discard
        return self.answer
