"""The window: navigation, pages and menus around one client."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QActionGroup, QCloseEvent, QGuiApplication, QKeySequence
from PySide6.QtWidgets import (
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QMainWindow,
    QMessageBox,
    QStackedWidget,
    QWidget,
)

from core import __version__
from core.files import client_file
from gui import theme, widgets
from gui.client_files import ClientFiles
from gui.draft import Draft
from gui.job_status import JobStatus
from gui.jobs import JobRunner
from gui.pages.compare import ComparePage
from gui.pages.consultation import gap_page, plan_page
from gui.settings import Settings
from gui.widgets import Button, add_action, menu_text

Key = QKeySequence.StandardKey
_NAVIGATION_WIDTH = 96


class MainWindow(QMainWindow):
    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self._settings = settings
        self._apply_theme()
        self.draft = Draft(client_file.example("saver"), self)
        self.runner = JobRunner(self)
        self.files = ClientFiles(self, self.draft, self.runner, settings)
        self._page_makers: dict[str, Callable[[], QWidget]] = {
            "Plan": partial(plan_page, self.draft, self.runner),
            "Compare": partial(ComparePage, self.draft, self.runner),
            "Gap": partial(gap_page, self.draft, self.runner),
        }
        self._pages: dict[str, QWidget] = {}
        self.job_status = JobStatus(self.runner)
        self.statusBar().addPermanentWidget(self.job_status)
        self.statusBar().setSizeGripEnabled(False)

        self._lay_out()
        self._add_file_menu()
        self._add_edit_menu()
        self._add_view_menu()
        add_action(self.menuBar().addMenu("&Help"), "&About Pension Desk", self._about)
        self.draft.changed.connect(self._show_title)
        self.draft.history.cleanChanged.connect(self._show_title)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)
        self._show_title()
        self.go_to("Plan")
        if not self.restoreGeometry(settings.geometry):
            self.resize(self.screen().availableSize().boundedTo(QSize(1366, 768)))

    def go_to(self, name: str) -> QWidget:
        """Show a page. It is built on its first visit."""
        self.draft.settle.emit()
        if name not in self._pages:
            self._pages[name] = self._page_makers[name]()
            self._stack.addWidget(self._pages[name])
        self._stack.setCurrentWidget(self._pages[name])
        self._navigation.setCurrentRow(list(self._page_makers).index(name))
        return self._pages[name]

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self._may_stop_jobs() and self.files.may_leave()):
            event.ignore()
            return
        self._settings.geometry = self.saveGeometry()
        self.hide()
        self.runner.shut_down()

    def _may_stop_jobs(self) -> bool:
        titles = [job.title for job in self.runner.jobs.values() if job.writes_files]
        if not titles:
            return True
        question = f"{titles[0]} has not finished. Stop it and quit?"
        answer = widgets.ask(self, question, Button.Yes | Button.No, QMessageBox.Icon.Question)
        return answer == Button.Yes

    def _lay_out(self) -> None:
        self._navigation = QListWidget()
        self._navigation.setObjectName("navigation")
        self._navigation.setAccessibleName("Pages")
        self._navigation.setFixedWidth(_NAVIGATION_WIDTH)
        self._navigation.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for name in self._page_makers:
            QListWidgetItem(name, self._navigation).setSizeHint(QSize(0, 36))
        self._navigation.currentTextChanged.connect(self.go_to)
        self._stack = QStackedWidget()
        centre = QWidget()
        layout = QHBoxLayout(centre)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self._navigation)
        layout.addWidget(self._stack, 1)
        self.setCentralWidget(centre)

    def _add_file_menu(self) -> None:
        menu, files = self.menuBar().addMenu("&File"), self.files
        add_action(menu, "&New client", files.new, Key.New)
        add_action(menu, "&Open…", files.open, Key.Open)
        self.recent_menu = menu.addMenu("Open &recent")
        self.recent_menu.aboutToShow.connect(self._list_recent_files)
        examples = menu.addMenu("Open an e&xample")
        for name, title in client_file.EXAMPLES.items():
            add_action(examples, title, partial(files.open_example, name))
        menu.addSeparator()
        add_action(menu, "&Save", files.save, Key.Save)
        add_action(menu, "Save &as…", files.save_as, "Ctrl+Shift+S")
        add_action(menu, "&Export the report as PDF…", files.export_report, "Ctrl+E")
        menu.addSeparator()
        add_action(menu, "&Quit", self.close, "Ctrl+Q")

    def _add_edit_menu(self) -> None:
        # Always enabled: text that is still being typed can be undone too.
        menu = self.menuBar().addMenu("&Edit")
        add_action(menu, "&Undo", self.draft.undo, Key.Undo)
        redo = add_action(menu, "&Redo", self.draft.redo)
        redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])

    def _add_view_menu(self) -> None:
        menu = self.menuBar().addMenu("&View")
        for number, name in enumerate(self._page_makers, start=1):
            add_action(menu, name, partial(self.go_to, name), f"Ctrl+{number}")
        menu.addSeparator()
        future = add_action(menu, "Results in &future money", self._switch_money, "Ctrl+Shift+F")
        future.setCheckable(True)
        self.draft.changed.connect(
            lambda: future.setChecked(self.draft.values["money_terms"] == "future")
        )
        menu.addSeparator()
        group = QActionGroup(menu)
        for choice, title in theme.CHOICES.items():
            action = group.addAction(add_action(menu, title, partial(self._choose_theme, choice)))
            action.setCheckable(True)
            action.setChecked(choice == self._settings.text("theme", "system"))

    def _switch_money(self) -> None:
        self.draft.end_gesture()
        is_future = self.draft.values["money_terms"] == "future"
        self.draft.edit(money_terms="today" if is_future else "future")

    def _list_recent_files(self) -> None:
        self.recent_menu.clear()
        for path in self._settings.recent_files:
            add_action(self.recent_menu, menu_text(str(path)), partial(self.files.open, path))
        if self.recent_menu.isEmpty():
            self.recent_menu.addAction("None yet").setEnabled(False)

    def _choose_theme(self, choice: str) -> None:
        self._settings.set_text("theme", choice)
        self._apply_theme()

    def _apply_theme(self) -> None:
        theme.apply(self._settings.text("theme", "system"))

    def _show_title(self) -> None:
        # Qt replaces [*] with the mark of unsaved changes, and [*][*] with the text itself.
        name = (self.draft.inputs.name or "New client").replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name} [*]– Pension Desk")
        self.setWindowModified(not self.draft.history.isClean())

    def _about(self) -> None:
        text = (
            f"Pension Desk {__version__}\n\nIt works offline: no client data leaves this computer."
        )
        widgets.ask(self, text, Button.Ok, QMessageBox.Icon.Information)
