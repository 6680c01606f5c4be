"""A walk through the consultation, and what can be read or is cut off at each stop."""

import datetime
import re

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QDialogButtonBox,
    QLabel,
    QLineEdit,
    QListWidget,
    QMenu,
    QScrollArea,
    QTabBar,
    QTableView,
    QTabWidget,
    QTextBrowser,
    QWidget,
)

from core.household.accounts import usual_accounts
from core.household.case_file import REPORT_SECTIONS
from core.household.holdings import into_accounts
from core.household.new_clients import national_example
from core.household.variants import Variant
from core.mortality.basis import BUILT_IN_BASES, built_in_basis
from core.numerics.progress import Progress
from core.report.client import write_report
from core.text.translation import tr
from gui.charts.card import ChartCard
from gui.desk.book_dialogs import PassphraseDialog, RestoreDialog, SecondFolderDialog
from gui.forms.accounts_field import ROWS
from gui.forms.choice_fields import BasisField
from gui.forms.household_form import HouseholdForm
from gui.pages import compare
from gui.practice.advice_record import ReviewDialog
from gui.practice.assumptions_dialog import AssumptionsDialog
from gui.practice.home_country import HomeCountryDialog
from gui.practice.import_dialog import ImportDialog
from gui.practice.risk_dialog import RiskDialog
from gui.results.summary import PanelView
from gui.shell.about import AboutDialog
from gui.shell.guide import GuideDialog

_TABS = {
    "Compare": [tab.model for tab in compare._TABS],
    "Gap": ["goal-seek", "pension-gap"],
    "Longevity": ["longevity"],
}


def full_client(country, example):
    """With something to show in every section."""
    client = national_example(country, example).changed(
        paths=400, trees=1, stage_years=[5], branching=[8], current_entered=True
    )
    if client.has_partner:  # Each remedy takes a search, which only Italy's few choices make quick.
        client = client.changed(goal_income=client.salary * (2 if country == "italy" else 0.5))
    # A couple's search is slow, so only one person's variant differs.
    other = client if client.has_partner else client.changed(risk_aversion=8)
    return client.changed(
        variants=[Variant.pinning("1", other)],
        essential_spending=client.salary / 2,
        report_sections=tuple(REPORT_SECTIONS),
    )


def results(adviser):
    """Yields the name of each view of a result while it is on the screen."""
    window = adviser.window
    for name in ("Plan", *_TABS):
        for tab in _TABS.get(name, [None]):
            page = window.go_to(name)
            page = page.go_to(tab) if tab else page
            adviser.wait()
            for index in range(max(page.result.board.count(), 1)):
                page.result.board.setCurrentIndex(index)
                yield f"{tab or name}-{index}"
            if name == "Plan" and isinstance(page.form, HouseholdForm):
                for index in (1, 2) if adviser.client.has_partner else ():
                    page.form.open_tab(index)
                    yield f"Plan-form-{index}"
            page.form.more_button.setChecked(page.form.more_button.isVisible())
            yield f"{tab or name}-more"


def pages(adviser):
    """The results, and then the other pages."""
    yield from results(adviser)
    window = adviser.window
    # The preview is a picture, so the appendices would only cost time.
    window.draft.edit(report_sections=())
    report = window.go_to("Report")
    adviser.wait()
    for index in range(report.tabs.count()):
        report.tabs.setCurrentIndex(index)
        yield f"Report-{index}"
    window.desk.current.ensure_in_book()
    window.go_to("Clients")
    yield "Clients"
    yield from _accounts(adviser)


def _accounts(adviser):
    """Each person's products, unfolded. Afterwards the client is as they were."""
    draft, form, client = adviser.window.draft, adviser.window.go_to("Plan").form, adviser.client
    owners = ["client", "partner"][: len(client.people)]
    usual = [each for owner in owners for each in usual_accounts(client.country, owner)]
    changes = {"accounts": client.accounts} if client.accounts else into_accounts(client)
    changes |= {"recommend": client.recommend and not client.has_partner}  # Spares a slow search.
    draft.edit(**changes | {"accounts": (*changes["accounts"], *usual)})
    adviser.wait()
    for owner in owners:
        for line in form.field(ROWS[owner]).lines:
            line.fold_button.setChecked(True)
        yield f"Plan-accounts-{owner}"
    draft.undo()
    adviser.wait()


def dialogs(adviser, folder):
    """Yields each dialog, once for each of its tabs."""
    window, desk, book = adviser.window, adviser.window.desk, adviser.book
    client = adviser.client.changed(report_sections=())
    client_id = desk.current.ensure_in_book()
    book.record_advice(client_id, write_report(folder / "1.pdf", client, "it_IT", Progress()))
    table = folder / "1.csv"
    born = datetime.date(1970, 3, 24)
    headings = ",".join(map(tr, ("Name", "Date of birth", "Savings")))
    table.write_text(f"{headings},?\n1,{born},1000,\n2,{born},-5,\n", encoding="utf-8")
    book.back_up()
    bases = list(map(built_in_basis, BUILT_IN_BASES))
    for dialog in (
        HomeCountryDialog(window, desk.settings),
        RiskDialog(window, desk.draft),
        AssumptionsDialog(window, book, desk.dialogs, bases, client.country),
        ImportDialog(window, book, desk.runner, table, client.country),
        ReviewDialog(desk, book, *book.advice_of(client_id)[0]),
        PassphraseDialog.for_book(window, False),
        PassphraseDialog.for_a_move(window),
        SecondFolderDialog(window, None, False),
        RestoreDialog(window, book.backups(), None),
        AboutDialog(window),
        GuideDialog(window),
    ):
        dialog.show()
        adviser.wait()
        tabs = dialog.findChild(QTabWidget)
        for index in range(max(tabs.count(), 1) if tabs else 1):
            if tabs:
                tabs.setCurrentIndex(index)
            yield f"{type(dialog).__name__}-{index}", dialog
        dialog.hide()
        dialog.deleteLater()


