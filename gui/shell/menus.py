"""The menu bar."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from core.assumptions.countries.catalogue import COUNTRIES
from core.files import client_file
from core.text.translation import tr, tr_shipped
from gui.desk.shared import Desk
from gui.practice import tasks
from gui.shell.guide import GuideDialog
from gui.toolkit import theme
from gui.toolkit.widgets import add_action, menu_text

Key = QKeySequence.StandardKey


class Menus:
    def __init__(self, desk: Desk, pages: Iterable[str], go_to: Callable[[str], object]) -> None:
        self._desk, bar = desk, desk.window.menuBar()
        self._fill_file(bar.addMenu(tr("&File")))
        self._fill_edit(bar.addMenu(tr("&Edit")))
        self._fill_view(bar.addMenu(tr("&View")), pages, go_to)
        self._fill_practice(bar.addMenu(tr("&Practice")))
        self._fill_help(bar.addMenu(tr("&Help")))
        desk.draft.rested.connect(self._refresh)
        desk.presenting_changed.connect(self._refresh)
        self._refresh()

    def _fill_file(self, menu: QMenu) -> None:
        files, exports = self._desk.files, self._desk.exports
        add_action(menu, tr("&New client"), files.new, Key.New)
        add_action(menu, tr("&Open a client file…"), files.open, Key.Open)
        self.recent = menu.addMenu(tr("Open &recent"))
        self.recent.aboutToShow.connect(self._list_recent_files)
        examples = menu.addMenu(tr("Open an e&xample"))
        for name, country in COUNTRIES.items():
            for title in country.examples:
                show = partial(files.open_national_example, name, title)
                add_action(examples, f"{tr(country.title)}: {tr_shipped(title)}", show)
        examples.addSection(tr("From the papers"))
        for name, title in client_file.EXAMPLES.items():
            add_action(examples, tr(title), partial(files.open_example, name))
        menu.addSeparator()
        add_action(menu, tr("&Save a client file"), files.save, Key.Save)
        add_action(menu, tr("Save a client file &as…"), files.save_as, "Ctrl+Shift+S")
        add_action(menu, tr("&Export the report as PDF…"), exports.report, "Ctrl+E")
        add_action(menu, tr("Export this result as a &table…"), exports.result, "Ctrl+Shift+E")
        menu.addSeparator()
        add_action(menu, tr("&Quit"), self._desk.window.close, "Ctrl+Q")

    def _fill_edit(self, menu: QMenu) -> None:
        # Always enabled: text that is still being typed can be undone too.
        add_action(menu, tr("&Undo"), lambda: self._desk.draft_in_focus.undo(), Key.Undo)
        redo = add_action(menu, tr("&Redo"), lambda: self._desk.draft_in_focus.redo())
        redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        menu.addSeparator()
        add_action(
            menu, tr("Risk &questionnaire…"), partial(tasks.ask_about_risk, self._desk), "Ctrl+R"
        )

    def _fill_view(self, menu: QMenu, pages: Iterable[str], go_to: Callable[[str], object]) -> None:
        desk = self._desk
        for number, name in enumerate(pages, start=1):
            add_action(menu, tr(name), partial(go_to, name), f"Ctrl+{number}")
        menu.addSeparator()
        self._future = add_action(
            menu, tr("Results in &future money"), self._switch_money, "Ctrl+Shift+F"
        )
        self._presenting = add_action(
            menu,
            tr("&Presentation mode: hide other clients"),
            desk.switch_presenting,
            "Ctrl+Shift+P",
        )
        self._future.setCheckable(True)
        self._presenting.setCheckable(True)
        menu.addSeparator()
        group = QActionGroup(menu)
        for choice, title in theme.CHOICES.items():
            action = group.addAction(
                add_action(menu, tr(title), partial(self._choose_theme, choice))
            )
            action.setCheckable(True)
            action.setChecked(choice == desk.settings.text("theme", "system"))

    def _fill_practice(self, menu: QMenu) -> None:
        desk = self._desk
        add_action(menu, tr("&Country and language…"), partial(tasks.choose_country, desk))
        add_action(menu, tr("&House assumptions…"), partial(tasks.edit_assumptions, desk))
        menu.addSeparator()
        self._importing = add_action(
            menu, tr("&Import clients…"), partial(tasks.import_clients, desk)
        )
        add_action(menu, tr("&Export the book…"), partial(tasks.export_book, desk))
        menu.addSeparator()
        add_action(menu, tr("&Back up now"), desk.copies.back_up_now)
        restore = add_action(menu, tr("&Restore a backup…"), desk.keeper.restore)
        add_action(menu, tr("&Second backup folder…"), desk.copies.choose_second_folder)
        add_action(menu, tr("&Passphrase…"), desk.keeper.change_passphrase)
        move = menu.addMenu(tr("&Move the book to another computer"))
        add_action(move, tr("&Write it to a file…"), desk.copies.write_for_a_move)
        bring_in = add_action(move, tr("&Bring it in from a file…"), desk.copies.bring_in)
        self._replacing = (restore, bring_in)
        menu.aboutToShow.connect(self._guard_reports_under_way)

    def _guard_reports_under_way(self) -> None:
        """They would go on record in the other book, under whoever has the same id there."""
        is_writing = any(job.writes_files for job in self._desk.runner.jobs.values())
        for action in self._replacing:
            action.setEnabled(not is_writing)

    def _fill_help(self, menu: QMenu) -> None:
        add_action(menu, tr("&User guide"), self._show_guide, "F1")
        add_action(menu, tr("&About Pension Desk"), self._about)

    def _refresh(self) -> None:
        presenting = self._desk.is_presenting
        self._future.setChecked(self._desk.draft.values["money_terms"] == "future")
        self._presenting.setChecked(presenting)
        self.recent.setEnabled(not presenting)
        self._importing.setEnabled(not presenting)

    def _switch_money(self) -> None:
        draft = self._desk.draft
        draft.end_gesture()
        draft.edit(money_terms="today" if draft.values["money_terms"] == "future" else "future")

    def _list_recent_files(self) -> None:
        self.recent.clear()
        for path in self._desk.settings.recent.files:
            add_action(self.recent, menu_text(str(path)), partial(self._desk.files.open, path))
        if self.recent.isEmpty():
            self.recent.addAction(tr("None yet")).setEnabled(False)

    def _choose_theme(self, choice: str) -> None:
        self._desk.settings.set_text("theme", choice)
        theme.apply(choice)

    def _show_guide(self) -> None:
        window = self._desk.window
        guide = window.findChild(GuideDialog) or GuideDialog(window)
        guide.show()
        guide.raise_()
        guide.activateWindow()

    def _about(self) -> None:
        from gui.shell.about import AboutDialog  # Reading package metadata is slow to import.

        tasks.run(AboutDialog(self._desk.window))
