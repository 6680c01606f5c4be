"""The practice's dialogs, and what follows from each. They are imported when first opened."""

from PySide6.QtWidgets import QDialog

from core.assumptions import AssumptionSet
from core.book.book import Book
from gui import widgets
from gui.client_files import offered_assumptions
from gui.desk import Desk


def ask_about_risk(desk: Desk) -> None:
    from gui.practice.risk_dialog import RiskDialog

    if desk.files.is_complete("asked"):
        run(RiskDialog(desk.window, desk.draft))


def edit_assumptions(desk: Desk) -> None:
    from gui.practice.assumptions_dialog import AssumptionsDialog

    def follow(earlier: AssumptionSet | None, revised: AssumptionSet) -> None:
        if desk.current.id is None and desk.draft.inputs.assumptions == earlier:
            desk.draft.edit(assumptions=revised)
        desk.current.reload()

    if book := _book(desk):
        bases = list(dict.fromkeys(each.mortality for each in offered_assumptions(book)))
        dialog = AssumptionsDialog(desk.window, book, desk.dialogs, bases)
        dialog.saved.connect(follow)
        run(dialog)
        desk.offer_assumptions()


def import_clients(desk: Desk) -> None:
    from gui.practice.import_dialog import ImportDialog

    kinds = "Tables (*.csv *.xlsx *.xlsm *.tsv *.txt)"
    if (book := _book(desk)) and (path := desk.dialogs.to_open("Import clients", kinds)):
        dialog = ImportDialog(desk.window, book, desk.runner, path)
        if run(dialog):
            widgets.tell(desk.window, dialog.summary)
        desk.current.reload()


def export_book(desk: Desk) -> None:
    if _book(desk):
        desk.exports.book()


def run(dialog: QDialog) -> bool:
    accepted = bool(dialog.exec())
    dialog.deleteLater()
    return accepted


def _book(desk: Desk) -> Book | None:
    desk.current.flush()
    if not desk.keeper.book:
        widgets.complain(desk.window, f"This needs the client book.\n\n{desk.keeper.problem}")
    return desk.keeper.book