def texts_in(root):
    """All that is shown, read aloud or offered on hovering, but for Qt's own buttons."""
    for widget in _visible_in(root):
        yield from (widget.windowTitle(), widget.accessibleName(), widget.accessibleDescription())
        yield re.sub(r"<.*?>|&#?\w+;", "", widget.toolTip())
        if isinstance(widget, QLabel | QAbstractButton):
            yield "" if isinstance(widget.parent(), QDialogButtonBox) else widget.text()
        elif isinstance(widget, QLineEdit):
            yield from (widget.text(), widget.placeholderText())
        elif isinstance(widget, QComboBox):
            yield from map(widget.itemText, range(widget.count()))
        elif isinstance(widget, QTabBar):
            yield from map(widget.tabText, range(widget.count()))
        elif isinstance(widget, QTextBrowser):
            yield from widget.toPlainText().splitlines()
        elif isinstance(widget, QTableView | QListWidget):
            yield from _cells(widget)
        elif isinstance(widget, ChartCard):
            chart = widget.chart
            yield from (chart.x.title, chart.y.title, *(mark.label for mark in chart.marks))
            yield from (column.title for column in chart.table.columns)
            yield from (name for axis in (chart.x, chart.y) for _, name in axis.named_ticks or ())
    for menu in root.findChildren(QMenu):
        yield from (menu.title(), *(action.text() for action in menu.actions()))


def cut_off_in(root):
    """Texts that have too little room."""
    if root.width() > 1366 or root.height() > 730:
        yield f"{type(root).__name__} of {root.width()} by {root.height()}"
    for widget in _visible_in(root):
        if isinstance(widget, HouseholdForm) and _scrolls_while_folded(widget):
            yield "The form scrolls"
        width_of = widget.fontMetrics().horizontalAdvance
        if isinstance(widget.parent(), PanelView) and widget.text().endswith("…"):
            yield widget.text()
        elif isinstance(widget, QLabel) and widget.text():
            parts = (
                re.split(r"\s|(?<=[-/])", widget.text()) if widget.wordWrap() else [widget.text()]
            )
            if max(width_of(part.replace("&", "")) for part in parts) > widget.width() + 1:
                yield widget.text()
        elif isinstance(widget, QAbstractButton) and widget.text():
            if widget.sizeHint().width() > widget.width() + 4:
                yield widget.text()
        elif isinstance(widget, QComboBox):
            is_long_list = isinstance(widget.parent(), BasisField) or widget.count() > 20
            shown = [widget.currentIndex()] if is_long_list else range(widget.count())
            yield from (t for t in map(widget.itemText, shown) if width_of(t) > widget.width() - 26)
        elif isinstance(widget, QLineEdit):
            room = widget.width() - widget.textMargins().right() - 14
            yield from [widget.placeholderText()] * (width_of(widget.placeholderText()) > room > 0)
        elif isinstance(widget, QTabBar) and widget.sizeHint().width() > widget.width():
            yield " | ".join(map(widget.tabText, range(widget.count())))
        elif (
            isinstance(widget, QScrollArea) and widget.widget().width() > widget.viewport().width()
        ):
            yield f"{type(widget).__name__} scrolls sideways"
        elif isinstance(widget, QTableView) and widget.horizontalHeader().isVisible():
            header, model = widget.horizontalHeader(), widget.model()
            for column in range(model.columnCount()):
                if header.sectionSizeHint(column) > header.sectionSize(column) + 6 > 6:
                    yield model.headerData(column, Qt.Orientation.Horizontal)
                for row in range(min(model.rowCount(), 30)):
                    text = str(model.data(model.index(row, column)) or "")
                    lines = max(widget.rowHeight(row) // widget.fontMetrics().height(), 1)
                    yield from [text] * (
                        width_of(text) > lines * header.sectionSize(column) - 4 > 0
                    )
        elif isinstance(widget, QListWidget) and widget.objectName() == "navigation":
            yield from (text for text in _cells(widget) if width_of(text) > widget.width() - 28)


def _scrolls_while_folded(form):
    """On Plan, where the client's own tab must fit as it opens."""
    is_plain = form.tab_buttons[0].isChecked() and not form.more_button.isChecked()
    return is_plain and "variants" not in form.names and form.verticalScrollBar().maximum() > 0


def _visible_in(root):
    for _ in range(4):  # Layouts settle over several turns.
        QApplication.processEvents()
    widgets = (root, *root.findChildren(QWidget))
    return [each for each in widgets if each.isVisible() and each.window() is root.window()]


def _cells(view: QAbstractItemView):
    model = view.model()
    for column in range(model.columnCount() if isinstance(view, QTableView) else 1):
        if isinstance(view, QTableView) and view.horizontalHeader().isVisible():
            yield str(model.headerData(column, Qt.Orientation.Horizontal) or "")
        for row in range(min(model.rowCount(), 30)):
            yield str(model.data(model.index(row, column)) or "")
