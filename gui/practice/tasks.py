"""The practice's dialogs, and what follows from each. Large ones are imported on first use."""

from PySide6.QtWidgets import QDialog

from core.household.new_clients import opening_example
from core.inputs.declarations import TABLE_PATTERNS
from core.mortality.basis import BUILT_IN_BASES, built_in_basis
from core.text.translation import tr
from gui.desk.shared import Desk
from gui.practice.home_country import HomeCountryDialog
from gui.toolkit import widgets


def ask_about_risk(desk: Desk) -> None:
    from gui.practice.risk_dialog import RiskDialog

    if desk.files.is_complete(tr("The client cannot be asked yet.")):
        run(RiskDialog(desk.window, desk.draft))


def choose_country(desk: Desk) -> None:
    run(HomeCountryDialog(desk.window, desk.settings))


def welcome(desk: Desk) -> None:
    """Once: closing the dialog keeps what it shows."""
    if desk.settings.knows_country:
        return
    dialog = HomeCountryDialog(desk.window, desk.settings)

    def show_example() -> None:
        if desk.current.id is None and not desk.files.path and not desk.draft.history.count():
            desk.files.load(opening_example(dialog.country.currentData()))

    show_example()
    dialog.country.currentIndexChanged.connect(show_example)
    dialog.rejected.connect(dialog.remember)
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()


def edit_assumptions(desk: Desk) -> None:
    from gui.practice.assumptions_dialog import AssumptionsDialog

    if book := desk.book_or_complain():
        bases = [*map(built_in_basis, BUILT_IN_BASES), *desk.saved_bases]
        dialog = AssumptionsDialog(desk.window, book, desk.dialogs, bases, desk.settings.country)
        dialog.saved.connect(desk.current.follow_house_set)
        run(dialog)
        desk.offer_assumptions()


def import_clients(desk: Desk) -> None:
    from gui.practice.import_dialog import ImportDialog

    kinds = tr("Tables ({patterns})", patterns=TABLE_PATTERNS)
    if (book := desk.book_or_complain()) and (
        path := desk.dialogs.to_open(tr("Import clients"), kinds)
    ):
        dialog = ImportDialog(desk.window, book, desk.runner, path, desk.settings.country)
        if run(dialog):
            widgets.tell(desk.window, dialog.summary)
        desk.current.reload()


def export_book(desk: Desk) -> None:
    if desk.book_or_complain():
        desk.exports.book()


def run(dialog: QDialog) -> bool:
    accepted = bool(dialog.exec())
    dialog.deleteLater()
    return accepted
